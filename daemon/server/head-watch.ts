import { codeOf } from '../../common/errors.ts';
import type { Priority } from '../../common/protocol/methods.ts';
import { statusWithHead, type BrokenHead } from '../../common/reports/broken-head.ts';
import type { Status } from '../../common/reports/status.ts';
import type { Stamps } from '../repo/stamp.ts';
import { Debounce } from './debounce.ts';
import type { EngineProxy } from './engine-proxy.ts';

/** A rebase or a script moves HEAD many times in a row, and only the last one matters. */
const QUIET_MS = 150;

/** Knows ahead whether HEAD itself is broken and unpushed. Each HEAD is judged once, and no hook waits for that. */
export class HeadWatch {
  private readonly timer = new Debounce(() => void this.judge('status'), Infinity);
  private readonly listeners = new Set<() => void>();
  private known?: { head: string; remotes: string; verdict: BrokenHead | null };
  private isJudging = false;
  private isStopped = false;

  constructor(
    private readonly engine: Pick<EngineProxy, 'call'>,
    private readonly stamps: Stamps,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Null also while the verdict is not ready. For a whole HEAD it reads nothing. */
  get broken(): BrokenHead | null {
    return this.known?.verdict && this.isCurrent() ? this.known.verdict : null;
  }

  /** A push raises no event, so each reading of the status is a reason to look again. */
  addTo(status: Status): Status {
    this.review();
    return statusWithHead(status, this.broken);
  }

  /** HEAD or a remote-tracking branch may have moved. */
  review(): void {
    this.timer.atMost(QUIET_MS);
  }

  /** For a caller who has asked to wait. */
  settle(): Promise<void> {
    return this.judge('caller');
  }

  stop(): void {
    this.isStopped = true;
  }

  /** Calls `listener` when a verdict has come or gone, until the returned function is called. */
  listen(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Remotes matter only to a HEAD that was found broken, and so a fetch costs a whole one nothing. */
  private isCurrent(): boolean {
    const { known, stamps } = this;
    return known?.head === stamps.ofHead() && (!known.verdict || known.remotes === stamps.ofRemotes());
  }

  private async judge(priority: Priority): Promise<void> {
    if (this.isStopped || this.isCurrent()) return;
    if (this.isJudging && priority !== 'caller') return this.review();
    // The stamps come first, so that whatever moves meanwhile outdates the verdict.
    const [head, remotes] = [this.stamps.ofHead(), this.stamps.ofRemotes()];
    let verdict: BrokenHead | null = null;
    this.isJudging = true;
    try {
      verdict = await this.engine.call('head-verdict', {}, priority);
    } catch (error) {
      if (codeOf(error) === 'superseded') return this.review();
      this.onFailure(error);
    } finally {
      this.isJudging = false;
    }
    const isNews = verdict !== null || Boolean(this.known?.verdict);
    this.known = { head, remotes, verdict };
    if (isNews) for (const listener of this.listeners) listener();
  }
}
