// Where a file is cut, an import is a hunk of its own. The check does not always notice one that comes too late, as in
// plain JavaScript, or too early, which only a linter minds. So each import is matched with its users here.
import { groupBy, unique } from '../../common/collections.ts';
import type { Edit, Version } from './edits.ts';
import { headLines } from './pieces.ts';
import { WORD } from './refactorings.ts';

export interface ImportUse {
  imports: Edit;
  name: string;
  /** The pieces of the same file that start to use the name, or that stop, in the order of the file. */
  users: Edit[];
  isGained: boolean;
}

const KEYWORD = /^(import|export|type|from|as|default)$/;

export function findImportUses(edits: readonly Edit[]): ImportUse[] {
  const cut = edits.filter(({ whole, kind }) => whole && /^(code|test)$/.test(kind));
  return [...groupBy(cut, ({ path }) => path).values()].flatMap((pieces) => [
    ...usesAmong(pieces, 'after', 'before'),
    ...usesAmong(pieces, 'before', 'after'),
  ]);
}

function usesAmong(pieces: Edit[], side: 'before' | 'after', otherSide: 'before' | 'after'): ImportUse[] {
  const mentions = groupBy(
    pieces.flatMap((piece) => wordsBelowHead(piece[side]).map((word) => ({ word, piece }))),
    ({ word }) => word,
  );
  return pieces.flatMap((imports) => {
    const kept = new Set(importedIn(imports[otherSide]));
    return importedIn(imports[side]).flatMap((name) => {
      const users = kept.has(name) ? [] : (mentions.get(name) ?? []).map(({ piece }) => piece);
      return users.length > 0 ? [{ imports, name, users, isGained: side === 'after' }] : [];
    });
  });
}

function wordsBelowHead(version: Version): string[] {
  const head = new Set(headLines(version));
  return unique(version.ownLines.flatMap((line) => (head.has(line) ? [] : (line.text.match(WORD) ?? []))));
}

/** An import that names nothing, as in Go, goes by the end of its path. */
function importedIn(version: Version): string[] {
  return unique(
    headLines(version).flatMap(({ text }) => {
      const names = (text.replace(/(["']).*\1/, '').match(WORD) ?? []).filter((word) => !KEYWORD.test(word));
      return names.length > 0 ? names : (/(\w+)(?:[./]v\d+)?"$/.exec(text)?.[1] ?? []);
    }),
  );
}
