import { remember, unique } from '../../../common/collections.ts';
import { blobOf } from '../../../common/git/entry.ts';
import type { Row } from '../../../common/git/rows.ts';
import { looksLikeSecret } from '../../../common/secrets.ts';
import { decodeText, plural } from '../../../common/text.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import { readable } from './file-hunks.ts';
import type { Hunks } from './hunks.ts';

const CONTEXT = [-2, -1, 0, 1, 2];
const MAX_LINES = 120;
const MAX_LINE_LENGTH = 200;

/** By id, the changed lines of each cut or added file, to read. They go to a model, so secrets are left out. */
export async function diffsOf(hunks: Hunks, blobs: BlobSource): Promise<Map<string, string>> {
  const diffs = new Map<string, string>();
  for (const path of unique(hunks.all.map((hunk) => hunk.path)).filter((name) => !looksLikeSecret(name))) {
    for (const [id, lines] of linesByHunk(hunks.rowsOf(path))) diffs.set(id, shortened(lines));
    const [hunk] = hunks.of(path);
    if (hunk?.whole !== 'added') continue;
    const content = await blobs.read(blobOf(hunks.after.get(path) ?? ''));
    const text = typeof content === 'string' ? '' : decodeText(content).trimEnd();
    if (text && !text.includes('\0')) diffs.set(hunk.id, shortened(text.split(/\r?\n/).map((line) => `+${line}`)));
  }
  return diffs;
}

function linesByHunk(rows: readonly Row[]): Map<string, string[]> {
  const shown = new Map<string, Set<number>>();
  for (const [at, { change }] of rows.entries()) {
    if (!change) continue;
    const own = remember(shown, change.hunk, () => new Set());
    for (const near of CONTEXT.map((offset) => at + offset))
      if (near === at || (rows[near] && !rows[near].change)) own.add(near);
  }
  const linesAt = (places: number[]): string[] =>
    places.flatMap((at, position) => {
      const { text = '', change } = rows[at] ?? {};
      const line = (change ? (change.side === 'added' ? '+' : '-') : ' ') + readable(text);
      return at - (places[position - 1] ?? at) > 1 ? ['@@', line] : [line];
    });
  return new Map(Array.from(shown, ([id, places]) => [id, linesAt([...places].toSorted((a, b) => a - b))]));
}

function shortened(lines: string[]): string {
  const rest = lines.length > MAX_LINES ? [`[${plural(lines.length - MAX_LINES, 'more line')} not shown]`] : [];
  return [...lines.slice(0, MAX_LINES).map((line) => line.slice(0, MAX_LINE_LENGTH)), ...rest].join('\n');
}
