// What the author has already written about a change: in a changeset or changelog, in tests, or in a comment.
import { nameOf } from '../../../common/paths.ts';
import { isComment, MAX_LINE_LENGTH } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { changedNames, namesIn, partsOf } from '../topics/words.ts';
import { commandOf, shortened, tidied } from './sentences.ts';
import { testTitles } from './wording.ts';

const CHANGELOG = /^(changelog|changes|history|news)\b/i;
const TYPES_BY_HEADING: [RegExp, string][] = [
  [/fix|security/i, 'fix'],
  [/added|feature/i, 'feat'],
  [/performance/i, 'perf'],
];
/** More new lines than this are the notes of a release, and not of one change. */
const MAX_NOTES = 2;
/** A title that says no more than how the test ends. */
const MERE_OUTCOME =
  /^(do not )?(return|throw|pass|fail|respond|call|get|match|render|work)( with)?( an?)? \S+( response| error)?$/;

export interface Note {
  text: string;
  /** Where the note's bump or heading tells. */
  type: string | undefined;
}

/** The entry that a changeset or a changelog gained. */
export function noteIn(edits: readonly Edit[]): Note | undefined {
  const notes = edits.flatMap((edit) => (edit.path.startsWith('.changeset/') ? changesetIn(edit) : entriesIn(edit)));
  return notes.length <= MAX_NOTES ? notes[0] : undefined;
}

export function noteSubjects(company: readonly Edit[], type: string): string[] {
  const text = noteIn(company)?.text.replace(/^(\*\*[^*]+\*\*:?|[\w-]+(\([^)]*\))?!?:) /, '');
  if (!text) return [];
  const noun = tidied(text).replace(/^[A-Z](?=[a-z]+\b)/, (letter) => letter.toLowerCase());
  const isSentence = / (is|are|was|were|has|have|can|will|does|now|no longer) /.test(text);
  const verb = isSentence ? undefined : { feat: 'add', fix: 'fix' }[type];
  const subject = commandOf(text) ?? (verb && `${verb} ${noun}`);
  return subject ? [shortened(subject) ?? []].flat() : [];
}

/** From the titles of new tests. The best is the one that has most in common with the changed code. */
export function testSubjectsFor(code: readonly Edit[], company: readonly Edit[], type: string): string[] {
  const tests = company.filter(({ kind }) => kind === 'test');
  const old = new Set(tests.flatMap(({ before }) => testTitles(before.ownLines)));
  const titles = tests.flatMap(titlesIn).filter((title) => !old.has(title) && !/%[sdij]|\$\{?\w/.test(title));
  const words = wordsOf(code);
  const ranked = titles.flatMap((title, at) => {
    const command = commandOf(title);
    const full = command ?? caseOf(title, type);
    const subject = full && shortened(full);
    if (!full || !subject || MERE_OUTCOME.test(subject) || /\b(correct|expected|valid) \w+$/.test(subject)) return [];
    const shared = new Set(
      namesIn(subject)
        .flatMap(partsOf)
        .filter((word) => words.has(word)),
    ).size;
    // The first new test is usually the one that failed before, and later ones guard what must stay.
    const points =
      Math.min(shared, 3) + Number(at === 0) * 1.5 + Number(command !== undefined) + (2 * subject.length) / full.length;
    return [{ subject, points }];
  });
  return ranked.toSorted((a, b) => b.points - a.points).map(({ subject }) => subject);
}

/** From a new comment that reads as a command, such as "Skip hidden files, which editors leave behind". */
export function commentSubjects(code: readonly Edit[]): string[] {
  return code.flatMap(newComments).flatMap((comment) => {
    const command = commandOf(comment.replace(/^(we|this) (need to |must |have to )?/i, ''));
    const subject = command && shortened(command);
    // A comment that points at its surroundings makes no sense elsewhere.
    const isLocal = /\b(here|above|below|this|it|them|we)\b/.test(subject ?? '');
    return subject && !isLocal && subject.split(' ').length >= 3 && !MERE_OUTCOME.test(subject) ? [subject] : [];
  });
}

/** What the new comment above a declaration says that it does: "round to cents" for "Rounds to cents." */
export function purposeOf(edit: Edit, { name, line }: { name: string; line: number }): string | undefined {
  const comment = paragraphsOf(edit).findLast(
    ({ end }) =>
      end < line &&
      edit.after.text
        .split('\n')
        .slice(end, line - 1)
        .every((text) => isComment(text.trim())),
  );
  const own = name.replace(/.*\./, '');
  return comment && commandOf(comment.text.startsWith(`${own} `) ? comment.text.slice(own.length + 1) : comment.text);
}

function changesetIn({ status, after }: Edit): Note[] {
  const [, bumps = '', text] =
    (status === 'added' && /^---\r?\n([^]*?)^---\s+(.+)/m.exec(after.text.slice(0, 4000))) || [];
  const type =
    /^(feat|fix|perf|refactor)\b/.exec(text ?? '')?.[1] ?? (/: *['"]?minor/.test(bumps) ? 'feat' : undefined);
  return text ? [{ text: text.slice(0, MAX_LINE_LENGTH), type }] : [];
}

function entriesIn({ path, status, after }: Edit): Note[] {
  if (!CHANGELOG.test(nameOf(path)) || status !== 'changed') return [];
  const entries = after.ownLines.filter(({ text }) => /^[-*] /.test(text)).slice(0, MAX_NOTES + 1);
  return entries.map(({ number, text }) => {
    const heading = after.text.split('\n', number).findLast((line) => line.startsWith('#')) ?? '';
    return {
      text: text.slice(2, MAX_LINE_LENGTH),
      type: TYPES_BY_HEADING.find(([pattern]) => pattern.test(heading))?.[1],
    };
  });
}

/** Go has no titles but the names of its tests, their comments, and the names of the cases in a table. */
function titlesIn(edit: Edit): string[] {
  const functions = edit.symbols.added.filter(({ name }) => /^Test[A-Z_]/.test(name));
  const described = paragraphsOf(edit).flatMap(
    ({ text }) =>
      /^Test\w+ (?:tests|verifies|checks|ensures|asserts) that (?:\S+ ){1,2}?((?:does not |\w+s ).+)/.exec(text)?.[1] ??
      [],
  );
  const cases = edit.after.ownLines.flatMap(
    ({ text }) => (edit.path.endsWith('.go') && /^(?:name|desc): +"(.+)",$/.exec(text)?.[1]) || [],
  );
  const names = functions.map(({ name }) =>
    (name.slice(4).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [])
      .map((word) => (/^[A-Z]{2}/.test(word) ? word : word.toLowerCase()))
      .join(' '),
  );
  // Most short names say only what is tested, as in TestRouteHeaders.
  return [
    ...described,
    ...names.filter((name) => name.split(' ').length > 3),
    ...testTitles(edit.after.ownLines),
    ...cases,
  ];
}

/** A title without a verb names a case: "empty cart with coupon". One that is a sentence about something is of no use. */
function caseOf(title: string, type: string): string | undefined {
  const text = tidied(title).replace(/^[A-Z](?=[a-z]+\b)/, (letter) => letter.toLowerCase());
  const [, thing, expectation = ''] = /^(.+?) ((?:should|must|does not) .+)/.exec(text) ?? [];
  if (thing) {
    const rest = expectation.replace(/^(should|must) /, '');
    const [is, does] = /[^s]s$/.test(thing) ? ['are', 'do'] : ['is', 'does'];
    const statement = rest.replace(/^(not )?be /, `${is} $1`).replace(/^not /, `${does} not `);
    return statement === rest && !rest.startsWith('does ') ? `make ${thing} ${rest}` : `ensure ${thing} ${statement}`;
  }
  const [main = ''] = text.split(/ (?:when|if|that|which|after|before) /);
  if (/^(should|when|if|without|is|has|works?|can|basic|tests?)\b/.test(text) || !text.includes(' ')) return undefined;
  if (/ (is|are|can|cannot|has|have|works?|returns|keeps) /.test(main)) return `ensure ${text}`;
  return `${type === 'feat' ? 'support' : 'handle'} ${text.replace(/^(with|on|in|for) /, '')}`;
}

function wordsOf(code: readonly Edit[]): Set<string> {
  const names = code.flatMap(({ before, after, symbols }) => [
    ...changedNames(before),
    ...changedNames(after),
    ...symbols.changed.map(({ name }) => name),
  ]);
  return new Set(names.flatMap(partsOf).filter((word) => !/^(the|and|not|for|with|when|return)$/.test(word)));
}

/** The new comments inside declarations. A doc comment tells what its symbol does, and not what changed. */
function newComments(edit: Edit): string[] {
  const lines = edit.after.text.split('\n');
  const reworded = edit.before.ownLines.some(({ text }) => isComment(text));
  return paragraphsOf(edit)
    .filter(
      ({ start }) => !reworded && /^\s+\/\//.test(lines[start - 1] ?? '') && !isComment(lines[start - 2]?.trim() ?? ''),
    )
    .map(({ text }) => text);
}

/** Each run of new comment lines as one text. */
function paragraphsOf({ after }: Edit): { start: number; end: number; text: string }[] {
  const paragraphs: { start: number; end: number; text: string }[] = [];
  for (const { number, text } of after.ownLines.filter((line) => isComment(line.text))) {
    const words = text.slice(0, MAX_LINE_LENGTH).replace(/^[/*]+ ?| ?\*\/$/g, '');
    const last = paragraphs.at(-1);
    if (last?.end === number - 1)
      Object.assign(last, { end: number, text: `${last.text} ${words}`.trim().slice(0, MAX_LINE_LENGTH) });
    else paragraphs.push({ start: number, end: number, text: words });
  }
  return paragraphs;
}
