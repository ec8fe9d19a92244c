import { unique } from '../../common/collections.ts';
import { traced } from '../../common/trace.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Comparison } from './comparison.ts';

/**
 * How much of the compilers' answer is wanted.
 * - `everything`: warnings too.
 * - `errors`: only the files in which an error can block.
 * - `first errors`: the same, but no more once the commit is known to be blocked.
 */
export type Wanted = 'everything' | 'errors' | 'first errors';

/** How many direct users are compiled before the distant ones. */
const NEAR_FILES = 40;

/** The files to compile, in rounds. A wide change may outlast the budget, so the likeliest to be broken go first. */
export async function* compileRounds(
  comparison: Comparison,
  snapshot: Snapshot,
  cure: Snapshot,
  wanted: Wanted,
): AsyncGenerator<string[], void, void> {
  const {
    deadline,
    context: { compilers },
  } = comparison;
  if (!deadline) return;
  const staged = await comparison.changeTo(snapshot);
  if (wanted !== 'everything') {
    const unstaged = staged.followedBy(await comparison.view(cure));
    for (const among of ['edited', 'others'] as const)
      yield await traced(
        `relate staged and unstaged changes in ${among === 'edited' ? 'edited' : 'other'} files`,
        unstaged.paths,
        () => compilers.canBlock(staged, unstaged, among, deadline),
      );
    return;
  }
  const files = await traced('find what the change reaches', staged.paths, () => compilers.affected(staged, deadline));
  if (files.length <= 2 * NEAR_FILES) return yield files;
  const affected = new Set(files);
  const edited = new Set([...staged.paths, ...snapshot.diff(cure)]);
  const users = unique(staged.paths.flatMap((path) => staged.dependants(path))).filter((file) => affected.has(file));
  const near = new Set(users.slice(0, NEAR_FILES));
  const roundOf = (file: string): number => (edited.has(file) ? 0 : near.has(file) ? 1 : 2);
  for (const round of [0, 1, 2]) yield files.filter((file) => roundOf(file) === round);
}
