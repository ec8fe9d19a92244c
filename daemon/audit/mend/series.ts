import { IntactError } from '../../../common/errors.ts';
import { remoteBranchWith } from '../../../common/git/remotes.ts';
import type { Commit } from '../../../common/reports/audit.ts';
import type { Tools } from '../../check/tools.ts';
import { Snapshot } from '../../repo/snapshot.ts';
import type { History } from '../history.ts';
import { TreeDiffs } from '../tree-diffs.ts';
import { walk } from '../walk.ts';

/** The commits of a range, oldest first. It refuses a range whose rewriting would lose or flatten commits. */
export async function seriesOf({ repository }: Tools, { commits, cutOff }: History): Promise<Commit[]> {
  const refusal = (reason: string, hint: string): IntactError => new IntactError(`cannot mend: ${reason}`, hint);
  const ownCommits = 'Check out the branch, and name its own commits, such as main..HEAD.';
  if (commits.length > 0 && commits[0]?.commit !== (await repository.resolve('HEAD')))
    throw refusal('the range does not end at HEAD', ownCommits);
  const merge = commits.find(({ parents }) => parents.length > 1)?.commit.slice(0, 9);
  if (merge) throw refusal(`the range holds a merge (${merge})`, `Name the commits after it: ${merge}..HEAD.`);
  if (commits.some(({ commit }, at) => at > 0 && commits[at - 1]?.parents[0] !== commit))
    throw refusal('the range holds more than one branch', ownCommits);
  if (commits.some(({ commit }) => cutOff.has(commit)))
    throw refusal(
      'the range reaches the end of a shallow clone',
      'Run `git fetch --unshallow`, or name fewer commits.',
    );
  return commits.toReversed();
}

/** A remote that has any commit of a series has its oldest. */
export async function refusePushed({ location }: Tools, [oldest]: readonly Commit[]): Promise<void> {
  const remote = oldest && (await remoteBranchWith(location, oldest.commit));
  if (!remote) return;
  throw new IntactError(
    `cannot mend: ${remote} has ${oldest.commit.slice(0, 9)} already, and others may build on it`,
    'Without a range, `intact mend` takes only the commits that no remote has.',
  );
}

/** The snapshot that a series starts from, and then that of each commit. */
export async function snapshotsOf({ location, facts }: Tools, commits: readonly Commit[]): Promise<Snapshot[]> {
  const trees = new TreeDiffs(location);
  const snapshots: Snapshot[] = [];
  try {
    for await (const { base, candidate } of walk(trees, facts, commits))
      snapshots.push(...(snapshots.length === 0 ? [base] : []), candidate);
    return snapshots.length > 0 ? snapshots : [Snapshot.of()];
  } finally {
    trees.close();
  }
}
