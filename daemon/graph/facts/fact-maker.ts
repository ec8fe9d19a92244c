import type { RepoLocation } from '../../../common/git/run.ts';
import type { FactStore, StoredFacts } from '../../../store/fact-store.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import type { ParseJob } from './parse-jobs.ts';
import { MAX_THREADS, type Parsed, type ParserPool } from './parser-pool.ts';

export interface Wanted extends ParseJob {
  key: string;
  path: string;
  blob: string;
}

export interface Order {
  /** `facts` is undefined for a blob that this clone lacks. */
  onFacts: (key: string, facts: Parsed | undefined) => void;
  /** What was parsed before it aborts is kept. */
  signal?: AbortSignal;
  onBatch: (done: number) => void;
  /** Nobody waits for these yet. */
  isAhead?: boolean;
}

/** Several batches are in memory at once, and in a history each file of one may be a lockfile. */
const BATCH_FILES = 16;
/** A transaction costs about as much as this many rows. */
const ROWS_A_WRITE = 1000;
const FILES_WORTH_A_THREAD = 400;
/** One batch is parsed while others are read and stored. A thread that judges meanwhile feeds the parsers far less often. */
const LANES_A_THREAD = { waitedFor: 3, ahead: 12 };

/** Reads blobs, has them parsed, and stores their facts. */
export class FactMaker {
  private readonly unsaved: [string, StoredFacts][] = [];

  constructor(
    private readonly repo: RepoLocation,
    private readonly blobs: BlobSource,
    private readonly parsers: ParserPool,
    private readonly store: FactStore,
  ) {}

  async make(wanted: readonly Wanted[], order: Order): Promise<void> {
    const threads = Math.min(MAX_THREADS, Math.ceil(wanted.length / FILES_WORTH_A_THREAD));
    let next = 0;
    let done = 0;
    const lane = async (): Promise<void> => {
      while (next < wanted.length && !order.signal?.aborted) {
        const batch = wanted.slice(next, (next += BATCH_FILES));
        await this.makeBatch(batch, threads, order);
        order.onBatch((done += batch.length));
      }
    };
    const lanes = order.isAhead ? LANES_A_THREAD.ahead : LANES_A_THREAD.waitedFor;
    await Promise.all(Array.from({ length: lanes * threads }, lane));
    this.store.put(this.unsaved.splice(0));
    order.signal?.throwIfAborted();
  }

  private async makeBatch(batch: Wanted[], threads: number, { onFacts, isAhead }: Order): Promise<void> {
    // What is parsed ahead is history, so git has it. Other content may be known to this thread alone.
    const jobOf = async ({ reader, dialect, mayBeBrief, blob }: Wanted): Promise<ParseJob> => ({
      reader,
      dialect,
      mayBeBrief,
      content: isAhead ? { repo: this.repo, blob } : await this.blobs.read(blob),
    });
    const parsed = await this.parsers.parse(await Promise.all(batch.map(jobOf)), threads, isAhead);
    for (const [at, { key }] of batch.entries()) {
      const facts = parsed[at];
      onFacts(key, facts);
      if (facts && !facts.isGivenUp) this.unsaved.push([key, facts]);
    }
    if (this.unsaved.length >= ROWS_A_WRITE) this.store.put(this.unsaved.splice(0));
  }
}
