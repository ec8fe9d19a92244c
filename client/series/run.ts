import { sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { changedSince } from '../../common/git/fingerprint.ts';
import { refuseDuringOperation } from '../../common/git/operation.ts';
import { git } from '../../common/git/run.ts';
import { formatHeader, listOf, type Message } from '../../common/messages/format.ts';
import { explainFinding } from '../../common/reports/check.ts';
import type { Plan, PlannedCommit } from '../../common/reports/plan.ts';
import type { Context } from '../context.ts';
import { gitWrite, setEntries, type GitTarget } from '../git-write.ts';
import { copyIndex, entriesToCommit, stagedAgainst, type Difference } from '../index-files.ts';
import type { Answer } from './dialogue.ts';
import { gitCommit } from './git-commit.ts';
import type { Journal } from './journal.ts';
import { filesChangedError, headMovedError } from './stale-plan.ts';
import { summaryOf, type Status, type Summary } from './summary.ts';

export interface RunHelpers {
  signal: AbortSignal;
  /** The message for a commit whose files are staged in `target`. */
  word: (commit: PlannedCommit, target: GitTarget) => Promise<Message>;
  /** `edited` is the user's own message, which git refused. */
  decide: (commit: PlannedCommit, at: number, edited?: string) => Promise<Answer>;
}

/** Makes the commits of a verified plan. It writes no file of the working tree. */
export class CommitRun {
  readonly summary: Summary;
  private entries = new Map<string, string>();
  /** After a skip or a hook's change, HEAD is no longer one that the plan verified. */
  private hasStrayed = false;
  /** Planned files in which git finds no change once its filters have run, as with line ends. */
  private readonly unchanged: string[] = [];

  constructor(
    private readonly context: Context,
    private readonly plan: Plan,
    private readonly journal: Journal,
    private readonly helpers: RunHelpers,
  ) {
    this.summary = { ...summaryOf(plan), backedUp: journal.backup.paths };
  }

  async execute(): Promise<void> {
    const { summary, journal, helpers } = this;
    try {
      summary.status = await this.commitAll();
    } catch (error) {
      // Ctrl-C also reaches whichever git was running.
      if (!helpers.signal.aborted) throw error;
      summary.status = 'interrupted';
      if (journal.state.isCommitting && (await journal.ownsHead())) await this.record([]);
    }
    // A locked index only leaves the next `git status` more to read.
    if (summary.commits.length + this.unchanged.length > 0) await this.refreshIndex().catch(() => {});
    if (summary.status === 'done') journal.discard();
  }

  /** Git takes a file of another size for modified until its entry is written again. */
  private async refreshIndex(): Promise<void> {
    const { real, state } = this.journal;
    const staged = new Set((await stagedAgainst(real, state.tip)).map(({ path }) => path));
    const stale = this.summary.status === 'done' ? this.unchanged.filter((path) => !staged.has(path)) : [];
    await setEntries(
      real,
      stale.map((path) => [path, this.entries.get(path) ?? null]),
    );
    await gitWrite(real, ['update-index', '-q', '--refresh']);
  }

  private async commitAll(): Promise<Status> {
    const { journal, summary, helpers } = this;
    this.entries = await entriesToCommit(journal.real, journal.file('index-work'), summary.remaining);
    await this.refuseChanges(summary.remaining);
    for (const [at, commit] of this.plan.commits.entries()) {
      helpers.signal.throwIfAborted();
      const stop = await this.make(commit, at);
      if (stop) return stop;
    }
    return 'done';
  }

  private async make(planned: PlannedCommit, at: number): Promise<Status | undefined> {
    const { signal, word, decide } = this.helpers;
    const staged = await this.prepare(planned.files);
    const differing = new Set(staged.map(({ path }) => path));
    this.unchanged.push(...planned.files.filter((path) => !differing.has(path)));
    if (staged.length === 0) return this.skip(planned, 'git finds no change in it');
    await this.refuseChanges(planned.files);
    const obstacle = this.hasStrayed ? await this.obstacleTo(staged) : undefined;
    if (obstacle) return this.skip(planned, obstacle);
    const commit = { ...planned, ...(await word(planned, this.journal.work)) };
    for (let edited: string | undefined; ;) {
      const answer = await decide(commit, at, edited);
      signal.throwIfAborted();
      if (answer === 'abort') return 'aborted';
      if (answer === 'skip') {
        this.hasStrayed = true;
        return this.skip(commit, 'as you chose');
      }
      await this.refuseChanges(commit.files);
      signal.throwIfAborted();
      const message = edited ?? [formatHeader(commit), commit.body].filter(Boolean).join('\n\n');
      const { code, refused } = await gitCommit(this.journal, message, { edit: answer === 'edit', signal });
      // Git fails when somebody else commits meanwhile, and their commit is not ours to count or to undo.
      if (code !== 0 && !(await this.journal.ownsHead())) throw headMovedError();
      if (await this.record(staged)) return this.tickOff(commit.files);
      signal.throwIfAborted();
      if (code === null) return 'interrupted';
      if (code !== 1) throw new IntactError('git could not commit', 'Its reason is above.');
      if (answer !== 'edit') return 'rejected';
      // An emptied or refused message: the question comes again, without whatever a hook staged.
      await this.prepare(commit.files);
      edited = refused || edited;
    }
  }

  /** Makes the work index HEAD plus `files`. It starts from the real one, whose file times spare git a full read. */
  private async prepare(files: string[]): Promise<Difference[]> {
    const { work, state } = this.journal;
    copyIndex(state.index, this.journal.file('index-work'));
    await gitWrite(work, [
      'read-tree',
      '--no-recurse-submodules',
      ...(state.tip ? ['--reset', state.tip] : ['--empty']),
    ]);
    await setEntries(
      work,
      files.map((path) => [path, this.entries.get(path) ?? null]),
    );
    return stagedAgainst(work, state.tip);
  }

  private async refuseChanges(files: string[]): Promise<void> {
    const { location } = this.context;
    refuseDuringOperation(location);
    if (!(await this.journal.ownsHead())) throw headMovedError();
    const changed = await changedSince(location, this.plan.fingerprint, files);
    if (changed.length > 0) throw filesChangedError(changed);
  }

  private async obstacleTo(staged: Difference[]): Promise<string | undefined> {
    const commits = [staged.map(({ path }) => path)];
    const { broken, unchanged } = await this.context.ask('verify-plan', { commits });
    if (unchanged.length > 0) return `it would also change ${listOf(unchanged, 3)}`;
    const [finding] = broken?.findings ?? [];
    return finding && `it would not build now: ${explainFinding(finding)}`;
  }

  /** HEAD, and not git's exit code, says whether there is a new commit. */
  private async record(intended: Difference[]): Promise<boolean> {
    const { journal, summary } = this;
    const before = journal.state.tip;
    const committed = await journal.catchUp();
    const commit = journal.state.tip;
    if (!commit || commit === before) return false;
    const lines = (differences: Difference[]): Set<string> =>
      new Set(differences.map(({ path, fresh }) => `${fresh} ${path}`));
    const [wanted, got] = [lines(intended), lines(committed)];
    const altered = [...intended, ...committed].filter(
      ({ path, fresh }) => wanted.has(`${fresh} ${path}`) !== got.has(`${fresh} ${path}`),
    );
    if (intended.length > 0)
      summary.changedByHooks = sortedUnique([...summary.changedByHooks, ...altered.map(({ path }) => path)]);
    this.hasStrayed ||= altered.length > 0;
    // A later commit must not take back what a hook put into this one.
    for (const { path, fresh } of committed) {
      if (fresh) this.entries.set(path, fresh);
      else this.entries.delete(path);
    }
    const title = await git(this.context.location, ['log', '-1', '--no-show-signature', '--format=%s', commit, '--']);
    const files = committed.map(({ path }) => path);
    summary.commits.push({ commit, title: title.trim(), files });
    this.tickOff(files);
    return true;
  }

  private skip({ type, scope, subject, files }: PlannedCommit, reason: string): undefined {
    this.summary.skipped.push({ type, scope, subject, files, reason });
    return this.tickOff(files);
  }

  private tickOff(files: string[]): undefined {
    const done = new Set(files);
    this.summary.remaining = this.summary.remaining.filter((path) => !done.has(path));
  }
}
