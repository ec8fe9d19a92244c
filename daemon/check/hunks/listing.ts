import { groupBy, sortedUnique } from '../../../common/collections.ts';
import type { Hunk } from './file-hunks.ts';
import type { Hunks } from './hunks.ts';

/** How a plan lists a commit of these hunks: all of its files, and the ids in those that it holds only a part of. */
export function listingOf(hunks: Hunks, taken: readonly Hunk[]): { files: string[]; hunks: string[] } {
  const byPath = groupBy(taken, ({ path }) => path);
  return {
    files: sortedUnique(taken.flatMap(({ from, path }) => [from, path])),
    hunks: [...byPath].flatMap(([path, own]) => (own.length < hunks.of(path).length ? own.map(({ id }) => id) : [])),
  };
}
