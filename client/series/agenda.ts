import { IntactError } from '../../common/errors.ts';
import type { Contents, HunkSummary, Plan, PlannedCommit } from '../../common/reports/plan.ts';
import type { Context } from '../context.ts';
import { followHunks } from './follow-hunks.ts';
import { SplitFiles } from './split-files.ts';

export interface AgendaCommit extends PlannedCommit {
  /** What it holds has changed since its message was written. */
  needsMessage?: boolean;
}

/** The commits that a run has yet to make. */
export class Agenda {
  readonly split: SplitFiles;
  commits: AgendaCommit[];
  /** How many were made, joined or skipped. */
  passed = 0;
  private readonly committed = new Set<string>();

  constructor(
    context: Context,
    private readonly plan: Plan,
  ) {
    this.commits = [...plan.commits];
    this.split = new SplitFiles(context);
  }

  start(): Promise<void> {
    return this.replace(this.commits, this.plan.hunks ?? []);
  }

  /** The ids in `commits` are those of `hunks`, which were cut against the present HEAD. */
  async replace(commits: AgendaCommit[], hunks: readonly HunkSummary[]): Promise<void> {
    this.commits = commits;
    await this.cutFor(hunks);
    const known = new Set(this.split.hunks.map(({ id }) => id));
    if (!commits.every((commit) => commit.hunks?.every((id) => known.has(id)) ?? true))
      throw new IntactError('the hunks changed since the plan was made', 'Plan again with `intact plan`.');
  }

  /** Cuts the split files anew against the present HEAD. */
  async recut(): Promise<void> {
    const old = this.split.hunks;
    const planned = this.plannedIds();
    const spare = old.filter(({ id }) => !planned.has(id) && !this.committed.has(id));
    await this.cutFor(old);
    this.commits = followHunks(this.commits, { old, fresh: this.split.hunks, spare });
  }

  /** Takes the first commit off the agenda. */
  pass(isCommitted: boolean): void {
    const commit: Contents = this.commits.shift() ?? { files: [] };
    this.passed++;
    if (!isCommitted) return;
    this.split.markDone(commit);
    for (const id of commit.hunks ?? []) this.committed.add(id);
  }

  /** Whether a part of the file is yet to be committed. */
  awaits(path: string): boolean {
    return this.split.has(path) && this.commits.some(({ files }) => files.includes(path));
  }

  private plannedIds(): Set<string> {
    return new Set(this.commits.flatMap(({ hunks = [] }) => hunks));
  }

  private cutFor(hunks: readonly HunkSummary[]): Promise<void> {
    const planned = this.plannedIds();
    this.committed.clear();
    return this.split.cut(hunks.filter(({ id }) => planned.has(id)).map(({ file }) => file));
  }
}
