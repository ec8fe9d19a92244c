import { codeOf } from '../../common/errors.ts';
import { MachineLoad } from '../../common/machine-load.ts';
import type { Priority } from '../../common/protocol/methods.ts';
import { PENDING, type Status } from '../../common/reports/status.ts';
import type { Stamps } from '../repo/stamp.ts';
import { Debounce } from './debounce.ts';
import type { EngineProxy } from './engine-proxy.ts';
import { restsOnWorktree, Verdicts, type Outcome } from './verdicts.ts';
import { WorkAhead } from './work-ahead.ts';

/** A commit often follows `git add` at once, and its hook should find the processor free. */
const DELAY_MS = { git: 120, edit: 150, longest: 1000 };
/** Watchers lose events, and nothing watches installed packages, so a status this old is verified when it is read. */
const VERIFY_AFTER_MS = 30_000;
/** Without a watcher a status is verified after `verify`, and is no longer shown after `expire`. */
const UNWATCHED_MS = { verify: 1000, expire: 3000 };
/** A compiler that ran out of time was often just cold, and is warmer at each try. */
const MAX_PARTIAL_RUNS = 3;
/** Whoever has just had an answer is likely to ask again, or to run a build. */
const RETRY_QUIET_MS = 3000;
/** On a machine that stays busy for this long, the retry is given up. */
const RETRY_WITHIN_MS = 120_000;

/** Works out the verdict before anybody asks, and knows the status. It never makes a caller wait. */
export class Lookahead {
  readonly verdicts: Verdicts;
  private readonly subscribers = new Map<(status: Status) => void, string>();
  private readonly preparing = new Debounce(() => void this.prepare(), DELAY_MS.longest);
  private readonly ahead: WorkAhead;
  private openQuestions = 0;
  private answeredAt = 0;
  private isPreparing = false;
  private isWantedAgain = false;
  private isStopped = false;

  constructor(
    engine: Pick<EngineProxy, 'call' | 'stopWorkingAhead'>,
    stamps: Stamps,
    private readonly onFailure: (error: unknown) => void,
    private readonly isMachineBusy = (): Promise<boolean> => new MachineLoad().isBusy(),
  ) {
    this.verdicts = new Verdicts(engine, stamps, () => {
      this.publish();
      this.preparing.atMost(DELAY_MS.edit);
    });
    const isEngineNeeded = (): boolean => this.openQuestions > 0 || this.isPreparing;
    this.ahead = new WorkAhead(engine, { stamps, isEngineNeeded, isMachineBusy, onFailure });
  }

  get hasSubscribers(): boolean {
    return this.subscribers.size > 0;
  }

  onGitChange(): void {
    this.preparing.after(DELAY_MS.git);
    this.ahead.pause();
  }

  onEdit(): void {
    this.verdicts.invalidate();
    this.publish();
    this.preparing.after(DELAY_MS.edit);
    this.ahead.onEdit();
  }

  /** Holds the work in the background back until a caller has its answer. */
  async yieldTo<T>(answer: Promise<T>): Promise<T> {
    this.openQuestions++;
    try {
      return await answer;
    } finally {
      this.openQuestions--;
      this.answeredAt = Date.now();
    }
  }

  /** Events flow from now on, or no longer do. Either way some may have been missed. */
  setWatched(isWatched: boolean): void {
    this.verdicts.isWatched = isWatched;
    this.verdicts.invalidate();
    this.preparing.atMost(0);
    this.ahead.onEdit();
  }

  status(): Status {
    const outcome = this.verdicts.current();
    if (!outcome || this.isDue(outcome)) this.preparing.atMost(DELAY_MS.edit);
    const hasExpired =
      outcome && !this.verdicts.isWatched && restsOnWorktree(outcome) && Date.now() - outcome.at > UNWATCHED_MS.expire;
    return outcome && !hasExpired ? outcome.status : PENDING;
  }

  /** The first status that is not pending. */
  settled(): Promise<Status> {
    return new Promise((resolve) => {
      const onStatus = (status: Status): void => {
        if (status === PENDING) return;
        this.subscribers.delete(onStatus);
        resolve(status);
      };
      onStatus(this.subscribe(onStatus));
    });
  }

  /** Returns the status, and calls `onStatus` with each later one. */
  subscribe(onStatus: (status: Status) => void): Status {
    const status = this.status();
    this.subscribers.set(onStatus, JSON.stringify(status));
    return status;
  }

  unsubscribe(onStatus: (status: Status) => void): void {
    this.subscribers.delete(onStatus);
  }

  stop(): void {
    this.isStopped = true;
    this.ahead.stop();
  }

  private publish(): void {
    if (!this.hasSubscribers) return;
    const status = this.status();
    const text = JSON.stringify(status);
    for (const [onStatus, last] of this.subscribers) {
      if (last === text) continue;
      this.subscribers.set(onStatus, text);
      onStatus(status);
    }
    // Nobody else would ask git on a subscriber's behalf.
    if (!this.verdicts.isWatched) this.preparing.atMost(UNWATCHED_MS.verify);
  }

  private isDue(outcome: Outcome): boolean {
    if (!restsOnWorktree(outcome)) return false;
    return Date.now() - outcome.at >= (this.verdicts.isWatched ? VERIFY_AFTER_MS : UNWATCHED_MS.verify);
  }

  private async prepare(): Promise<void> {
    this.publish();
    this.isWantedAgain = this.isPreparing;
    if (this.isPreparing) return;
    this.isPreparing = true;
    await this.verdicts.idle();
    const priority = this.isStopped ? undefined : await this.priorityOfNextVerdict();
    try {
      if (priority === 'later') this.preparing.atMost(DELAY_MS.longest);
      else if (priority) await this.verdicts.prepare(priority);
    } catch (error) {
      if (codeOf(error) === 'superseded') this.preparing.atMost(DELAY_MS.edit);
      else this.onFailure(error);
    }
    this.isPreparing = false;
    if (this.isWantedAgain) this.preparing.atMost(0);
  }

  /** Undefined if the verdict that is ready will do. */
  private async priorityOfNextVerdict(): Promise<Priority | 'later' | undefined> {
    const outcome = this.verdicts.current();
    if (!outcome || this.isDue(outcome)) return 'status';
    if (outcome.partialRuns === 0 || outcome.partialRuns >= MAX_PARTIAL_RUNS) return undefined;
    const isQuiet = this.openQuestions === 0 && Date.now() - this.answeredAt >= RETRY_QUIET_MS;
    if (isQuiet && !(await this.isMachineBusy())) return 'ahead';
    return Date.now() - outcome.at < RETRY_WITHIN_MS ? 'later' : undefined;
  }
}
