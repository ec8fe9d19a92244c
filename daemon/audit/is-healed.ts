import type { Comparison } from '../check/comparison.ts';
import type { NewProblem } from '../check/policy.ts';
import type { Snapshot } from '../repo/snapshot.ts';

/** Tells whether a later commit is rid of all `errors`, which are those of the comparison's own commit. */
export function isHealedIn(
  comparison: Comparison,
  errors: readonly NewProblem[],
  snapshotOf: (commit: string) => Promise<Snapshot>,
): (commit: string) => Promise<boolean> {
  // One error that is left settles the question, and the one that was left in the last try most likely is again.
  let [lasting] = errors;
  return async (later) => {
    const snapshot = await snapshotOf(later);
    // A long break has some twenty commits tried, and each may differ from the others in most files.
    comparison.releaseAllBut(snapshot);
    const firstLeftOf = async (some: readonly NewProblem[]): Promise<NewProblem | undefined> => {
      const cured = new Set(await comparison.curedIn(snapshot, some));
      return some.find((error) => !cured.has(error));
    };
    const ofLastingFile = errors.filter(({ file }) => file === lasting?.file);
    const left =
      (await firstLeftOf(ofLastingFile)) ??
      (ofLastingFile.length < errors.length ? await firstLeftOf(errors) : undefined);
    lasting = left ?? lasting;
    return left === undefined;
  };
}
