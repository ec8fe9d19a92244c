// A plan by hunks treats each hunk as an edit of its own. It shares both texts with its file's edit, and has only the
// hunk's lines and symbols.
import { groupBy, unique } from '../../common/collections.ts';
import { symbolsOf, type Hunk, type HunkLine } from '../check/hunks/file-hunks.ts';
import { TOP_LEVEL, type Declaration } from '../graph/language.ts';
import { codeLines } from './code-clues.ts';
import { linesBeyond, type Edit, type Line, type Version } from './edits.ts';

export function cutEdit(edit: Edit, hunks: readonly Hunk[]): Edit[] {
  if (hunks.length < 2) return [{ ...edit, hunk: hunks[0] }];
  // A member of a Go type is a symbol too, and lies in the hunk of its type.
  const named = new Set(hunks.flatMap(({ symbols }) => symbols));
  const ownerOf = ({ name }: Declaration): string => (named.has(name) ? name : name.replace(/\..*/, ''));
  const [added, changed, removed] = [edit.symbols.added, edit.symbols.changed, edit.symbols.removed].map((symbols) =>
    groupBy(symbols, ownerOf),
  );
  return hunks.map((hunk) => {
    const [old, fresh] = [trimmed(hunk.removed), trimmed(hunk.added)];
    const before = { ...edit.before, ownLines: linesBeyond(old, fresh) };
    const after = { ...edit.after, ownLines: linesBeyond(fresh, old) };
    const isLoose = hunk.symbols.length === 0 && (hasStatements(before) || hasStatements(after));
    const among = (symbols: Map<string, Declaration[]> | undefined): Declaration[] =>
      (isLoose ? [TOP_LEVEL] : symbolsOf(hunk)).flatMap((name) => symbols?.get(name) ?? []);
    const symbols = { added: among(added), changed: among(changed), removed: among(removed) };
    return { ...edit, before, after, symbols, hunk, whole: edit };
  });
}

/** One edit for each file, made of those of its pieces that are given. */
export function byFile(edits: readonly Edit[]): Edit[] {
  return [...groupBy(edits, ({ path }) => path).values()].flatMap((pieces) => {
    const [first] = pieces;
    if (!first || pieces.length === 1) return pieces;
    const version = (side: 'before' | 'after'): Version => ({
      ...first[side],
      ownLines: pieces.flatMap((piece) => piece[side].ownLines).toSorted((a, b) => a.number - b.number),
    });
    const all = (how: keyof Edit['symbols']): Declaration[] => unique(pieces.flatMap(({ symbols }) => symbols[how]));
    const symbols = { added: all('added'), changed: all('changed'), removed: all('removed') };
    return [{ ...first, before: version('before'), after: version('after'), symbols }];
  });
}

/** The changed lines that stand before the first declaration, where a file has its imports. */
export function headLines(version: Version): Line[] {
  const end = version.declarations.reduce((least, { line }) => Math.min(least, line), Infinity);
  return codeLines(version).filter(({ number, text }) => number < end || /^import\b.*['"]/.test(text));
}

export function isImport({ whole, kind, before, after }: Edit): boolean {
  const lines = [before, after].flatMap(headLines).length;
  const isRead = /^(code|test)$/.test(kind) && after.declarations.length > 0;
  return whole !== undefined && isRead && lines > 0 && !hasStatements(before) && !hasStatements(after);
}

function hasStatements(version: Version): boolean {
  return codeLines(version).length > headLines(version).length;
}

function trimmed(lines: readonly HunkLine[]): Line[] {
  return lines.map(({ number, text }) => ({ number, text: text.trim() }));
}
