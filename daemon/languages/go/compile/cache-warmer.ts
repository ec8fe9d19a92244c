import type { CompilerContext } from '../../../graph/language.ts';
import { compile } from './listing.ts';
import { Overlay } from './overlay.ts';
import type { Toolchain } from './toolchain.ts';
import type { Batch } from './units.ts';

const LONGEST_MS = 10 * 60 * 1000;

/**
 * Repeats a run that ran out of time, in the background and to its end. Go caches whole packages only, so a dependency
 * that takes longer than the budget would otherwise be begun anew by every commit, and never finished.
 */
export class CacheWarmer {
  /** Not shared with the compiler, which rewrites its overlay for the next check while this run still reads. */
  private readonly overlay: Overlay;
  private running?: { ended: Promise<void>; stopping: AbortController };

  constructor(context: CompilerContext) {
    this.overlay = new Overlay(context);
  }

  /** Does nothing while an earlier run goes on. */
  start(toolchain: Toolchain, batch: Batch): void {
    if (this.running) return;
    const stopping = new AbortController();
    const limit = setTimeout(() => stopping.abort(), LONGEST_MS).unref();
    const ended = this.run(toolchain, batch, stopping.signal)
      // Nobody waits for the result, and the next check meets the same failure and reports it.
      .catch(() => {})
      .finally(() => {
        clearTimeout(limit);
        this.running = undefined;
      });
    this.running = { ended, stopping };
  }

  async stop(): Promise<void> {
    this.running?.stopping.abort();
    await this.running?.ended;
  }

  private async run(toolchain: Toolchain, batch: Batch, signal: AbortSignal): Promise<void> {
    try {
      const stage = await this.overlay.prepare(batch, true);
      if (typeof stage !== 'string') await compile({ ...toolchain, isInBackground: true }, batch, stage, signal);
    } finally {
      this.overlay.close();
    }
  }
}
