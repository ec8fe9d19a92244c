import { groupBy } from '../../common/collections.ts';
import type { Problem } from '../graph/problem.ts';

/**
 * The problems that have no counterpart in `others`. Each of `others` stands for one problem only, so one more of the
 * same is left over. Strict identities are matched first, so that the one left over is the right one.
 */
export function unmatched<P extends Problem>(
  problems: readonly P[],
  others: readonly Problem[],
  mayMatch: (problem: P, other: Problem) => boolean = () => true,
): P[] {
  let left = [...problems];
  const free = new Set(others);
  for (let level = 0; free.size > 0 && left.some(({ identities }) => level < identities.length); level++) {
    const byIdentity = groupBy(free, ({ identities }) => identities[level]);
    left = left.filter((problem) => {
      const identity = problem.identities[level];
      const match =
        identity === undefined
          ? undefined
          : byIdentity.get(identity)?.find((other) => free.has(other) && mayMatch(problem, other));
      return !(match && free.delete(match));
    });
  }
  return left;
}

/** The same, file by file. */
export function unmatchedPerFile<P extends Problem>(
  problems: readonly P[],
  others: readonly Problem[],
  mayMatch?: (problem: P, other: Problem) => boolean,
): P[] {
  const othersByFile = groupBy(others, ({ file }) => file);
  return [...groupBy(problems, ({ file }) => file)].flatMap(([file, own]) =>
    unmatched(own, othersByFile.get(file) ?? [], mayMatch),
  );
}
