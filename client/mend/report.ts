import type { Finding, Unchecked } from '../../common/reports/check.ts';
import { rewrittenIn, type MendedCommit, type Mending } from '../../common/reports/mend.ts';
import type { Applied } from './apply.ts';

export interface ReportedCommit extends Pick<
  MendedCommit,
  'commit' | 'subject' | 'errors' | 'moves' | 'obstacle' | 'remaining'
> {
  /** `broken` stays so, perhaps with other errors. `rewritten` was whole, and only gets a new id. */
  result: 'kept' | 'mended' | 'rewritten' | 'dropped' | 'broken';
  /** Its new id, once it is made. */
  newCommit?: string;
}

/** What `intact mend --json` prints. */
export interface MendReport {
  schema: 1;
  /** `unchanged`: nothing is broken, or nothing can be mended. `planned` is a dry run. */
  status: 'unchanged' | 'planned' | 'declined' | 'done';
  range: string;
  oldHead: string | null;
  head: string | null;
  /** Oldest first. */
  commits: ReportedCommit[];
  /** The other local branches that hold commits of the old series. */
  branches: string[];
  warnings: Finding[];
  unchecked: Unchecked[];
  backedUp: string[];
}

export function reportOn(mending: Mending, branches: string[]): MendReport {
  const { range, head, warnings, unchecked } = mending;
  const rewritten = new Set(rewrittenIn(mending));
  const resultOf = (entry: MendedCommit): ReportedCommit['result'] => {
    if (entry.isDropped) return 'dropped';
    if (entry.obstacle) return 'broken';
    if (entry.moves.length > 0) return 'mended';
    return rewritten.has(entry) ? 'rewritten' : 'kept';
  };
  const commits = mending.commits.map((entry) => {
    const { commit, subject, errors, moves, obstacle, remaining } = entry;
    return { commit, subject, result: resultOf(entry), errors, moves, obstacle, remaining };
  });
  const status = rewritten.size > 0 ? 'planned' : 'unchanged';
  return { schema: 1, status, range, oldHead: head, head, commits, branches, warnings, unchecked, backedUp: [] };
}

export function reportAfter(planned: MendReport, { head, newIds, backedUp }: Applied): MendReport {
  const commits = planned.commits.map((entry) => ({ ...entry, newCommit: newIds.get(entry.commit) }));
  return { ...planned, status: 'done', head, commits, backedUp };
}
