// Subjects from the titles of the tests that came with a change.
import { unique } from '../../../common/collections.ts';
import { lengthOf, SUBJECT_LIMIT } from '../../../common/messages/format.ts';
import { codeLines } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { stemOf } from '../stems.ts';
import { changedNames, namesIn, partsOf } from '../topics/words.ts';
import { goTitlesIn } from './go-titles.ts';
import {
  activeOf,
  commandOf,
  isComplete,
  isThirdPerson,
  isTrueAlone,
  MERE_OUTCOME,
  shortened,
  tidied,
  withoutArticles,
} from './sentences.ts';
import { situationIn } from './situations.ts';
import { testTitles } from './wording.ts';

const PREPOSITION = /^(with|without|on|in|for|from|to|and|or|as|of|by|after|before)$/;
/** A title that begins so names no case: it is a condition, an outcome, or a request. */
const NO_CASE =
  /^(should|when|if|without|is|has|works?|can|basic|simple|tests?|not?|other|default|happy|sad|success\w*|fail\w*|errors?|valid|ok|\d+|GET|POST|PUT|DELETE)\b/;
/** A feature copes with such a case, and does not support it. */
const FAULTY = /^(an? )?(invalid|missing|malformed|unknown|nil|wrong|bad) /;
const STATEMENT = / (is|are|was|can|cannot|has|have|works?|does|do|should|must|will|\w+n't) /;
/** These are seldom plural nouns, so a title that has one is a sentence, and cannot follow "handle". */
const ACTION =
  / (never \w+s|accept|takes|throws|becomes|returns?|gives|yields|contains|fails|hands|(starts|conflicts) with) /;
const ENDING = / (?:for|with|after|during|when(?= \w+ing )) (?!.* (?:when|if|and) )(?=(\S+ \S+ .+))/g;
const SUITE = /^describe\((['"`])(.+ .+ .+?)\1,/;
/** What only tells one test from the next: "ssr: " in front, and at the end a path or the row of a table. */
const LABELS = /^[a-z]+: (?=(\S+ ){3})|(:| -) (%[sdijo#]|\$\w+|\/\S*)$| \((%[sdijo#]|\$\w+)\)$/g;
/** No function is named so, unlike "render" or "mount", so a title that begins with one of these is a command. */
const PLAIN_VERB = /^(avoid|prevent|preserve|ignore|skip|warn|allow|support|respect|reject|keep)$/;
const UNCHANGED = /^(should )?still |\b(as before|unaffected)\b/i;
/** The row of a table at the end of a title, as in "escapes labels with ${sign}". */
const ROW = /( (?:for|with|in|on|when))? (["'(]?\$\{[^{}]*\}["')]?)$/;
const MANY_TITLES = 6;
const MAX_TITLES = 30;

interface Reading {
  subject: string;
  /** It says what the code now does. The others only name a case that it deals with. */
  isCommand: boolean;
  /** How much of the title is left in it, up to 1. */
  share: number;
}

/** Each list has first what has most in common with the changed code. */
export function titleSubjects(
  code: readonly Edit[],
  company: readonly Edit[],
  type: string,
): Record<'commands' | 'cases', string[]> {
  const tests = company.filter(({ kind }) => kind === 'test');
  const old = new Set(tests.flatMap(({ before }) => testTitles(before.ownLines)));
  // Elsewhere, a name such as `$attrs` stands for nothing else.
  const hasTable = tests.some(({ after }) => after.ownLines.some(({ text }) => /\.(each|for)\b/.test(text)));
  const titles = tests
    .flatMap((edit) => titlesIn(edit, code))
    .filter((title) => !old.has(title))
    // Behind another new test, such a one tells what has not changed.
    .filter((title, at) => at === 0 || !UNCHANGED.test(title))
    .map((title) => title.replace(LABELS, ''))
    .map(withoutRow)
    .filter((title) => !/%[sdijo#]|\$\{/.test(title) && !(hasTable && /\$\w/.test(title)));
  const words = titles.length > 0 ? wordsOf(code) : new Set<string>();
  const news = titles.length > 0 ? newWordsOf(code) : words;
  // Among many new tests, the first is often the plainest, and was true before.
  const lead = titles.length > MANY_TITLES ? 0.5 : 1.5;
  const ranked = titles
    .slice(0, MAX_TITLES)
    .flatMap((title, at) =>
      readingsOf(tidied(title), type === 'feat' ? 'support' : 'handle').map(({ subject, isCommand, share }) => {
        const own = unique(namesIn(subject).slice(1).flatMap(partsOf));
        const shared = own.filter((word) => words.has(word)).length;
        const novelty = Math.min(2, own.filter((word) => news.has(word)).length);
        // The first new test is usually the one that failed before, and later ones guard what must stay.
        const isGuard =
          at > 0 && (/\b(still|unchanged|existing)\b/.test(title) || /^(do not|don't|keep|preserve) /.test(subject));
        const points =
          Math.min(shared, 3) + novelty + (at === 0 ? lead : 0) + Number(isCommand) + 2 * share - (isGuard ? 1.5 : 0);
        // A title that has no word in common with the code may be about anything.
        return { subject, isCommand: isCommand && shared > 0, points };
      }),
    )
    .toSorted((a, b) => b.points - a.points);
  const subjects = ranked.map(({ subject }) => subject);
  return ranked[0]?.isCommand ? { commands: subjects, cases: [] } : { commands: [], cases: subjects };
}

function withoutRow(title: string): string {
  const start = title.replace(ROW, '');
  return isComplete(start) ? start : title;
}

/** The subjects that one title yields. `verb` goes in front of a case. */
function readingsOf(title: string, verb: string): Reading[] {
  const text = title.replace(/^[A-Z](?=[a-z]+\b(?!-[A-Z]))/, (letter) => letter.toLowerCase());
  const reading = (subject: string | undefined, isCommand: boolean): Reading[] =>
    subject && lengthOf(subject) <= SUBJECT_LIMIT && !MERE_OUTCOME.test(subject)
      ? [{ subject, isCommand, share: Math.min(1, subject.length / withoutArticles(text).length) }]
      : [];
  const asCase = (name: string | undefined): Reading[] => {
    const isCase =
      name?.includes(' ') &&
      !NO_CASE.test(name) &&
      !PREPOSITION.test(name.replace(/ .*/, '')) &&
      ![STATEMENT, ACTION].some((verbs) => verbs.test(` ${name} `)) &&
      !/: | - | (handling|regression|test|to|in|of|with|for|not|and|or|only)$|^(some|many) \w+ed$/.test(name);
    const whole = `${FAULTY.test(name ?? '') ? 'handle' : verb} ${name}`;
    return isCase
      ? reading(
          [whole, withoutArticles(whole)].find((form) => lengthOf(form) <= SUBJECT_LIMIT),
          false,
        )
      : [];
  };
  // Where a title is too long, the case at its end is often what sets it apart: "should answer 200 for empty bodies".
  const ending = Array.from(text.matchAll(ENDING), ([, name]) => asCase(name))
    .flat()
    .concat(reading(situationIn(text), false).map((last) => ({ ...last, share: 0 })))
    .slice(0, 1);
  const [first = '', second = ''] = text.split(' ');
  const command = commandOf(text);
  const isPlain = PLAIN_VERB.test(first) && text.split(' ').length > 3;
  if (command && (/^(should|must|do|does|will|never)/.test(first) || isThirdPerson(first) || isPlain)) {
    const subject = shortened(command);
    // What is returned matters less than when, so the case is better than the first half of such a title.
    if (command.startsWith('return ') && subject !== command && ending.length > 0) return ending;
    return [...reading(subject, true), ...(subject === command && !MERE_OUTCOME.test(command) ? [] : ending)];
  }
  const { thing, predicate } = partsOfSentence(text);
  if (predicate) {
    const subject = shortened(predicate);
    const places = /^[\w$.]*[a-z][A-Z][\w$]*$/.test(thing) ? [`${subject} in ${thing}`] : [];
    // A thing of several words is the situation, and "do not trigger effects" would be untrue without it.
    const needsThing =
      thing.includes(' ') && subject === predicate && !isTrueAlone(predicate) && !predicate.includes(' for ');
    const situation = PREPOSITION.test(thing.replace(/ .*/, '')) ? thing : `for ${thing}`;
    const forms = needsThing ? [withoutArticles(`${subject} ${situation}`)] : [...places, subject];
    // "do not panic" needs the thing to say when.
    const told = subject?.replace(/^do not /, '').includes(' ') ? forms : [];
    const readings = [
      ...told.flatMap((form) => reading(form, true)).slice(0, 1),
      ...asCase(thing.replace(/^with /, '')),
    ];
    return readings.length > 0 ? readings : ending;
  }
  if (!command && STATEMENT.test(text)) {
    const statement = text.replace(
      / (?:should|must) (not )?be /,
      / \w+[^s]s (should|must) /.test(` ${text}`) ? ' are $1' : ' is $1',
    );
    if (PREPOSITION.test(first) || NO_CASE.test(statement)) return ending;
    const active = activeOf(text);
    // In "ends the drag when it is cancelled", the verb that we know is only that of the condition.
    const isStated = STATEMENT.test(`${text.split(/ (?:when|if) /, 1).join('')} `);
    const ensured = !isStated || / (should|must) /.test(statement) ? undefined : withoutArticles(`ensure ${statement}`);
    return [...reading((active && shortened(active)) ?? ensured, true), ...ending];
  }
  // A bare verb may be the name of what is tested, as in "render with no items", so it is trusted only in a whole title.
  const whole =
    command &&
    text.split(' ').length > 3 &&
    /^\w/.test(second) &&
    !PREPOSITION.test(second) &&
    !/^(call|render|run|mount|unmount) .* with /.test(text) &&
    // In "reset form propagates to fields", a later word is the verb.
    !/ (\w+(agates|izes|ifies)|can|cannot) /.test(text.replace(/ (and|when|if|that|which) .*/, ''))
      ? reading(withoutArticles(command), true)
      : [];
  if (command) return whole.length > 0 ? whole : ending;
  const named = asCase(text.replace(/^(with|on|in|for) /, ''));
  return named.length > 0 ? named : [...asCase(text.replace(/ \(.*\)$/, '')), ...ending];
}

/** "parse does not change its input" is about `parse`, and its predicate is "do not change its input". */
function partsOfSentence(text: string): { thing: string; predicate?: string } {
  const words = text.split(' ');
  const at = words.findIndex(
    (word, place) =>
      place > 0 &&
      (/^(should|must|does|doesn't)$/.test(word) ||
        (isThirdPerson(word) && !PREPOSITION.test(words[place + 1] ?? 'of'))),
  );
  const thing = words.slice(0, at).join(' ');
  if (at < 0 || / (when|if|that|which|not) /.test(`${thing} `)) return { thing: text };
  const predicate = commandOf(words.slice(at).join(' '));
  // Without the thing, "its" would point at nothing.
  return { thing, predicate: predicate?.replace(/ (its|their)( own)? /, ' the ') };
}

function titlesIn(edit: Edit, code: readonly Edit[]): string[] {
  if (edit.path.endsWith('.go')) return goTitlesIn(edit, code);
  const { ownLines } = edit.after;
  return [...testTitles(ownLines), ...ownLines.flatMap(({ text }) => SUITE.exec(text)?.[2] ?? [])];
}

function wordsOf(code: readonly Edit[]): Set<string> {
  const names = code.flatMap(({ path, before, after, symbols }) => [
    stemOf(path),
    ...changedNames(before),
    ...changedNames(after),
    ...symbols.changed.map(({ name }) => name),
  ]);
  return new Set(names.flatMap(partsOf).filter((word) => !/^(the|and|not|for|with|when|return)$/.test(word)));
}

/** The words that the change brings into its files. A title that has them is about the change. */
function newWordsOf(code: readonly Edit[]): Set<string> {
  const known = new Set(unique(code.flatMap(({ before }) => namesIn(before.text))).flatMap(partsOf));
  const lines = code.flatMap(({ after }) => changedNames({ ...after, ownLines: codeLines(after) }));
  return new Set(lines.flatMap(partsOf).filter((word) => !known.has(word)));
}
