import type { Verdict } from '../check/checker.ts';
import type { CheckParams } from '../params.ts';
import type { CheckReport } from '../report/report.ts';
import { Serial } from '../serial.ts';
import type { EngineProxy } from './engine-proxy.ts';
import type { Stamps } from './stamp.ts';

const KEPT_VERDICTS = 8;

/** Verdicts that are ready, and the rules for when one may be given out again. */
export class Verdicts {
  private readonly ready = new Map<string, Verdict>();
  private readonly serial = new Serial();
  private generation = 0;
  private isWatched = false;

  constructor(
    private readonly engine: EngineProxy,
    private readonly stamps: Stamps,
  ) {}

  /** The working tree has changed, or the watcher has started or failed. */
  invalidate(isWatched = this.isWatched): void {
    this.isWatched = isWatched;
    this.generation++;
    this.ready.clear();
  }

  check(params: CheckParams): CheckReport | Promise<CheckReport> {
    // By its turn, the request before may have worked out this very verdict.
    return this.reusable(params) ?? this.serial.run(async () => this.reusable(params) ?? this.compute(params));
  }

  /** Works out the verdict for the ordinary index, unless it is known. */
  prepare(): Promise<unknown> {
    return this.serial.run(async () => this.ready.has(this.keyOf({})) || this.compute({}));
  }

  /** A lost event may cost a drift warning. Whatever could block is revalidated through git instead. */
  private reusable(params: CheckParams): CheckReport | undefined {
    if (params.fresh || params.strict || !this.isWatched) return undefined;
    const verdict = this.ready.get(this.keyOf(params));
    return verdict && !verdict.restsOnCure ? verdict.report : undefined;
  }

  private async compute(params: CheckParams): Promise<CheckReport> {
    const key = this.keyOf(params);
    const { generation } = this;
    const verdict = (await this.engine.call('verdict', params)) as Verdict;
    // If anything moved meanwhile, nobody knows which state git saw.
    if (generation === this.generation && key === this.keyOf(params)) {
      if (this.ready.size >= KEPT_VERDICTS) this.ready.clear();
      this.ready.set(key, verdict);
    }
    return verdict.report;
  }

  private keyOf({ index, parents = [], strict = false, types = true }: CheckParams): string {
    return `${this.stamps.of(index)}\0${parents.join()}\0${strict}\0${types}`;
  }
}
