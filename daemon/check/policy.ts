import type { Unchecked } from '../../common/reports/check.ts';
import type { Problem } from '../graph/problem.ts';
import type { View } from '../graph/view.ts';

/** Whose edit must make a problem go away to count as its cure. */
export type Proof = 'any file' | 'another file' | 'none';

/** A problem that is new in a snapshot. */
export interface NewProblem extends Problem {
  source: 'graph' | 'compiler';
  proof: Proof;
  /** What kept it from being judged, if another run may not meet that. */
  obstacle?: Unchecked['kind'];
}

/** All that differs between judging the index and judging an old commit. */
export interface Policy {
  /** How long the compilers may take. The settings say, where this does not. */
  typesBudgetSeconds?: number;
  /** Whether a new file's problem is cured by removing an old file that has the same, as the second half of a rename. */
  renameCanCure: boolean;
  /** How many added files are read to find where a problem's file went. Without it, all are. */
  maxReadForRename?: number;
  /** Whether an edit that keeps a file's references is spared the search for unreadable files behind them. */
  skipsKeptReferences?: boolean;
  /** May lower what a problem, or a cure of it, is taken to prove. */
  review(problem: NewProblem, view: View): NewProblem;
}

/** An unstaged edit was on the disk when its author ran the code, so it proves a need. */
export const INDEX_POLICY: Policy = { renameCanCure: true, review: (problem) => problem };

export function proofOf({ certainty }: Problem): Proof {
  return certainty === 'unprovable' ? 'none' : certainty === 'doubtful' ? 'another file' : 'any file';
}
