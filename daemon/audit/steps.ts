import type { Commit } from '../../common/reports/audit.ts';
import type { EditList, TreeDiffs } from './tree-diffs.ts';

/** How a walk gets to one commit and its parents. */
export interface Step {
  commit: Commit;
  /** From the commit of the step before to this one's first parent. */
  toBase: EditList;
  /** From the first parent to the commit. */
  edits: EditList;
  /** From the commit to each further parent. */
  toOtherParents: EditList[];
}

/** The steps through `commits` in their order, starting at the commit `start`. */
export function readSteps(trees: TreeDiffs, commits: readonly Commit[], start?: string): Promise<Step[]> {
  return Promise.all(
    commits.map(async (commit, at) => {
      const [first, ...others] = commit.parents;
      const [toBase, edits, ...toOtherParents] = await Promise.all([
        trees.between(commits[at - 1]?.commit ?? start, first),
        trees.between(first, commit.commit),
        ...others.map((other) => trees.between(commit.commit, other)),
      ]);
      return { commit, toBase, edits, toOtherParents };
    }),
  );
}
