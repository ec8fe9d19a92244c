// Carries hunks that a broken commit takes through the commits that follow it, up to the snapshot that has them.
//
// No patch is applied, so nothing can conflict. Each of those commits is compared with that same snapshot, and takes
// those of its own hunks that stand for the moved ones: the edits to the same declarations, or to the same lines. So if
// a commit in between had edited such a declaration halfway, that edit moves along.
import { groupBy, sortedUnique, unique } from '../../../common/collections.ts';
import type { Entry } from '../../../common/git/entry.ts';
import type { Move } from '../../../common/reports/mend.ts';
import type { Comparison } from '../../check/comparison.ts';
import type { Hunk } from '../../check/hunks/file-hunks.ts';
import { Hunks, type HunkSource } from '../../check/hunks/hunks.ts';
import type { Snapshot } from '../../repo/snapshot.ts';

/** A move whose sources are places in the list of snapshots. */
export type PlacedMove = Omit<Move, 'from'> & { from: number[] };

export interface Carried {
  /** In the place of those that were given. */
  snapshots: Snapshot[];
  moves: PlacedMove[];
}

/** One file of one snapshot, once it has the moved hunks. */
interface Version {
  entry: Entry | undefined;
  /** Names what the snapshot lacked. A commit that changes it is a source of the move. */
  lacked: string;
}

/** `snapshots` run from the broken commit to the one before `hunks.after`, and `taken` are some of `hunks`. */
export async function carry(
  source: HunkSource,
  comparison: Comparison,
  snapshots: readonly Snapshot[],
  hunks: Hunks,
  taken: readonly Hunk[],
): Promise<Carried> {
  const cured = hunks.snapshotWith(taken);
  const edits = snapshots.map(() => new Map<string, Entry | undefined>());
  const moves: PlacedMove[] = [];
  const byPath = groupBy(taken, ({ path }) => path);
  for (const hunk of taken) if (hunk.from !== hunk.path) byPath.set(hunk.from, [hunk]);

  for (const [path, own] of byPath) {
    const isWhole = own.some(({ whole }) => whole);
    const goal = hunks.after.get(path);
    const known = new Map<Entry | undefined, Version>([[goal, { entry: goal, lacked: '' }]]);
    known.set(hunks.before.get(path), { entry: cured.get(path), lacked: isWhole ? 'first' : namesOf(own) });
    const lacked: string[] = [];
    for (const [at, snapshot] of snapshots.entries()) {
      const entry = snapshot.get(path);
      const version =
        known.get(entry) ??
        (isWhole
          ? { entry: goal, lacked: entry ?? 'all' }
          : await versionWith(source, comparison, snapshot, hunks.after, path, own));
      known.set(entry, version);
      edits[at]?.set(path, version.entry);
      lacked.push(version.lacked);
    }
    const from = lacked.flatMap((text, at) => (text === (lacked[at + 1] ?? '') ? [] : [at + 1]));
    const symbols = sortedUnique(own.flatMap((hunk) => hunk.symbols));
    const kind = !hunks.before.has(path) ? 'added' : !goal ? 'deleted' : isWhole ? 'whole' : 'part';
    moves.push({ file: path, kind, symbols, from });
  }
  return { snapshots: snapshots.map((snapshot, at) => snapshot.with(edits[at] ?? [])), moves };
}

async function versionWith(
  source: HunkSource,
  comparison: Comparison,
  snapshot: Snapshot,
  goal: Snapshot,
  path: string,
  moved: readonly Hunk[],
): Promise<Version> {
  if (!snapshot.has(path)) return { entry: undefined, lacked: namesOf(moved) };
  const [before, after] = [await comparison.view(snapshot), await comparison.view(snapshot.taking(goal, [path]))];
  const hunks = await Hunks.between(source, before, after);
  const marks = new Set(moved.flatMap(marksOf));
  const own = hunks.all.filter((hunk) => hunk.whole !== undefined || marksOf(hunk).some((mark) => marks.has(mark)));
  return { entry: hunks.snapshotWith(own).get(path), lacked: namesOf(own) };
}

/** Two hunks that lead to one version of a file are about the same thing if they share a mark. */
function marksOf({ id, symbols, added, removed, line }: Hunk): string[] {
  return unique([
    id,
    ...symbols.map((symbol) => `declares ${symbol}`),
    ...added.filter(({ text }) => text.trim()).map(({ number }) => `adds ${number}`),
    ...(added.length === 0 && removed.length > 0 && symbols.length === 0 ? [`removes at ${line}`] : []),
  ]);
}

function namesOf(hunks: readonly Hunk[]): string {
  return sortedUnique(hunks.map(({ id }) => id)).join();
}
