import { createHash } from 'node:crypto';
import { remember, unique } from '../../../common/collections.ts';
import { BYTE_ORDER_MARK, type Row } from '../../../common/git/rows.ts';
import type { HunkSummary, WholeReason } from '../../../common/reports/plan.ts';
import { decodeText } from '../../../common/text.ts';
import type { Declaration } from '../../graph/language.ts';
import { cutLines, type Group } from './cut.ts';

export interface HunkLine {
  /** In the version that has the line. */
  number: number;
  /** Decoded, without its line end. */
  text: string;
}

/** The smallest edit that can be staged by itself. */
export interface Hunk {
  /** It depends on the path and on the changed lines, and not on where they stand. */
  id: string;
  path: string;
  /** Where the file was before: `path`, unless it moved. */
  from: string;
  /** Where it starts in the newer version. */
  line: number;
  /** The declarations that it adds, edits or removes. Empty for imports and loose statements, and for a whole file. */
  symbols: string[];
  /** The class, if the symbols are members of one. The graph knows only the class. */
  owner?: string;
  /** Both are empty for a whole file. */
  removed: HunkLine[];
  added: HunkLine[];
  /** Why the file was not cut, so that this is all of its change. */
  whole?: WholeReason;
}

export interface FileHunks {
  /** In the order of the file, and never empty. */
  hunks: Hunk[];
  /** Empty for a whole file. */
  rows: Row[];
}

export interface Text {
  /** Bytes read as Latin-1. */
  text: string;
  declarations: readonly Declaration[] | undefined;
}

export function wholeFile(path: string, from: string, whole: WholeReason): FileHunks {
  return { hunks: [{ id: idOf([path]), path, from, line: 1, symbols: [], removed: [], added: [], whole }], rows: [] };
}

export function cutFile(path: string, before: Text, after: Text, isCode: boolean): FileHunks {
  const mark = before.text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
  if (after.text.startsWith(BYTE_ORDER_MARK) !== Boolean(mark)) return wholeFile(path, path, 'rewritten');
  const linesOf = ({ text }: Text): string[] => text.slice(mark.length).match(/[^\n]*\n|[^\n]+/g) ?? [];
  const lines = cutLines({ ...before, lines: linesOf(before) }, { ...after, lines: linesOf(after) }, isCode);
  if (!lines) return wholeFile(path, path, 'rewritten');

  const hunks = new Map<Group, Hunk>();
  const members = new Set<Group>();
  const numbers = { removed: 1, added: 1 };
  for (const { text, change } of lines) {
    if (change) {
      const blank = (): Hunk => ({
        id: '',
        path,
        from: path,
        line: numbers.added,
        symbols: [],
        removed: [],
        added: [],
      });
      const hunk = remember(hunks, change.group.leader, blank);
      hunk[change.side].push({ number: numbers[change.side], text: readable(text) });
      if (!members.has(change.group)) hunk.symbols = unique([...hunk.symbols, ...change.group.symbols]);
      members.add(change.group);
    }
    if (change?.side !== 'added') numbers.removed++;
    if (change?.side !== 'removed') numbers.added++;
  }
  if (hunks.size === 0) return wholeFile(path, path, 'no lines');
  nameHunks(hunks.values());
  for (const { kind, name } of after.declarations ?? [])
    if (kind === 'class')
      for (const hunk of hunks.values())
        if (hunk.symbols.some((symbol) => symbol.startsWith(`${name}.`))) hunk.owner = name;
  const rows = lines.map(({ text, change }): Row =>
    change ? { text, change: { side: change.side, hunk: hunks.get(change.group.leader)?.id ?? '' } } : { text },
  );
  return { hunks: [...hunks.values()], rows: mark ? [{ text: mark }, ...rows] : rows };
}

/** The hunk's symbols, and the class that they belong to. */
export function symbolsOf({ symbols, owner }: Hunk): string[] {
  return owner ? [...symbols, owner] : symbols;
}

export function summaryOfHunk({ id, path, from, line, symbols, removed, added, whole }: Hunk): HunkSummary {
  const counts = { removed: removed.length, added: added.length };
  return { id, file: path, ...(from !== path && { from }), line, symbols, ...counts, ...(whole && { whole }) };
}

/** The same edit may be made twice in one file, so the later ones count how many came before. */
function nameHunks(hunks: Iterable<Hunk>): void {
  const seen = new Map<string, number>();
  for (const hunk of hunks) {
    const { path, symbols, removed, added } = hunk;
    const id = idOf([path, symbols, removed.map(({ text }) => text), added.map(({ text }) => text)]);
    const earlier = seen.get(id) ?? 0;
    seen.set(id, earlier + 1);
    hunk.id = earlier === 0 ? id : idOf([id, earlier]);
  }
}

function idOf(content: unknown[]): string {
  return createHash('sha1').update(JSON.stringify(content)).digest('hex').slice(0, 12);
}

export function readable(line: string): string {
  return decodeText(Buffer.from(line.replace(/\r?\n$/, ''), 'latin1'));
}
