import type { FactStore, StoredFacts } from '../../store/fact-store.ts';
import { compareText } from '../collections.ts';
import type { FactSource, FileFacts } from '../graph/view.ts';
import { readingOf } from '../languages/index.ts';
import type { Declaration } from '../languages/language.ts';
import { MAX_BLOB_BYTES, type BlobSource } from '../repo/blobs.ts';
import { blobOf, isFile, type Entry } from '../repo/entry.ts';
import type { Edits, Snapshot } from '../repo/snapshot.ts';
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
const FILES_OF_A_LARGE_TREE = 2000;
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
    const key = keyOf(path, snapshot.get(path));
    if (!key) return undefined;
    const facts = this.loaded.get(key);
    if (!facts) throw new Error(`the facts of ${path} were not loaded`);
    return facts;
  }

  async load(snapshot: Snapshot, paths: Iterable<string>): Promise<void> {
    const wanted = this.loadStored(Array.from(paths, (path) => [path, snapshot.get(path)]));
    if (wanted.length > 0) await this.parseAll(wanted, MAX_THREADS, false);
  }

  /** Loads many versions of some files, given oldest first. Those of one file are parsed in a row, which is quicker. */
  async loadVersions(versions: Edits): Promise<void> {
    const wanted = this.loadStored(versions).toSorted((a, b) => compareText(a.path, b.path));
    // The caller works meanwhile and needs a core, unless it has to wait for a whole tree.
    const isTree = new Set(wanted.map(({ path }) => path)).size >= FILES_OF_A_LARGE_TREE;
    if (wanted.length > 0) await this.parseAll(wanted, isTree ? MAX_THREADS : Math.max(1, MAX_THREADS - 1), true);
  }

  keepOnly(snapshot: Snapshot): void {
    if (this.loaded.size <= this.sweepAt) return;
    const kept = new Map<string, LoadedFacts>();
    for (const [path, entry] of snapshot.entries()) {
      const key = keyOf(path, entry) ?? '';
      const facts = this.loaded.get(key);
      if (facts) kept.set(key, facts);
    }
    if (this.sweepAt > 0) this.loaded = kept;
    this.sweepAt = 2 * kept.size + SPARE_BLOBS;
  }

  /** The files of a loaded snapshot whose blobs this clone lacks. */
  absentIn(snapshot: Snapshot): string[] {
    return this.hasMissed
      ? snapshot.paths().filter((path) => this.loaded.get(keyOf(path, snapshot.get(path)) ?? '') === ABSENT)
      : [];
  }

  /** Returns what neither the memory nor the store has. */
  private loadStored(files: Edits): Wanted[] {
    const wanted = new Map<string, Wanted>();
    for (const [path, entry = ''] of files) {
      const key = keyOf(path, entry);
      // An absent blob may have been fetched since.
      if (!key || (this.loaded.get(key) ?? ABSENT) !== ABSENT) continue;
      const stored = this.store.get(key);
      if (stored) this.loaded.set(key, new LoadedFacts(stored));
      else wanted.set(key, { key, path, blob: blobOf(entry) });
    }
    return [...wanted.values()];
  }

  private async parseAll(wanted: Wanted[], maxThreads: number, isOfSeries: boolean): Promise<void> {
    const threads = Math.min(maxThreads, Math.ceil(wanted.length / FILES_WORTH_A_THREAD));
    let next = 0;
    let done = 0;
    const lane = async (): Promise<void> => {
      while (next < wanted.length) {
        const batch = wanted.slice(next, (next += BATCH_FILES));
        await this.parseBatch(batch, threads, isOfSeries);
        this.onProgress?.({ task: 'Indexing', done: (done += batch.length), total: wanted.length });
      }
    };
    // Three lanes a thread: one batch is parsed while others are read and stored.
    await Promise.all(Array.from({ length: 3 * threads }, lane));
    this.store.put(this.unsaved.splice(0));
  }

  private async parseBatch(batch: Wanted[], threads: number, isOfSeries: boolean): Promise<void> {
    const read = await Promise.all(batch.map(async (item) => ({ ...item, content: await this.blobs.read(item.blob) })));
    const jobs = read.flatMap(({ path, content }) =>
      typeof content === 'string' ? [] : [{ path, content, isOfSeries }],
    );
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

function keyOf(path: string, entry: Entry | undefined): string | undefined {
  const reading = entry && isFile(entry) ? readingOf(path) : undefined;
  return entry && reading && `${reading.dialect}:${blobOf(entry)}`;
}
