// Turns a changeset or a line of a changelog into a subject. Such a note is a command ("Keep the order"), a report of a
// fault ("Fixed an issue where the order was dropped"), or says how things are now ("Sorting no longer drops the order").
// A note that fits none of these forms gives no subject, since a garbled one is worse than one from the lines.
import type { Note } from '../notes.ts';
import {
  commandOf,
  gerundOf,
  isVerb,
  shortened,
  tidied,
  verbOfGerund,
  verbOfPast,
  withoutArticles,
} from './sentences.ts';

const OPENING = /^(\*\*[^*]+\*\*:?|[\w-]+(\([^)]*\))?!?:|[A-Z]\w+ly(?= \w+ed )|Further|\p{Extended_Pictographic}\S*) /u;
const LEADING_CONDITION = /^((?:On|With|In|When|If) [^,]+), (.+?)(?:\. .*|\.)?$/;
const FAULT =
  /^fix(?:e[sd])? (?:an? |the )?(?:\w+ )?(?:issue|bug|regression|problem|case)s? (?:where|in which|that) (.+)/i;
/** "fix an issue in parse" tells nothing, unless it goes on to say how. */
const MERE_FIX = /^fix(?:e[sd])? (?:an? |the )?(?:issue|bug|problem)s? (?:in|with) \S+(?: by (\w+) (.+)|$|,| where )/i;
/** What went wrong in the report of a fault: who, the verb, and the rest. */
const CLAUSE = /^(.+?) (?:(was|were|is|are)|(would|could|did|does|do|can)( not|n't)? ([a-z]+)|([a-z]{3,}ed)) (.+)/;
/** Any other adverb is part of the meaning, as in "no longer always". */
const NEW_STATE = /^(.+?) (?:(now)(?: correctly| properly| always| also)?|no longer) ([a-z]+) (.+)/;
/** An ending that only a verb has after "now", and that needs no more than its "s" taken off. */
const PLAIN_THIRD_PERSON = /([bdfgklmnprtw]|gh|[^aeiouhsx]e)s$/;
const PREVENTION = /^(?:prevent|stop|keep) .+? from (\w+ing .+)/;
/** Two words tell something only if the second is a name from the code. */
const NAMES_CODE = /^(?!fix )\S+ \S*([a-z][A-Z]|\w[-._]\w)/;
const SENTENCE = / (is|are|was|were|has|have|can|will|does|now|no longer) /;
/** A word that stands before one of these is a verb, even one that we do not know. */
const BEFORE_OBJECT = /^[A-Za-z][a-z]{3,}(?<!s|ed|ing|ly) (the|an|every|all) /;
const NO_VERB = /^(with|without|when|while|under|over|after|before|during|from|inside|within|once|since|until|upon) /i;

interface Command {
  text: string;
  /** The words without which a shorter form would miss the point. */
  needs?: string;
}

/**
 * `told` has the note's own sentence. `named` has a changeset's file name, which is terser. `terse` says only what the
 * note is about, which still beats a subject that is read from the lines and says no more than where they are.
 */
export function noteSubjects(note: Note | undefined): Record<'told' | 'named' | 'terse', string[]> {
  const commands = note ? commandsFor(note) : [];
  const cut = (minWords?: number): string[] =>
    commands.flatMap(({ text, needs = '' }) =>
      [shortened(text, minWords) ?? []].flat().filter((it) => it.includes(needs)),
    );
  const [verb = '', ...rest] = note?.name?.split('-') ?? [];
  // The names that the tool makes up have three words, and begin with an adjective such as "clean".
  const name = rest.length > 2 && isVerb(verb) ? [shortened([verb, ...rest].join(' ')) ?? []].flat() : [];
  return {
    told: cut(),
    named: verb === 'fix' ? [] : name,
    terse: [...(verb === 'fix' ? name : []), ...cut(2).filter((it) => NAMES_CODE.test(it))],
  };
}

/** The fullest first. */
function commandsFor({ text: written, type }: Note): Command[] {
  const sentence = written
    .replace(OPENING, '')
    .replace(LEADING_CONDITION, (_, condition: string, rest: string) => `${rest} ${lowered(condition)}`);
  const text = tidied(sentence).replace(/^[A-Z][a-z]+ed(?= )/, (past) => verbOfPast(past.toLowerCase()) ?? past);
  const fault = FAULT.exec(text)?.[1];
  if (fault) return faultOf(fault);
  const [isMereFix, gerund = '', object] = MERE_FIX.exec(text) ?? [];
  if (isMereFix) return verbOfGerund(gerund) ? [{ text: `${verbOfGerund(gerund)} ${object}` }] : [];
  const command = commandOf(text) ?? (BEFORE_OBJECT.test(text) && !NO_VERB.test(text) ? lowered(text) : undefined);
  const prevented = PREVENTION.exec(command ?? '')?.[1];
  if (command) return [{ text: command }, ...(prevented ? [{ text: `stop ${prevented}` }] : [])];
  // Tidying takes the word "now" out.
  const state = NEW_STATE.exec(sentence.replace(/\. .*/, ''));
  if (state) return commandsForState(state);
  // Under "Fixed" or behind "feat:", a mere thing is what was fixed or added.
  const isThing = /^[\w@]\S* \S/.test(text) && !SENTENCE.test(text);
  const verb = isThing && { feat: 'add', fix: 'fix' }[type ?? ''];
  return verb ? [{ text: `${verb} ${lowered(text)}` }] : [];
}

function lowered(text: string): string {
  return text.replace(/^[A-Z](?=[a-z]*\b)/, (letter) => letter.toLowerCase());
}

/** "fix parse dropping the order" for "parse dropped the order". */
function faultOf(clause: string): Command[] {
  const [, thing, be, helper, denial, next = '', past, rest = ''] = CLAUSE.exec(clause) ?? [];
  // After an article, a word such as "cached" is an adjective.
  if (!thing || / (when|if|with|that|which) |\b(an?|the) $/.test(`${thing} `)) return [];
  const bare = be ? 'be' : helper ? next : verbOfPast(past ?? '');
  if (!bare || (bare !== 'be' && !isVerb(bare))) return [];
  const verb = gerundOf(bare);
  const text = `fix ${thing}${denial ? ' not' : ''} ${verb} ${rest}`.replace(' being not ', ' not being ');
  return [{ text, needs: ` ${verb} ` }];
}

function commandsForState([, subject = '', now, verb = '', ending = '']: RegExpExecArray): Command[] {
  const [thing, rest] = [lowered(tidied(subject)), tidied(ending)];
  const bare = PLAIN_THIRD_PERSON.test(verb) ? verb.slice(0, -1) : commandOf(`${verb} it`)?.split(' ')[0];
  if (!bare || verb.endsWith('ed') || /\b(is|are|was|can|will)$/.test(thing)) return [];
  const action = now ? `${bare} ${rest}` : `${gerundOf(bare)} ${rest}`;
  const part = { text: `${now ? '' : 'stop '}${action}`.replace(/ (its|their) /, ' the ') };
  if (/^(we|you|it|this)$/.test(thing)) return [part];
  // What is done says more than who does it, so the longer form counts only if it reaches well past the verb.
  const needs = withoutArticles(` ${rest}`).split(' ').slice(0, 4).join(' ');
  return [{ text: now ? `make ${thing} ${action}` : `stop ${thing} from ${action}`, needs }, part];
}
