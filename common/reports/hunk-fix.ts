import type { Entry } from '../git/entry.ts';
import type { HunkSummary } from './plan.ts';

/** A file of which only some hunks are staged. */
export interface PartialFile {
  path: string;
  /** What the index held when the hunks were cut. */
  over: Entry;
  /** The bytes to stage, in base64. */
  content: string;
}

/** The fewest unstaged hunks that cure the index. */
export interface HunkFixReport {
  taken: HunkSummary[];
  /** The other hunks of the same files. */
  leftOut: HunkSummary[];
  /** The paths that are staged as they are on the disk. */
  whole: string[];
  partial: PartialFile[];
  /** Whether the commit is still blocked with them. */
  staysBroken: boolean;
  /** Why the search did not finish, so that nothing is taken. */
  failure?: string;
}
