import type { Entry } from '../git/entry.ts';
import { git, type RepoLocation } from '../git/run.ts';
import type { AuditedCommit, AuditReport } from './audit.ts';

/** What is done to a commit after it is picked. */
export type Amendment = { fixup: AuditedCommit } | { take: string[]; from: AuditedCommit };

/** One commit of the mended series. */
export interface Picked {
  commit: AuditedCommit;
  amendments: Amendment[];
  edits: ReadonlyMap<string, Entry | undefined>;
}

export interface Remedy {
  broken: AuditedCommit;
  /** `edit`: nothing mends it without a conflict or a new break, so the rebase stops there. */
  kind: 'reorder' | 'fixup' | 'take' | 'edit';
}

export interface Mending {
  /** The commit to rebase onto; undefined when the series starts at the root. */
  onto: string | undefined;
  /** Oldest first. */
  picks: Picked[];
  remedies: Remedy[];
}

/** Why a rebase list for this report would lose or flatten commits, if it would. */
export async function whyNotMendable(location: RepoLocation, { commits }: AuditReport): Promise<string | undefined> {
  const head = (await git(location, ['rev-parse', '--verify', '--quiet', 'HEAD'], { okCodes: [1] })).trim();
  if (commits.length === 0) return 'the range is empty';
  if (commits[0]?.commit !== head) return 'the range does not end at HEAD';
  if (commits.some(({ verdict }) => verdict === 'skipped')) return 'the range reaches the end of a shallow clone';
  const isChained = ({ parents }: AuditedCommit, at: number): boolean =>
    parents.length <= 1 &&
    (commits[at + 1]?.commit ?? parents[0]) === parents[0] &&
    (parents.length === 1 || !commits[at + 1]);
  return commits.every(isChained) ? undefined : 'the range holds a merge, or more than one branch';
}
