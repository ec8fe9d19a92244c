// What the author has already written about a change: in a changeset or changelog, or in a comment.
import { nameOf } from '../../../common/paths.ts';
import { isComment, MAX_LINE_LENGTH } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { commandOf, MERE_OUTCOME, shortened, tidied } from './sentences.ts';

const CHANGELOG = /^(changelog|changes|history|news)\b/i;
const TYPES_BY_HEADING: [RegExp, string][] = [
  [/fix|security/i, 'fix'],
  [/added|feature/i, 'feat'],
  [/performance/i, 'perf'],
];
/** Without such a heading, an entry's own words tell. The first match counts. */
const TYPES_BY_WORDING: [RegExp, string][] = [
  [/^fix(e[sd])?\b/i, 'fix'],
  [/^(add(s|ed)?|new|support(s|ed)?)\b/i, 'feat'],
  [/^(\w+ )?(improve|optimi[sz]e|spe+d)[^.]*\b(performance|speed|faster)\b/i, 'perf'],
];
/** More new lines than this are the notes of a release, and not of one change. */
const MAX_NOTES = 2;
const MAX_ENTRY_LINES = 4;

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
  const text = noteIn(company)?.text.replace(
    /^(\*\*[^*]+\*\*:?|[\w-]+(\([^)]*\))?!?:|[A-Z]\w+ly(?= \w+ed )|Further) /,
    '',
  );
  if (!text) return [];
  const noun = tidied(text).replace(/^[A-Z](?=[a-z]+\b)/, (letter) => letter.toLowerCase());
  const isSentence = / (is|are|was|were|has|have|can|will|does|now|no longer) /.test(text);
  const verb = isSentence ? undefined : { feat: 'add', fix: 'fix' }[type];
  const subject = commandOf(text) ?? (verb && `${verb} ${noun}`);
  return subject ? [shortened(subject) ?? []].flat() : [];
}

/** From a new comment that reads as a command, such as "Skip hidden files, which editors leave behind". */
export function commentSubjects(code: readonly Edit[]): string[] {
  return code.flatMap(newComments).flatMap((comment) => {
    // What a comment gives as its purpose says more than the step that it describes.
    const purpose = /\bto ((?:avoid|prevent) .+?)(?= e\.g\.| i\.e\.|[,;:(]|\.(?!\w)|$)/.exec(comment)?.[1];
    const command = commandOf(purpose ?? asCommand(comment));
    const subject = command && shortened(command);
    // A comment that points at its surroundings makes no sense elsewhere.
    const isLocal = /\b(here|there|above|below|this|that|these|it|them|we)\b/.test(subject ?? '');
    // Without its condition, "reload if nothing failed" would be untrue.
    const isHalved = / (if|when|unless) /.test(command ?? '') && !/ (if|when|unless) /.test(subject ?? '');
    return subject && !isLocal && !isHalved && subject.split(' ').length >= 3 && !MERE_OUTCOME.test(subject)
      ? [subject]
      : [];
  });
}

/** Without a label or a "we" in front, and with a leading condition moved to the end. */
function asCommand(comment: string): string {
  return comment
    .replace(/^(optimi[sz]ation|workaround|note|important|fix): /i, '')
    .replace(/^(if|when) ([^,.]+), ([^,.]+)\.?$/i, (_, word: string, condition: string, rest: string) => {
      return `${rest} ${word.toLowerCase()} ${condition}`;
    })
    .replace(/^(we|this) (need to |must |have to )?/i, '');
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
  const lines = after.text.split('\n');
  return entries.map(({ number, text: first }) => {
    const heading = lines.slice(0, number).findLast((line) => line.startsWith('#')) ?? '';
    const following = lines.slice(number, number + MAX_ENTRY_LINES);
    const end = following.findIndex((line) => !/^\s+[^\s*-]/.test(line));
    const wrapped = following.slice(0, end < 0 ? undefined : end).map((line) => line.trim());
    const text = [first.slice(2), ...wrapped].join(' ').slice(0, MAX_LINE_LENGTH);
    const [, type] =
      TYPES_BY_HEADING.find(([pattern]) => pattern.test(heading)) ??
      TYPES_BY_WORDING.find(([pattern]) => pattern.test(text)) ??
      [];
    return { text, type };
  });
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
export function paragraphsOf({ after }: Edit): { start: number; end: number; text: string }[] {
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
