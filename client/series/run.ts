import { sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { changedSince, fingerprintOf, type Fingerprint } from '../../common/git/fingerprint.ts';
import { refuseDuringOperation } from '../../common/git/operation.ts';
import { git } from '../../common/git/run.ts';
import { formatHeader, listOf, type Message } from '../../common/messages/format.ts';
import { explainFinding, type Finding } from '../../common/reports/check.ts';
import type { Contents, Plan, PlannedCommit } from '../../common/reports/plan.ts';
import type { Context } from '../context.ts';
import { gitWrite, setEntries, type GitTarget } from '../git-write.ts';
import { copyIndex, entriesToCommit, stagedAgainst, type Difference } from '../index-files.ts';
import { Agenda, type AgendaCommit } from './agenda.ts';
import type { Answer } from './dialogue.ts';
import { gitCommit } from './git-commit.ts';
import { joinedMessage } from './joined-message.ts';
import type { Journal } from './journal.ts';
import { filesChangedError, headMovedError } from './stale-plan.ts';
import { summaryOf, type Status, type Summary } from './summary.ts';

export interface RunHelpers {
  signal: AbortSignal;
  /** The message for a commit whose files are staged in `target`. */
  word: (commit: AgendaCommit, target: GitTarget) => Promise<Message>;
  /** `move` says that the agenda may have changed. */
  decide: (turn: Turn) => Promise<Exclude<Answer, 'diff'>>;
}

/** A commit that is ready to be made. */
export interface Turn {
  commit: PlannedCommit;
  agenda: Agenda;
  /** Where it is staged. */
  work: GitTarget;
  canJoin: boolean;
  /** The user's own message, which git refused. */
  edited?: string;
}

/** Makes the commits of a verified plan. It writes no file of the working tree. */
export class CommitRun {
  readonly summary: Summary;
  private readonly agenda: Agenda;
  private readonly fingerprint: Fingerprint;
  /** The files as `git add` would stage them. */
  private entries = new Map<string, string | null>();
  /** After a skip or a hook's change, HEAD is no longer one that the plan verified. */
  private hasStrayed = false;
  /** Planned files in which git finds no change once its filters have run, as with line ends. */
  private readonly unchanged: string[] = [];

  constructor(
    private readonly context: Context,
    plan: Plan,
    private readonly journal: Journal,
    private readonly helpers: RunHelpers,
  ) {
    this.summary = { ...summaryOf(plan), backedUp: journal.backup.paths };
    this.agenda = new Agenda(context, plan);
    this.fingerprint = { ...plan.fingerprint };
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
    const { agenda, journal, summary, helpers } = this;
    this.entries = await entriesToCommit(journal.real, journal.file('index-work'), summary.remaining);
    await this.refuseChanges(summary.remaining);
    await agenda.start();
    for (let [commit] = agenda.commits; commit; [commit] = agenda.commits) {
      helpers.signal.throwIfAborted();
      const stop = await this.make(commit);
      if (stop) return stop;
    }
    return 'done';
  }

  /** Deals with the first commit of the agenda, which stays there if the user rearranges it. */
  private async make(planned: AgendaCommit): Promise<Status | undefined> {
    const { agenda, journal } = this;
    const { signal, word, decide } = this.helpers;
    const staged = await this.prepare(planned);
    const differing = new Set(staged.map(({ path }) => path));
    this.unchanged.push(...planned.files.filter((path) => !differing.has(path) && !agenda.split.has(path)));
    if (staged.length === 0) {
      agenda.split.markDone(planned);
      return this.skip(planned, 'git finds no change in it');
    }
    await this.refuseChanges(planned.files);
    const obstacle = this.hasStrayed ? await this.obstacleTo(planned, staged) : undefined;
    if (obstacle) return this.skip(planned, obstacle);
    const commit = { ...planned, ...(await word(planned, journal.work)) };
    for (let edited: string | undefined; ;) {
      const answer = await decide({
        commit,
        agenda,
        work: journal.work,
        canJoin: this.summary.commits.length > 0,
        edited,
      });
      signal.throwIfAborted();
      if (answer === 'quit') return 'aborted';
      if (answer === 'move') return undefined;
      if (answer === 'skip') {
        this.hasStrayed = true;
        return this.skip(commit, 'as you chose');
      }
      await this.refuseChanges(commit.files);
      const amend = answer === 'join';
      const message = amend
        ? joinedMessage(await this.formatTip('%B'), commit.body)
        : (edited ?? [formatHeader(commit), commit.body].filter(Boolean).join('\n\n'));
      const inIndex = commit.hunks?.length ? await stagedAgainst(journal.real, journal.state.tip) : [];
      const restagings = await agenda.split.restagings(commit, inIndex);
      signal.throwIfAborted();
      const { code, refused } = await gitCommit(journal, message, {
        edit: answer === 'edit',
        amend,
        restagings,
        signal,
      });
      // Git fails when somebody else commits meanwhile, and their commit is not ours to count or to undo.
      if (code !== 0 && !(await journal.ownsHead())) throw headMovedError();
      const altered = await this.record(staged);
      if (altered) return this.goOn(commit, altered);
      signal.throwIfAborted();
      if (code === null) return 'interrupted';
      if (code !== 1) throw new IntactError('git could not commit', 'Its reason is above.');
      if (answer !== 'edit') return 'rejected';
      // An emptied or refused message: the question comes again, without whatever a hook staged.
      await this.prepare(commit);
      edited = refused || edited;
    }
  }

  /** Makes the work index HEAD plus the commit. It starts from the real one, whose file times spare git a full read. */
  private async prepare(commit: Contents): Promise<Difference[]> {
    const { work, state } = this.journal;
    copyIndex(state.index, this.journal.file('index-work'));
    await gitWrite(work, [
      'read-tree',
      '--no-recurse-submodules',
      ...(state.tip ? ['--reset', state.tip] : ['--empty']),
    ]);
    const partial = await this.agenda.split.partialEntries(commit);
    await setEntries(
      work,
      commit.files.map((path) => [path, partial.get(path) ?? this.entries.get(path) ?? null]),
    );
    return stagedAgainst(work, state.tip);
  }

  /** A hook that altered a split file has often rewritten it on the disk too, so its other hunks are found anew. */
  private async goOn(commit: Contents, altered: string[]): Promise<undefined> {
    const { agenda, journal } = this;
    agenda.pass(true);
    const awaited = altered.filter((path) => agenda.awaits(path));
    if (awaited.length > 0) {
      Object.assign(this.fingerprint, await fingerprintOf(this.context.location, awaited));
      const entries = await entriesToCommit(journal.real, journal.file('index-work'), awaited);
      for (const path of awaited) this.entries.set(path, entries.get(path) ?? null);
      await agenda.recut();
    }
    return this.tickOff([...commit.files, ...awaited]);
  }

  private async refuseChanges(files: string[]): Promise<void> {
    const { location } = this.context;
    refuseDuringOperation(location);
    if (!(await this.journal.ownsHead())) throw headMovedError();
    const changed = await changedSince(location, this.fingerprint, files);
    if (changed.length > 0) throw filesChangedError(changed);
  }

  private async obstacleTo({ hunks = [] }: Contents, staged: Difference[]): Promise<string | undefined> {
    const explain = ([finding]: Finding[] = []): string | undefined =>
      finding && `it would not build now: ${explainFinding(finding)}`;
    if (hunks.length > 0) {
      const { findings } = await this.context.ask('check', { index: this.journal.work.index, fresh: true });
      return explain(findings.filter(({ severity }) => severity === 'error'));
    }
    const commits = [staged.map(({ path }) => path)];
    const { broken, unchanged } = await this.context.ask('verify-plan', { commits });
    if (unchanged.length > 0) return `it would also change ${listOf(unchanged, 3)}`;
    return explain(broken?.findings);
  }

  /** HEAD, and not git's exit code, says whether there is a new commit. If so, returns the paths that a hook altered. */
  private async record(intended: Difference[]): Promise<string[] | undefined> {
    const { journal, summary } = this;
    const { tip: before, isAmending } = journal.state;
    const committed = await journal.catchUp();
    const commit = journal.state.tip;
    if (!commit || commit === before) return undefined;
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
    for (const { path, fresh } of committed) if (!this.agenda.awaits(path)) this.entries.set(path, fresh);
    const files = committed.map(({ path }) => path);
    const joined = isAmending ? (summary.commits.pop()?.files ?? []) : [];
    summary.commits.push({ commit, title: await this.formatTip('%s'), files: sortedUnique([...joined, ...files]) });
    this.tickOff(files);
    return sortedUnique(altered.map(({ path }) => path));
  }

  private async formatTip(format: string): Promise<string> {
    const args = ['log', '-1', '--no-show-signature', '--encoding=UTF-8', `--format=${format}`];
    return (await git(this.context.location, [...args, this.journal.state.tip ?? 'HEAD', '--'])).trim();
  }

  private skip({ type, scope, subject, files }: PlannedCommit, reason: string): undefined {
    this.summary.skipped.push({ type, scope, subject, files, reason });
    this.agenda.pass(false);
    return this.tickOff(files);
  }

  private tickOff(files: string[]): undefined {
    const done = new Set(files.filter((path) => !this.agenda.awaits(path)));
    this.summary.remaining = this.summary.remaining.filter((path) => !done.has(path));
  }
}
