import { remember } from '../../../common/collections.ts';
import { blobOf, isFile, type Entry } from '../../../common/git/entry.ts';
import type { Progress } from '../../../common/protocol/messages.ts';
import type { Unchecked } from '../../../common/reports/check.ts';
import { traced } from '../../../common/trace.ts';
import type { FactStore, StoredFacts } from '../../../store/fact-store.ts';
import type { Edits, Snapshot } from '../../repo/snapshot.ts';
import type { FileFacts, FactSource } from '../language-view.ts';
import type { Declaration, Reader } from '../language.ts';
import type { Languages } from '../languages.ts';
import { NotLoaded } from '../on-demand.ts';
import { ABSENT_REASON } from './absent.ts';
import { FactMaker, type Wanted } from './fact-maker.ts';
import type { Parsed } from './parser-pool.ts';
import { unreadable } from './unreadable.ts';

/** How many blobs beyond twice the current snapshot's may stay in memory. */
const SPARE_BLOBS = 2000;
/** How much spare JSON may stay, in characters. One lockfile or generated file can weigh as much as a hundred others. */
const SPARE_LENGTH = 24 * 1024 * 1024;
/** A walk through history judges one batch of versions while two more are loaded. */
const BATCHES_IN_USE = 3;

class LoadedFacts implements FileFacts {
  readonly length: number;
  private encodedSummary?: string;
  private decodedSummary: object | string = '';
  private decoded: string | readonly Declaration[];

  constructor(
    stored: StoredFacts,
    readonly obstacle?: Unchecked['kind'],
  ) {
    this.length = stored.summary.length + stored.declarations.length;
    this.encodedSummary = stored.summary;
    this.decoded = stored.declarations;
  }

  get summary(): object | string {
    if (this.encodedSummary !== undefined) {
      this.decodedSummary = JSON.parse(this.encodedSummary) as object | string;
      this.encodedSummary = undefined;
    }
    return this.decodedSummary;
  }

  get declarations(): readonly Declaration[] {
    if (typeof this.decoded === 'string') this.decoded = JSON.parse(this.decoded) as Declaration[];
    return this.decoded;
  }
}

interface Answer {
  entry: Entry;
  facts: LoadedFacts;
}

const ABSENT = new LoadedFacts(unreadable(ABSENT_REASON), 'absent');

/** Facts by blob: from memory, else from the store, else parsed and stored. */
export class FactCache implements FactSource {
  onProgress: ((progress: Progress) => void) | undefined;
  /** Whether a blob went unread that another try might read, as in a partial clone. */
  hasMissed = false;
  private loaded = new Map<string, LoadedFacts>();
  private length = 0;
  private sweepAt?: { blobs: number; length: number };
  /** The versions that were loaded for later snapshots, a list for each call. Only the newest lists are yet to be used. */
  private readAhead: string[][] = [];
  /** Each reader's last answer for each path, since working out a key costs far more than a look-up. */
  private readonly latest = new Map<Reader, Map<string, Answer>>();

  constructor(
    private readonly languages: Languages,
    private readonly maker: FactMaker,
    private readonly store: FactStore,
  ) {}

  get(snapshot: Snapshot, path: string, reader: Reader): FileFacts | undefined {
    const entry = snapshot.get(path);
    if (!entry) return undefined;
    const answers = remember(this.latest, reader, () => new Map<string, Answer>());
    const latest = answers.get(path);
    if (latest?.entry === entry) return latest.facts;
    const dialect = isFile(entry) && reader.dialectOf(path);
    if (!dialect) return undefined;
    const facts = this.loaded.get(keyOf(dialect, entry));
    if (!facts) throw new NotLoaded(path, { snapshot, path });
    if (facts !== ABSENT) answers.set(path, { entry, facts });
    return facts;
  }

  async load(snapshot: Snapshot, paths: Iterable<string>, signal?: AbortSignal): Promise<void> {
    const wanted = this.loadStored(Array.from(paths, (path) => [path, snapshot.get(path)]));
    if (wanted.length > 0) await this.parseAll(wanted, signal);
  }

  /** Loads the facts of files that later snapshots will hold, given oldest first. */
  async loadVersions(versions: Edits): Promise<void> {
    const wanted = this.loadStored(versions);
    this.readAhead = [...this.readAhead, wanted.map(({ key }) => key)].slice(-BATCHES_IN_USE);
    if (wanted.length > 0) await this.parseAll(wanted);
  }

  keepOnly(snapshots: readonly Snapshot[]): void {
    if (this.sweepAt && this.loaded.size <= this.sweepAt.blobs && this.length <= this.sweepAt.length) return;
    const kept = new Map<string, LoadedFacts>();
    let length = 0;
    const keep = (key: string): void => {
      const facts = this.loaded.get(key);
      if (!facts || kept.has(key)) return;
      kept.set(key, facts);
      length += facts.length;
    };
    for (const snapshot of snapshots)
      for (const [path, entry] of snapshot.entries()) for (const { key } of this.wantedOf(path, entry)) keep(key);
    const spare = { blobs: kept.size + SPARE_BLOBS, length: length + SPARE_LENGTH };
    for (const key of this.readAhead.flat()) keep(key);
    if (this.sweepAt) {
      [this.loaded, this.length] = [kept, length];
      this.latest.clear();
    }
    this.sweepAt = { blobs: kept.size + spare.blobs, length: length + spare.length };
  }

  /** The files of a loaded snapshot whose blobs this clone lacks. */
  absentIn(snapshot: Snapshot): string[] {
    return this.hasMissed
      ? snapshot
          .paths()
          .filter((path) => this.wantedOf(path, snapshot.get(path)).some(({ key }) => this.loaded.get(key) === ABSENT))
      : [];
  }

  /** Returns what neither the memory nor the store has. */
  private loadStored(files: Edits): Wanted[] {
    const wanted = new Map<string, Wanted>();
    for (const [path, entry] of files) {
      for (const item of this.wantedOf(path, entry)) {
        // An absent blob may have been fetched since.
        if ((this.loaded.get(item.key) ?? ABSENT) !== ABSENT) continue;
        const stored = this.store.get(item.key);
        if (stored) this.add(item.key, new LoadedFacts(stored));
        else wanted.set(item.key, item);
      }
    }
    return [...wanted.values()];
  }

  private add(key: string, facts: LoadedFacts): void {
    this.loaded.set(key, facts);
    this.length += facts.length;
  }

  /** One for each language that reads the file. */
  private wantedOf(path: string, entry: Entry | undefined): Wanted[] {
    if (!entry || !isFile(entry)) return [];
    return this.languages.readersOf(path).map(({ reader, dialect }) => ({
      key: keyOf(dialect, entry),
      path,
      blob: blobOf(entry),
      reader: reader.name,
      dialect,
    }));
  }

  private parseAll(wanted: Wanted[], signal?: AbortSignal): Promise<void> {
    const onFacts = (key: string, facts: Parsed | undefined): void => {
      this.add(key, facts ? new LoadedFacts(facts, facts.isGivenUp && 'gave-up') : ABSENT);
      if (!facts || facts.isGivenUp) this.hasMissed = true;
    };
    const onBatch = (done: number): void => this.onProgress?.({ task: 'Indexing', done, total: wanted.length });
    const paths = wanted.map(({ path }) => path);
    return traced('parse', paths, () => this.maker.make(wanted, { onFacts, onBatch, signal }));
  }
}

function keyOf(dialect: string, entry: Entry): string {
  return `${dialect}:${blobOf(entry)}`;
}
