// What the author has already written about a change in a comment.
import { lastPart } from '../../graph/language.ts';
import { isComment, MAX_LINE_LENGTH } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { commandOf, MERE_OUTCOME, shortened } from './sentences.ts';

/** A comment of which more of the words were in a removed one has only been reworded. */
const MAX_OLD_SHARE = 0.5;
/** Among more new comments than this, only first sentences are read, or a minor step would nearly always be found. */
const MAX_COMMENTS = 3;
/** Such a comment spells out the line below it. */
const MERE_STEP = /^(check (if|whether)|return|create|only|treat as|skip (for|over))\b/;

/** From a new comment that reads as a command, such as "Skip hidden files, which editors leave behind". */
export function commentSubjects(code: readonly Edit[]): string[] {
  const comments = code.flatMap(newComments).map((comment) => comment.split(/(?<!\be\.g|\bi\.e)\. (?=[A-Z])/));
  // A comment often tells the trouble first and then what is done about it, but a first sentence is the safer guess.
  const later = comments.length > MAX_COMMENTS ? [] : comments.flatMap((own) => own.slice(1));
  return [...comments.flatMap((own) => own.slice(0, 1)), ...later].flatMap((sentence) => {
    // What a comment gives as its purpose says more than the step that it describes.
    const purpose = /\bto ((?:avoid|prevent) .+?)(?= e\.g\.| i\.e\.|[,;:(]|\.(?!\w)|$)/.exec(sentence)?.[1];
    return [...(purpose ? [purpose] : []), asCommand(sentence)].flatMap((text) => subjectOf(commandOf(text)) ?? []);
  });
}

function subjectOf(command: string | undefined): string | undefined {
  const subject = command && shortened(command);
  if (!subject || subject.split(' ').length < 3 || MERE_OUTCOME.test(subject) || MERE_STEP.test(subject))
    return undefined;
  // A comment that points at its surroundings makes no sense elsewhere.
  const isLocal = /\b(here|there|above|below|this|that|these|those|it|them|we)\b/.test(subject);
  // Without its condition, "reload if nothing failed" would be untrue.
  const isHalved = / (if|when|unless) /.test(command) && !/ (if|when|unless) /.test(subject);
  return isLocal || isHalved ? undefined : subject;
}

/** Without a label or a "we" in front, and with a leading condition moved to the end. */
function asCommand(comment: string): string {
  return comment
    .replace(/^(optimi[sz]ation|workaround|note|important|fix|RFC [\d .§]+): /i, '')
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
  const own = lastPart(name);
  return comment && commandOf(comment.text.startsWith(`${own} `) ? comment.text.slice(own.length + 1) : comment.text);
}

/** The new comments inside declarations. A doc comment tells what its symbol does, and not what changed. */
function newComments(edit: Edit): string[] {
  const lines = edit.after.text.split('\n');
  const wordsOf = (text: string): string[] => text.toLowerCase().match(/\w{3,}/g) ?? [];
  const old = new Set(edit.before.ownLines.filter(({ text }) => isComment(text)).flatMap(({ text }) => wordsOf(text)));
  const isReworded = (words: string[]): boolean =>
    words.filter((word) => old.has(word)).length > MAX_OLD_SHARE * words.length;
  return paragraphsOf(edit)
    .filter(({ start }) => /^\s+\/\//.test(lines[start - 1] ?? '') && !isComment(lines[start - 2]?.trim() ?? ''))
    .map(({ text }) => text)
    .filter((text) => !isReworded(wordsOf(text)));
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
