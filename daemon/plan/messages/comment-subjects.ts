// Subjects for a change of nothing but comments.
import type { Declaration } from '../../graph/language.ts';
import { isComment } from '../code-clues.ts';
import type { Edit, Version } from '../edits.ts';
import { correctionOf } from './word-changes.ts';
import { fileName, lists, phrases, symbolNames } from './wording.ts';

const MAX_COMMENT_LINES = 100;
const DEPRECATED = /@deprecated|Deprecated:/;

export function commentOnlySubjects(edits: readonly Edit[]): string[] {
  const isNew = edits.every(({ before }) => before.ownLines.length === 0);
  const isGone = edits.every(({ after }) => after.ownLines.length === 0);
  const documented = edits.flatMap((edit) => symbolNames(edit, commentedIn(edit.after)));
  const places = [...lists(documented), ...lists(edits.map(({ path }) => fileName(path)))];
  const deprecated = edits.flatMap((edit) => {
    const old = deprecatedIn(edit, edit.before);
    return deprecatedIn(edit, edit.after).filter((name) => !old.includes(name));
  });
  const correction = correctionOf(edits);
  return [
    ...phrases(deprecated, (list) => `deprecate ${list}`),
    ...(correction ? places.map((place) => `${correction} in the comment on ${place}`).slice(0, 1) : []),
    ...(correction ? places.map((place) => `${correction} in ${place}`) : []),
    ...lists(documented).map((list) => (isNew ? `document ${list}` : `reword the comment on ${list}`)),
    ...phrases(
      edits.map(({ path }) => fileName(path)),
      (list) => `${isNew ? 'add' : isGone ? 'remove' : 'reword'} comments in ${list}`,
    ),
  ];
}

function deprecatedIn(edit: Edit, version: Version): string[] {
  const ownLines = version.ownLines.filter(({ text }) => DEPRECATED.test(text));
  return symbolNames(
    edit,
    commentedIn({ ...version, ownLines }).filter(({ exported }) => exported),
  );
}

/** The declarations that a changed comment stands in or above. */
function commentedIn({ declarations, ownLines, text }: Version): Declaration[] {
  const lines = text.split('\n');
  const sorted = declarations.toSorted((a, b) => a.line - b.line);
  return ownLines.slice(0, MAX_COMMENT_LINES).flatMap(({ number }) => {
    const around = sorted.find(({ line, endLine = line }) => line <= number && number <= endLine);
    const next = sorted.find(({ line }) => line > number);
    const isAbove = next && lines.slice(number, next.line - 1).every((line) => isComment(line.trim()));
    const code = lines.slice(number, number + MAX_COMMENT_LINES).find((line) => !isComment(line.trim()));
    const member = around?.kind === 'type' && /^\s+(?:readonly )?(\w+)\??[:(]/.exec(code ?? '')?.[1];
    return around && member ? { ...around, name: `${around.name}.${member}` } : (around ?? (isAbove ? next : []));
  });
}
