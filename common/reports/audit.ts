import type { Finding, Unchecked } from './check.ts';

export interface Commit {
  commit: string;
  parents: string[];
  subject: string;
  author: string;
  /** When it was committed, in UTC. */
  date: string;
}

export interface AuditFinding extends Finding {
  /** The folder of the nearest manifest; `.` for the root. */
  package: string;
}

export interface Outcome {
  /** `broken` marks the commit that brought a break. `skipped` could not be judged, and `unchecked` says why. */
  verdict: 'atomic' | 'broken' | 'empty' | 'skipped';
  findings: AuditFinding[];
  unchecked: Unchecked[];
  /** The later commit of the range in which all of its errors are gone. */
  healedBy?: string;
}

export interface AuditedCommit extends Commit, Outcome {
  /** For a broken commit, how many commits of the range have its break, itself included. */
  stretch?: number;
}

export interface Shard {
  /** Counts from 1. */
  index: number;
  count: number;
}

export interface AuditReport {
  schema: 1;
  /** What was audited, in words or as it was typed. */
  range: string;
  examined: number;
  /** Newest first, each commit before its parents. */
  commits: AuditedCommit[];
  /** What limits the result, such as a shallow clone. */
  notes: string[];
  /** Present in a part of a report. Parts with the same `run` belong together. */
  shard?: Shard & { run: string };
}

export function reportOf(range: string, commits: AuditedCommit[]): AuditReport {
  const examined = commits.filter(({ verdict }) => verdict !== 'skipped').length;
  const notes: string[] = [];
  if (commits.some(({ unchecked }) => unchecked.some(({ kind }) => kind === 'absent')))
    notes.push('Some file contents are not in this clone, and were not checked. An audit fetches nothing.');
  if (examined < commits.length)
    notes.push('History is incomplete: this clone is shallow. Run `git fetch --unshallow` to audit the rest.');
  return { schema: 1, range, examined, commits, notes };
}

export function brokenCommits({ commits }: AuditReport): AuditedCommit[] {
  return commits.filter(({ verdict }) => verdict === 'broken');
}

/** The commits of a range as a graph. */
export class Ancestry {
  private readonly positions: Map<string, number>;
  /** By position. A long history is walked once for each of its breaks, and numbers make that far quicker than ids. */
  private readonly children: number[][];

  constructor(private readonly commits: readonly Commit[]) {
    this.positions = new Map(commits.map(({ commit }, at) => [commit, at]));
    this.children = commits.map(() => []);
    for (const [at, { parents }] of commits.entries())
      for (const parent of parents) this.children[this.positions.get(parent) ?? -1]?.push(at);
  }

  /** Tells whether a commit is `ancestor` or descends from it. */
  descendsFrom(ancestor: string): (commit: string) => boolean {
    const marks = this.marksFrom(ancestor);
    return (commit) => marks[this.positions.get(commit) ?? -1] === 1;
  }

  /** The commits that have a break and not its cure. */
  stretch({ commit, healedBy }: Pick<AuditedCommit, 'commit' | 'healedBy'>): string[] {
    const [broken, healed] = [this.marksFrom(commit), this.marksFrom(healedBy)];
    return this.commits.filter((_, at) => broken[at] && !healed[at]).map((each) => each.commit);
  }

  /** 1 at the position of `commit` and of all that descend from it. */
  private marksFrom(commit = ''): Uint8Array {
    const marks = new Uint8Array(this.commits.length);
    const start = this.positions.get(commit);
    const open = start === undefined ? [] : [start];
    for (let at = open.pop(); at !== undefined; at = open.pop()) {
      marks[at] = 1;
      for (const child of this.children[at] ?? []) if (!marks[child]) open.push(child);
    }
    return marks;
  }
}

/** The commits that `git bisect` cannot use, in the report's order. */
export function unusableCommits(report: AuditReport): string[] {
  const ancestry = new Ancestry(report.commits);
  // Code that crosses an import boundary builds all the same.
  const stopsBuild = ({ findings }: AuditedCommit): boolean =>
    findings.some(({ severity, rule }) => severity === 'error' && rule !== 'boundary');
  const unusable = new Set(
    brokenCommits(report)
      .filter(stopsBuild)
      .flatMap((broken) => ancestry.stretch(broken)),
  );
  return report.commits.map(({ commit }) => commit).filter((id) => unusable.has(id));
}

export interface RangeQuery {
  /** As `git rev-list` takes them: `A..B`, `^A`, `B`. */
  revisions?: readonly string[];
  /** Leaves out what any remote-tracking branch has. */
  notRemotes?: boolean;
  /** Keeps the newest commits only. */
  maxCount?: number;
}

export interface AuditQuery extends RangeQuery {
  /** Ask the compilers too, with the packages that are installed now. */
  types?: boolean;
  shard?: Shard;
}
