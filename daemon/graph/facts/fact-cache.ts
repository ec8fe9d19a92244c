import type { FactStore, StoredFacts } from '../../../store/fact-store.ts';
import type { FactSource, FileFacts } from '../view.ts';
import { readingOf } from '../../engine/languages.ts';
import type { Declaration } from '../language.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import { blobOf, isFile, type Entry } from '../../../common/git/entry.ts';
import type { Edits, Snapshot } from '../../repo/snapshot.ts';
import { ABSENT_REASON } from './absent.ts';
import { FactMaker, type Wanted } from './fact-maker.ts';
import { MAX_THREADS } from './parser-pool.ts';
import { unreadable } from './unreadable.ts';

export interface Progress {
  task: string;
  done: number;
  total: number;
}

const FILES_OF_A_LARGE_TREE = 2000;
/** How many blobs beyond twice the current snapshot's may stay in memory. */
const SPARE_BLOBS = 2000;
const LATEST_PATHS = 4096;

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

/** Facts by blob: from memory, else from the store, else parsed and stored. */
export class FactCache implements FactSource {
  onProgress: ((progress: Progress) => void) | undefined;
  /** Whether a blob went unread that another try might read, as in a partial clone. */
  hasMissed = false;
  private readonly maker: FactMaker;
  private loaded = new Map<string, LoadedFacts>();
  private sweepAt = 0;
  /** What `loadVersions` parsed since the last sweep. The newest of it is yet to be used. */
  private readonly readAhead: string[] = [];
  /** The last answer for each path, since working out a key costs far more than a look-up. */
  private readonly latest = new Map<string, { entry: Entry; facts: LoadedFacts }>();

  constructor(
    blobs: BlobSource,
    private readonly store: FactStore,
  ) {
    this.maker = new FactMaker(blobs, store);
  }

  get(snapshot: Snapshot, path: string): FileFacts | undefined {
    const entry = snapshot.get(path);
    if (!entry) return undefined;
    const latest = this.latest.get(path);
    if (latest?.entry === entry) return latest.facts;
    const key = keyOf(path, entry);
    if (!key) return undefined;
    const facts = this.loaded.get(key);
    if (!facts) throw new Error(`the facts of ${path} were not loaded`);
    if (this.latest.size >= LATEST_PATHS) this.latest.clear();
    if (facts !== ABSENT) this.latest.set(path, { entry, facts });
    return facts;
  }

  async load(snapshot: Snapshot, paths: Iterable<string>): Promise<void> {
    const wanted = this.loadStored(Array.from(paths, (path) => [path, snapshot.get(path)]));
    if (wanted.length > 0) await this.parseAll(wanted, MAX_THREADS);
  }

  /** Loads the facts of files that later snapshots will hold, given oldest first. */
  async loadVersions(versions: Edits): Promise<void> {
    const wanted = this.loadStored(versions);
    for (const { key } of wanted) this.readAhead.push(key);
    // The caller works meanwhile and needs a core, unless it has to wait for a whole tree.
    const isTree = new Set(wanted.map(({ path }) => path)).size >= FILES_OF_A_LARGE_TREE;
    if (wanted.length > 0) await this.parseAll(wanted, isTree ? MAX_THREADS : Math.max(1, MAX_THREADS - 1));
  }

  keepOnly(snapshot: Snapshot): void {
    if (this.loaded.size <= this.sweepAt) return;
    const kept = new Map<string, LoadedFacts>();
    const keep = (key = ''): void => {
      const facts = this.loaded.get(key);
      if (facts) kept.set(key, facts);
    };
    for (const [path, entry] of snapshot.entries()) keep(keyOf(path, entry));
    const spare = kept.size + SPARE_BLOBS;
    for (const key of this.readAhead.splice(0).slice(-SPARE_BLOBS)) keep(key);
    if (this.sweepAt > 0) this.loaded = kept;
    this.sweepAt = kept.size + spare;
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

  private async parseAll(wanted: Wanted[], maxThreads: number): Promise<void> {
    await this.maker.make(wanted, {
      maxThreads,
      onFacts: (key, facts) => {
        this.loaded.set(key, facts ? new LoadedFacts(facts) : ABSENT);
        if (!facts || facts.isGivenUp) this.hasMissed = true;
      },
      onBatch: (done) => this.onProgress?.({ task: 'Indexing', done, total: wanted.length }),
    });
  }
}

function keyOf(path: string, entry: Entry | undefined): string | undefined {
  const reading = entry && isFile(entry) ? readingOf(path) : undefined;
  return entry && reading && `${reading.dialect}:${blobOf(entry)}`;
}
