import type { Row } from '../git/rows.ts';
import type { HunkSummary, Plan } from './plan.ts';

export interface ListedHunk extends HunkSummary {
  /** The ids of the hunks that must be in the same commit or an earlier one, as far as names tell. */
  needs: string[];
  /** To read, and not to apply. Empty for a secret, and for a whole file that is not new text. */
  diff: string;
}

/** All uncommitted work, for whoever writes a plan. */
export interface HunkList extends Pick<Plan, 'schema' | 'head' | 'fingerprint' | 'leftOut'> {
  hunks: ListedHunk[];
}

/** All that it takes to commit some of a file's hunks. */
export interface CutFile {
  path: string;
  /** In HEAD. */
  mode: string;
  hunks: HunkSummary[];
  /** Empty for a file that stays whole. */
  rows: readonly Row[];
  /** The ids of the hunks in the index. Null if the index holds something else than HEAD with some hunks. */
  staged: string[] | null;
}
