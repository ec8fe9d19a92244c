import { messageOf, codeOf } from '../../common/errors.ts';
import type { Priority, ResultOf } from '../../common/protocol/methods.ts';
import type { CheckParams } from '../../common/protocol/params.ts';
import type { CheckReport, Verdict } from '../../common/reports/check.ts';
import { failedStatus, statusOf, type Status } from '../../common/reports/status.ts';
import { trace } from '../../common/trace.ts';
import type { Stamps } from '../repo/stamp.ts';
import type { EngineProxy } from './engine-proxy.ts';

const KEPT_VERDICTS = 8;
/** How often git is asked when the index or HEAD keeps moving under it. */
const MAX_ATTEMPTS = 3;

export interface Outcome {
  /** Undefined if the engine failed. */
  verdict?: Verdict;
  status: Status;
  /** When the work on it ended. */
  at: number;
  /** How many times in a row a compiler's answer was missing. */
  partialRuns: number;
  generation: number;
}

/** Verdicts that are ready, and the rules for when one may be given out again. */
export class Verdicts {
  /** False until the watcher has started, and after it has failed. */
  isWatched = false;
  private readonly ready = new Map<string, Outcome>();
  private readonly running = new Map<string, Promise<unknown>>();
  private generation = 0;

  constructor(
    private readonly engine: Pick<EngineProxy, 'call'>,
    private readonly stamps: Stamps,
    private readonly onOutcome: () => void,
  ) {}

  /** The working tree has changed, or may have. */
  invalidate(): void {
    this.generation++;
  }

  check(params: CheckParams): CheckReport | Promise<CheckReport> {
    if (params.fresh || params.strict) return this.compute(params);
    const running = this.running.size > 0 ? this.running.get(this.keyOf(params)) : undefined;
    const answer = (): CheckReport | Promise<CheckReport> => this.reusable(params) ?? this.compute(params);
    // The work in flight may be on this very verdict, or on a fuller one than that which is ready.
    return running ? (this.reusable(params, { whole: true }) ?? running.then(answer, answer)) : answer();
  }

  /** A whole verdict if one is ready, and else one that waits only for what can block. */
  hook(params: CheckParams): CheckReport | Promise<CheckReport> {
    const ready = params.fresh || params.strict ? undefined : this.reusable(params, { whole: true });
    return ready ?? this.untilSteady(params, () => this.engine.call('hook-verdict', params));
  }

  /** Works out the verdict on the ordinary index in the background. */
  prepare(priority: Priority): Promise<CheckReport> {
    return this.compute({ fresh: true }, priority);
  }

  /** The outcome for the ordinary index, if nothing is known to have changed its status. */
  current(): Outcome | undefined {
    const outcome = this.ready.get(this.keyOf({}));
    return outcome && (outcome.generation === this.generation || !restsOnWorktree(outcome)) ? outcome : undefined;
  }

  /** Settles when the work in flight has. */
  idle(): Promise<unknown> {
    return Promise.allSettled(this.running.values());
  }

  /** A lost event may cost a drift warning. Whatever could block is revalidated through git instead. */
  private reusable(params: CheckParams, { whole = false } = {}): CheckReport | undefined {
    const { verdict, generation } = this.ready.get(this.keyOf(params)) ?? {};
    const holds = this.isWatched && generation === this.generation && !verdict?.restsOnCure;
    if (!verdict || !holds || (whole && verdict.isPartial)) return undefined;
    trace('the verdict was ready');
    return verdict.report;
  }

  /** Asks again if the index or HEAD moved while git looked at them. */
  private async untilSteady(
    { index }: CheckParams,
    ask: (revision: string) => Promise<ResultOf<'verdict'>>,
  ): Promise<CheckReport> {
    for (let attempt = 1; ; attempt++) {
      const revision = this.stamps.revision(index);
      const verdict = await ask(revision);
      if (verdict.revision === revision || attempt === MAX_ATTEMPTS) return verdict.report;
    }
  }

  private compute(params: CheckParams, priority: Priority = 'caller'): Promise<CheckReport> {
    return this.untilSteady(params, (revision) => {
      // The revision was read first: if it is the same after git has looked, then git saw what the key names.
      const key = this.keyOf(params);
      const { generation } = this;
      const work = this.engine.call('verdict', params, priority).then(
        (verdict) => {
          if (verdict.revision === revision) this.keep(key, generation, statusOf(verdict.report), verdict);
          return verdict;
        },
        (error: unknown) => {
          if (codeOf(error) !== 'superseded') this.keep(key, generation, failedStatus(messageOf(error)));
          throw error;
        },
      );
      this.running.set(key, work);
      return work.finally(() => this.running.get(key) === work && this.running.delete(key));
    });
  }

  private keep(key: string, generation: number, status: Status, verdict?: Verdict): void {
    const partialRuns = verdict?.isPartial ? (this.ready.get(key)?.partialRuns ?? 0) + 1 : 0;
    this.ready.delete(key);
    this.ready.set(key, { verdict, status, at: Date.now(), partialRuns, generation });
    for (const oldest of this.ready.keys()) if (this.ready.size > KEPT_VERDICTS) this.ready.delete(oldest);
    this.onOutcome();
  }

  private keyOf({ index, parents = [], strict = false, types = true }: CheckParams): string {
    const stamp = this.stamps.of(index);
    return parents.length === 0 && !strict && types ? stamp : `${stamp}\0${parents.join()}\0${strict}\0${types}`;
  }
}

/** With nothing staged or with conflicts, no edit changes the status, so an edit costs the daemon nothing. */
export function restsOnWorktree({ status }: Outcome): boolean {
  return status.state !== 'clean' && status.state !== 'conflicts';
}
