import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { codeOf } from '../../../common/errors.ts';
import type { StoredFacts } from '../../../store/fact-store.ts';
import type { ParseAnswer, ParseBatch, ParseJob } from './parse-jobs.ts';
import { unreadable } from './unreadable.ts';

export const MAX_THREADS = Math.min(availableParallelism(), 6);
/** A thread that has parsed this much holds a large heap, and is replaced once it is idle. */
const RETIRE_AFTER_BYTES = 4 * 1024 * 1024;
const IDLE_MS = 1500;
/** Some nestings take a parser exponential time. Real code needs about a tenth of this allowance. */
const ALLOWANCE = { ms: 4000, msPerMegabyte: 3000 };

export interface Parsed extends StoredFacts {
  /** It says more about this machine than about the blob, so it is not stored. */
  isGivenUp?: true;
}

/** A thread ended over one of its files. The message is what `unchecked` says of that file. */
class FileTooHard extends Error {}

/** A thread ended over a batch ahead of this one. */
class EarlierBatchFailed extends Error {}

let liveThreads = 0;

interface Batch {
  resolve: (facts: (StoredFacts | undefined)[]) => void;
  reject: (error: Error) => void;
}

class ParserThread {
  readonly waiting: Batch[] = [];
  parsedBytes = 0;
  private cause = new Error('a parser thread ended');
  private deadline?: NodeJS.Timeout;
  private readonly worker: Worker;

  constructor(
    script: string,
    private readonly onEnd: () => void,
  ) {
    this.worker = new Worker(script, { resourceLimits: { stackSizeMb: 8, maxYoungGenerationSizeMb: 96 } });
    liveThreads++;
    this.worker.on('message', (answer: ParseAnswer) => {
      clearTimeout(this.deadline);
      if (typeof answer === 'number') return this.timeBatch(answer);
      this.waiting.shift()?.resolve(answer);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on('error', (error) => {
      const isMemory = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
      this.cause = isMemory ? new FileTooHard('parsing it needs too much memory') : error;
    });
    this.worker.on('exit', () => {
      clearTimeout(this.deadline);
      onEnd();
      liveThreads--;
      this.waiting.shift()?.reject(this.cause);
      const ofOthers = this.cause instanceof FileTooHard ? new EarlierBatchFailed() : this.cause;
      for (const batch of this.waiting.splice(0)) batch.reject(ofOthers);
    });
  }

  parse(batch: ParseBatch): Promise<(StoredFacts | undefined)[]> {
    this.worker.ref();
    this.worker.postMessage(batch);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  end(): void {
    this.onEnd();
    void this.worker.terminate();
  }

  private timeBatch(bytes: number): void {
    this.parsedBytes += bytes;
    const start = process.cpuUsage();
    const allowed = ALLOWANCE.ms + (ALLOWANCE.msPerMegabyte * bytes) / 2 ** 20;
    // Only this thread's share of processor time counts, so that a busy or sleeping machine fails no file.
    const look = (): void => {
      const left = allowed - process.cpuUsage(start).user / 1000 / liveThreads;
      if (left > 0) this.deadline = setTimeout(look, Math.max(left, 100)).unref();
      else {
        this.cause = new FileTooHard('parsing it takes too long');
        this.end();
      }
    };
    this.deadline = setTimeout(look, allowed).unref();
  }
}

/** One file at a time in a thread that does nothing else, so that the blame is certain. */
async function parseSingly(script: string, jobs: ParseJob[]): Promise<(Parsed | undefined)[]> {
  const results: (Parsed | undefined)[] = [];
  let thread: ParserThread | undefined;
  try {
    for (const job of jobs) {
      thread ??= new ParserThread(script, () => {});
      try {
        results.push(...(await thread.parse({ jobs: [job], isMoreComing: false })));
      } catch (error) {
        if (!(error instanceof FileTooHard)) throw error;
        results.push({ ...unreadable(error.message), isGivenUp: true });
        thread = undefined;
      }
    }
    return results;
  } finally {
    thread?.end();
  }
}

/** Parses in worker threads: several for a large index, and one that stays warm. Idle threads keep no process alive. */
export class ParserPool {
  private readonly threads = new Set<ParserThread>();
  private readonly warmJobs = new Map<string, ParseJob>();
  private idleTimer?: NodeJS.Timeout;
  private holders = 0;
  private batchesAhead = 0;

  /** `script` is the threads' entry, which knows the languages. */
  constructor(private readonly script: string) {}

  /** A thread is slow to start and to warm up, so the caller says how many its work is worth. */
  async parse(jobs: ParseJob[], threadsWorth = 1, isAhead = false): Promise<(Parsed | undefined)[]> {
    clearTimeout(this.idleTimer);
    const worth = Math.min(threadsWorth, MAX_THREADS);
    // Work ahead leaves a core to the judging. When the judging waits, that core spares it the queue of such work.
    const forAhead = Math.max(1, Math.min(MAX_THREADS, availableParallelism() - 1));
    const limit = isAhead ? Math.min(worth, forAhead) : this.batchesAhead > 0 ? forAhead + 1 : worth;
    if (isAhead) this.batchesAhead++;
    try {
      return await this.leastBusy(limit).parse({ jobs, isMoreComing: this.holders > 0 });
    } catch (error) {
      if (error instanceof EarlierBatchFailed) return await this.parse(jobs, threadsWorth, isAhead);
      if (!(error instanceof FileTooHard)) throw error;
      return await parseSingly(this.script, jobs);
    } finally {
      if (isAhead) this.batchesAhead--;
      this.shrinkLater();
    }
  }

  /** Ends no idle thread during `work`. A new one needs seconds of processor time to become as quick as the old. */
  async keepingThreads<T>(work: () => Promise<T>): Promise<T> {
    this.holders++;
    try {
      return await work();
    } finally {
      this.holders--;
      this.shrinkLater();
    }
  }

  /** Gets a thread ready for the files of the repository at `root`. */
  startThread(root: string): void {
    if (this.threads.size > 0) return;
    // A thread that cannot start is reported when a file needs it.
    this.leastBusy(1)
      .parse({ jobs: [], isMoreComing: false, expectedRoot: root })
      .catch(() => {});
  }

  /** Has a parser loaded before it is needed. */
  keepWarm(job: ParseJob): void {
    if (this.warmJobs.has(job.reader)) return;
    this.warmJobs.set(job.reader, job);
    this.warmUp();
  }

  private warmUp(): void {
    const jobs = [...this.warmJobs.values()];
    // A parser that cannot load is reported when a file needs it.
    if (jobs.length > 0) this.parse(jobs).catch(() => {});
  }

  private leastBusy(limit: number): ParserThread {
    const [best] = [...this.threads].slice(0, limit).toSorted((a, b) => a.waiting.length - b.waiting.length);
    if (best && (best.waiting.length === 0 || this.threads.size >= limit)) return best;
    const thread: ParserThread = new ParserThread(this.script, () => this.threads.delete(thread));
    this.threads.add(thread);
    return thread;
  }

  private shrinkLater(): void {
    clearTimeout(this.idleTimer);
    if (this.holders === 0) this.idleTimer = setTimeout(() => this.shrink(), IDLE_MS).unref();
  }

  private shrink(): void {
    for (const thread of this.threads) {
      if (thread.waiting.length > 0 || (this.threads.size === 1 && thread.parsedBytes < RETIRE_AFTER_BYTES)) continue;
      thread.end();
      if (this.threads.size === 0) return this.warmUp();
    }
  }
}
