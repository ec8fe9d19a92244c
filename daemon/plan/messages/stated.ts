// What the author has already written about a change in a comment.
import { isComment, MAX_LINE_LENGTH } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { commandOf, MERE_OUTCOME, shortened } from './sentences.ts';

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
