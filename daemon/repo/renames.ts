import { blobOf } from '../../common/git/entry.ts';
import { nameOf } from '../../common/paths.ts';
import { decodeText } from '../../common/text.ts';
import type { BlobSource } from './blobs.ts';
import type { Snapshot } from './snapshot.ts';

/** Git's own default. */
const MIN_SIMILARITY = 0.5;
/** Past this many pairs, only files of the same name are compared. */
const MAX_PAIRS = 40_000;

/** The files that moved between two snapshots, new path by old path. `sources` limits the old paths that are looked at. */
export async function findRenames(
  before: Snapshot,
  after: Snapshot,
  blobs: BlobSource,
  sources?: readonly string[],
): Promise<Map<string, string>> {
  const changed = before.diff(after);
  const removed = (sources ?? changed).filter((path) => before.has(path) && !after.has(path));
  const added = changed.filter((path) => !before.has(path));
  const renames = new Map<string, string>();
  if (removed.length === 0 || added.length === 0) return renames;

  const compareAll = removed.length * added.length <= MAX_PAIRS;
  const oldLines = lineReader(before, blobs);
  const newLines = lineReader(after, blobs);
  const scored: { from: string; to: string; score: number }[] = [];
  for (const from of removed) {
    for (const to of added) {
      const sameName = nameOf(from) === nameOf(to);
      if (!sameName && !compareAll && before.get(from) !== after.get(to)) continue;
      const score = similarity(await oldLines(from), await newLines(to));
      if (score >= MIN_SIMILARITY) scored.push({ from, to, score: score + (sameName ? 0.01 : 0) });
    }
  }
  const taken = new Set<string>();
  for (const { from, to } of scored.toSorted((a, b) => b.score - a.score)) {
    if (renames.has(from) || taken.has(to)) continue;
    renames.set(from, to);
    taken.add(to);
  }
  return renames;
}

function lineReader(snapshot: Snapshot, blobs: BlobSource): (path: string) => Promise<Set<string>> {
  const known = new Map<string, Set<string>>();
  return async (path) => {
    let lines = known.get(path);
    if (!lines) {
      const content = await blobs.read(blobOf(snapshot.get(path) ?? ''));
      lines = new Set(
        typeof content === 'string'
          ? []
          : decodeText(content)
              .split(/\s*\n\s*/)
              .filter(Boolean),
      );
      known.set(path, lines);
    }
    return lines;
  };
}

/** The share of characters that stand in lines common to both. */
function similarity(a: Set<string>, b: Set<string>): number {
  const size = (lines: Iterable<string>): number => [...lines].reduce((sum, line) => sum + line.length, 0);
  const common = size([...a].filter((line) => b.has(line)));
  return common && common / Math.max(size(a), size(b));
}
