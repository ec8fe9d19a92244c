import type { FactStore, StoredFacts } from '../../store/fact-store.ts';
import type { FactSource, FileFacts } from '../graph/view.ts';
import { readingOf } from '../languages/index.ts';
import type { Declaration } from '../languages/language.ts';
import { MAX_BLOB_BYTES, type BlobSource } from '../repo/blobs.ts';
import { blobOf, isFile } from '../repo/entry.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { ABSENT_REASON } from './absent.ts';
import { MAX_THREADS, parserPool, type Parsed } from './parser-pool.ts';
import { unreadable } from './unreadable.ts';

export interface Progress {
  task: string;
  done: number;
  total: number;
}

const BATCH_FILES = 64;
/** A transaction costs about as much as this many rows. */
const ROWS_A_WRITE = 1000;
const FILES_WORTH_A_THREAD = 400;
/** How many blobs beyond twice the current snapshot's may stay in memory. */
const SPARE_BLOBS = 2000;

interface Wanted {
  key: string;
  path: string;
  blob: string;
}

class LoadedFacts implements FileFacts {
  readonly summary: object | string;
  private decoded: string | readonly Declaration[];

  constructor(stored: StoredFacts) {
    this.summary = JSON.parse(stored.summary) as object | string;
    this.decoded = stored.declarations;
  }

  get declarations(): readonly Declaration[] {
    if (typeof this.decoded === 'string') this.decoded = JSON.parse(this.decoded) as Declaration[];
    return this.decoded;
  }
}

const ABSENT = new LoadedFacts(unreadable(ABSENT_REASON));
const TOO_LARGE = unreadable(`it is larger than ${MAX_BLOB_BYTES / 2 ** 20} MB`);

/** Facts by blob: from memory, else from the store, else parsed and stored. */
export class FactCache implements FactSource {
  onProgress: ((progress: Progress) => void) | undefined;
  /** Whether a blob went unread that another try might read, as in a partial clone. */
  hasMissed = false;
  private unsaved: [string, StoredFacts][] = [];
  private loaded = new Map<string, LoadedFacts>();
  private sweepAt = 0;

  constructor(
    private readonly blobs: BlobSource,
    private readonly store: FactStore,
  ) {}

  get(snapshot: Snapshot, path: string): FileFacts | undefined {
    const key = keyOf(snapshot, path);
    if (!key) return undefined;
    const facts = this.loaded.get(key);
    if (!facts) throw new Error(`the facts of ${path} were not loaded`);
    return facts;
  }

  async load(snapshot: Snapshot, paths: Iterable<string>): Promise<void> {
    const wanted = new Map<string, Wanted>();
    for (const path of paths) {
      const key = keyOf(snapshot, path);
      // An absent blob may have been fetched since.
      if (!key || (this.loaded.get(key) ?? ABSENT) !== ABSENT) continue;
      const stored = this.store.get(key);
      if (stored) this.loaded.set(key, new LoadedFacts(stored));
      else wanted.set(key, { key, path, blob: blobOf(snapshot.get(path) ?? '') });
    }
    if (wanted.size > 0) await this.parseAll([...wanted.values()]);
  }

  keepOnly(snapshot: Snapshot): void {
    if (this.loaded.size <= this.sweepAt) return;
    const kept = new Map<string, LoadedFacts>();
    for (const path of snapshot.paths()) {
      const key = keyOf(snapshot, path) ?? '';
      const facts = this.loaded.get(key);
      if (facts) kept.set(key, facts);
    }
    if (this.sweepAt > 0) this.loaded = kept;
    this.sweepAt = 2 * kept.size + SPARE_BLOBS;
  }

  /** The files of a loaded snapshot whose blobs this clone lacks. */
  absentIn(snapshot: Snapshot): string[] {
    return this.hasMissed
      ? snapshot.paths().filter((path) => this.loaded.get(keyOf(snapshot, path) ?? '') === ABSENT)
      : [];
  }

  private async parseAll(wanted: Wanted[]): Promise<void> {
    const threads = Math.min(MAX_THREADS, Math.ceil(wanted.length / FILES_WORTH_A_THREAD));
    let next = 0;
    let done = 0;
    const lane = async (): Promise<void> => {
      while (next < wanted.length) {
        const batch = wanted.slice(next, (next += BATCH_FILES));
        await this.parseBatch(batch, threads);
        this.onProgress?.({ task: 'Indexing', done: (done += batch.length), total: wanted.length });
      }
    };
    // Three lanes a thread: one batch is parsed while others are read and stored.
    await Promise.all(Array.from({ length: 3 * threads }, lane));
    this.store.put(this.unsaved.splice(0));
  }

  private async parseBatch(batch: Wanted[], threads: number): Promise<void> {
    const read = await Promise.all(batch.map(async (item) => ({ ...item, content: await this.blobs.read(item.blob) })));
    const jobs = read.flatMap(({ path, content }) => (typeof content === 'string' ? [] : [{ path, content }]));
    const parsed = jobs.length > 0 ? await parserPool.parse(jobs, threads) : [];
    for (const { key, content } of read) {
      const facts: Parsed | undefined =
        content === 'absent' ? undefined : content === 'too large' ? TOO_LARGE : parsed.shift();
      this.loaded.set(key, facts ? new LoadedFacts(facts) : ABSENT);
      if (!facts || facts.isGivenUp) this.hasMissed = true;
      else this.unsaved.push([key, facts]);
    }
    if (this.unsaved.length >= ROWS_A_WRITE) this.store.put(this.unsaved.splice(0));
  }
}

function keyOf(snapshot: Snapshot, path: string): string | undefined {
  const entry = snapshot.get(path);
  const reading = entry && isFile(entry) ? readingOf(path) : undefined;
  return entry && reading && `${reading.dialect}:${blobOf(entry)}`;
}
