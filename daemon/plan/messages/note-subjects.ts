// Turns a changeset or a line of a changelog into a subject. Such a note is a command ("Keep the order"), a report of a
// fault ("Fixed an issue where the order was lost"), or says how things are now ("Sorting no longer loses the order").
import type { Edit } from '../edits.ts';
import { noteIn } from '../notes.ts';
import { commandOf, isVerb, shortened, tidied, withoutArticles } from './sentences.ts';

const OPENING = /^(\*\*[^*]+\*\*:?|[\w-]+(\([^)]*\))?!?:|[A-Z]\w+ly(?= \w+ed )|Further|(On|With|In|When) [^,]+,) /;
const FAULT =
  /^fix(?:e[sd])? (?:an? |the )?(?:\w+ )?(?:issue|bug|regression|problem|case)s? (?:where|in which|that) (.+)/i;
/** What went wrong in the report of a fault: who, the verb, and the rest. */
const CLAUSE =
  /^(.+?) (?:(was|were|is|are)|(?:(would|could|did|does|do|can)( not|n't)?(?: \w+ly)? ([a-z]+))|([a-z]{3,}ed)) (.+)/;
const NEW_STATE = /^(.+?) (now|no longer) (?:\w+ly )?([a-z]+) (.+)/;
const PREVENTION = /^(?:prevent|stop|keep) .+? from (\w+ing .+)/;
/** Two words tell something only if the second is a name from the code. */
const NAMES_CODE = /^(?!fix )\S+ \S*([a-z][A-Z]|\w[-._]\w)/;
const SENTENCE = / (is|are|was|were|has|have|can|will|does|now|no longer) /;
/** A word that stands before one of these is a verb, even one that we do not know. */
const BEFORE_OBJECT =
  /^(?!(?:A|An|The|All|In|On|For|With|When|If|By|Now)\b)[A-Za-z][a-z]+(?<!s|ed|ing|ly) (the|an?|every|all) /;

interface Command {
  text: string;
  /** The words without which a shorter form would miss the point. */
  needs?: string;
}

/**
 * `told` has the note's own sentence. `named` has a changeset's file name, which is terser. `terse` says only what the
 * note is about, which still beats a subject that is read from the lines and says no more than where they are.
 */
export function noteSubjects(company: readonly Edit[], type: string): Record<'told' | 'named' | 'terse', string[]> {
  const note = noteIn(company);
  const commands = note ? commandsFor(note.text.replace(OPENING, ''), type) : [];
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
function commandsFor(note: string, type: string): Command[] {
  const text = tidied(note);
  const fault = FAULT.exec(text)?.[1];
  if (fault) return faultOf(fault);
  const command = commandOf(text) ?? (BEFORE_OBJECT.test(text) ? lowered(text) : undefined);
  const prevented = PREVENTION.exec(command ?? '')?.[1];
  if (command) return [{ text: command }, ...(prevented ? [{ text: `stop ${prevented}` }] : [])];
  // Tidying takes the word "now" out.
  const state = NEW_STATE.exec(note.replace(/\. .*/, ''));
  if (state) return commandsForState(state);
  const verb = SENTENCE.test(text) ? undefined : { feat: 'add', fix: 'fix' }[type];
  return verb ? [{ text: `${verb} ${lowered(text)}` }] : [];
}

function lowered(text: string): string {
  return text.replace(/^[A-Z](?=[a-z]*\b)/, (letter) => letter.toLowerCase());
}

/** "fix parse dropping the order" for "parse dropped the order". An irregular verb is not recognized. */
function faultOf(clause: string): Command[] {
  const [, thing, be, helper, denial, bare, past, rest = ''] = CLAUSE.exec(clause) ?? [];
  if (!thing || / (when|if|with|that|which) /.test(`${thing} `)) return [];
  // In "did nothing", no second verb follows.
  const helped = helper && bare && (bare === 'be' || isVerb(bare)) && gerundOf(bare);
  const verb = be ? 'being' : (past?.replace(/ied$/, 'yed').replace(/ed$/, 'ing') ?? helped);
  const text = `fix ${thing}${denial ? ' not' : ''} ${verb} ${rest}`.replace(' being not ', ' not being ');
  return verb ? [{ text, needs: ` ${verb} ` }] : [];
}

function commandsForState([, subject = '', how, verb = '', ending = '']: RegExpExecArray): Command[] {
  const [thing, rest] = [lowered(tidied(subject)), tidied(ending)];
  const bare = isVerb(verb) ? verb : /[^s]s$/.test(verb) && !/^(is|has|was)$/.test(verb) && stemOfVerb(verb);
  if (!bare || /\b(is|are|was|can|will)$/.test(thing)) return [];
  const [whole, part] =
    how === 'now'
      ? [`make ${thing} ${bare} ${rest}`, `${bare} ${rest}`]
      : [`stop ${thing} from ${gerundOf(bare)} ${rest}`, `stop ${gerundOf(bare)} ${rest}`];
  // What is done says more than who does it, so the longer form counts only if it reaches well past the verb.
  return [
    { text: whole, needs: withoutArticles(` ${rest}`).split(' ').slice(0, 4).join(' ') },
    { text: part.replace(/ (its|their) /, ' the ') },
  ];
}

function stemOfVerb(thirdPerson: string): string {
  return thirdPerson.replace(/ies$/, 'y').replace(/(?<=ch|sh|ss|x)es$|s$/, '');
}

function gerundOf(verb: string): string {
  const doubles = /^[^aeiou]*[aeiou][bdgmnpt]$|^(emit|omit|commit|submit|reset|unset|prefer|unwrap)$/.test(verb);
  return `${doubles ? verb + verb.at(-1) : verb.replace(/(?<=.[^e])e$/, '')}ing`;
}
