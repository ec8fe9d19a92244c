import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { StoredFacts } from '../../store/fact-store.ts';
import type { ParseJob } from './parser-thread.ts';

export const MAX_THREADS = Math.min(availableParallelism(), 6);
/** A thread that has parsed this much holds a large heap, and is replaced once it is idle. */
const RETIRE_AFTER_BYTES = 4 * 1024 * 1024;
const IDLE_MS = 1500;

class ParserThread {
  readonly waiting: { resolve: (facts: StoredFacts[]) => void; reject: (error: Error) => void }[] = [];
  parsedBytes = 0;
  private readonly worker = new Worker(new URL('./parser-thread.js', import.meta.url), {
    resourceLimits: { stackSizeMb: 8, maxYoungGenerationSizeMb: 96 },
  });

  constructor(onEnd: () => void) {
    let cause = new Error('a parser thread ended');
    this.worker.on('message', (facts: StoredFacts[]) => {
      this.waiting.shift()?.resolve(facts);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on('error', (error) => (cause = error));
    this.worker.on('exit', () => {
      onEnd();
      for (const batch of this.waiting.splice(0)) batch.reject(cause);
    });
  }

  parse(jobs: ParseJob[]): Promise<StoredFacts[]> {
    for (const job of jobs) this.parsedBytes += job.content?.length ?? 0;
    this.worker.ref();
    this.worker.postMessage(jobs);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  end(): void {
    void this.worker.terminate();
  }
}

/** Parses in worker threads: several for a large index, and one that stays warm. Idle threads keep no process alive. */
class ParserPool {
  private readonly threads = new Set<ParserThread>();
  private readonly warmPaths = new Map<string, string>();
  private idleTimer?: NodeJS.Timeout;

  /** A thread costs half a second to start, so the caller says how many its work is worth. */
  async parse(jobs: ParseJob[], threadsWorth = 1): Promise<StoredFacts[]> {
    clearTimeout(this.idleTimer);
    try {
      return await this.leastBusy(Math.min(threadsWorth, MAX_THREADS)).parse(jobs);
    } finally {
      clearTimeout(this.idleTimer);
      this.idleTimer = setTimeout(() => this.shrink(), IDLE_MS).unref();
    }
  }

  /** Has the parser for files like `path` loaded before it is needed. */
  keepWarm(language: string, path: string): void {
    if (this.warmPaths.has(language)) return;
    this.warmPaths.set(language, path);
    this.warmUp();
  }

  private warmUp(): void {
    const jobs = Array.from(this.warmPaths.values(), (path) => ({ path }));
    // A parser that cannot load is reported when a file needs it.
    if (jobs.length > 0) this.parse(jobs).catch(() => {});
  }

  private leastBusy(limit: number): ParserThread {
    const [best] = [...this.threads].toSorted((a, b) => a.waiting.length - b.waiting.length);
    if (best && (best.waiting.length === 0 || this.threads.size >= limit)) return best;
    const thread: ParserThread = new ParserThread(() => this.threads.delete(thread));
    this.threads.add(thread);
    return thread;
  }

  private shrink(): void {
    for (const thread of this.threads) {
      if (thread.waiting.length > 0 || (this.threads.size === 1 && thread.parsedBytes < RETIRE_AFTER_BYTES)) continue;
      this.threads.delete(thread);
      thread.end();
      if (this.threads.size === 0) return this.warmUp();
    }
  }
}

export const parserPool = new ParserPool();
