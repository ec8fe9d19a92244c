import { codeOf } from '../../common/errors.ts';
import type { Stamps } from '../repo/stamp.ts';
import { Debounce } from './debounce.ts';
import type { EngineProxy } from './engine-proxy.ts';

/** After a burst of saves, and after the machine was found busy. */
const DELAY_MS = { quiet: 200, busy: 500 };
/** Each try waits twice as long as the last, so the daemon gives up after about two minutes. */
const MAX_BUSY_TRIES = 8;

interface WorkAheadContext {
  stamps: Stamps;
  /** Whether a caller or the status line waits for the engine. */
  isEngineNeeded: () => boolean;
  isMachineBusy: () => Promise<boolean>;
  onFailure: (error: unknown) => void;
}

/** Decides when the engine works ahead: once the tree is quiet and nobody waits, and then not again until it changes. */
export class WorkAhead {
  private readonly timer = new Debounce(() => void this.run(), Infinity);
  private edits = 0;
  /** The state of the repository for which the work is done, or was found to have to wait. */
  private last = { state: '', busyTries: 0, isDone: false };
  private isRunning = false;
  private isStopped = false;

  constructor(
    private readonly engine: Pick<EngineProxy, 'call' | 'stopWorkingAhead'>,
    private readonly context: WorkAheadContext,
  ) {}

  onEdit(): void {
    this.edits++;
    this.pause();
  }

  /** What is being compiled may be out of date, or a commit is about to need the processor. */
  pause(): void {
    if (this.isRunning) this.engine.stopWorkingAhead();
    this.timer.after(DELAY_MS.quiet);
  }

  stop(): void {
    this.isStopped = true;
  }

  private async run(): Promise<void> {
    const { stamps, isEngineNeeded, isMachineBusy, onFailure } = this.context;
    if (this.isStopped) return;
    if (this.isRunning || isEngineNeeded()) return this.timer.after(DELAY_MS.quiet / 2);
    const state = `${this.edits} ${stamps.of()}`;
    if (state !== this.last.state) this.last = { state, busyTries: 0, isDone: false };
    const { last } = this;
    if (last.isDone) return;
    this.isRunning = true;
    try {
      // The first try indexes and parses, however busy the machine is. A later one is not worth a call of git then.
      const isBusy =
        (last.busyTries > 0 && (await isMachineBusy())) ||
        isEngineNeeded() ||
        (await this.engine.call('work-ahead', {}, 'ahead')) === 'busy';
      if (isBusy && last.busyTries < MAX_BUSY_TRIES) this.timer.atMost(DELAY_MS.busy * 2 ** last.busyTries++);
      else last.isDone = true;
    } catch (error) {
      if (codeOf(error) === 'superseded') this.timer.atMost(DELAY_MS.quiet);
      else {
        last.isDone = true;
        onFailure(error);
      }
    } finally {
      this.isRunning = false;
    }
  }
}
