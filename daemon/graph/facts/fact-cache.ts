import { remember } from '../../../common/collections.ts';
import { blobOf, isFile, type Entry } from '../../../common/git/entry.ts';
import type { Progress } from '../../../common/protocol/messages.ts';
import { TextMemory } from '../../../common/text-memory.ts';
import { traced } from '../../../common/trace.ts';
import type { FactStore } from '../../../store/fact-store.ts';
import type { Edits, Snapshot } from '../../repo/snapshot.ts';
import type { FileFacts, FactSource } from '../language-view.ts';
import type { Reader } from '../language.ts';
import type { Languages } from '../languages.ts';
import { NotLoaded } from '../on-demand.ts';
import { ABSENT_REASON } from './absent.ts';
import { FactMaker, type Order, type Wanted } from './fact-maker.ts';
import { decodeSummary, LoadedFacts } from './loaded-facts.ts';
import type { Parsed } from './parser-pool.ts';
import { unreadable } from './unreadable.ts';

/** How many blobs beyond twice the current snapshot's may stay in memory. */
const SPARE_BLOBS = 2000;
/** How much spare JSON may stay, in characters. One lockfile or generated file can weigh as much as a hundred others. */
const SPARE_LENGTH = 24 * 1024 * 1024;
/** In characters. It holds the summaries of the files that a project is working on. */
const SHARED_SUMMARIES_LENGTH = 4 * 1024 * 1024;

interface Answer {
  entry: Entry;
  facts: LoadedFacts;
}

const ABSENT = new LoadedFacts(unreadable(ABSENT_REASON), decodeSummary, 'absent');

/** Facts by blob: from memory, else from the store, else parsed and stored. */
export class FactCache implements FactSource {
  onProgress: ((progress: Progress) => void) | undefined;
  /** Whether a blob went unread that another try might read, as in a partial clone. */
  hasMissed = false;
  private loaded = new Map<string, LoadedFacts>();
  private length = 0;
  private mayBeBrief = false;
  /** These are never brief again, or a check that drops them on its way would ask for them for ever. */
  private readonly neededWhole = new Set<string>();
  private decode = decodeSummary;
  private sweepAt?: { blobs: number; length: number };
  /** Each reader's last answer for each path, since working out a key costs far more than a look-up. */
  private readonly latest = new Map<Reader, Map<string, Answer>>();

  constructor(
    private readonly languages: Languages,
    private readonly maker: FactMaker,
    private readonly store: FactStore,
  ) {}

  /** Facts may be brief from now on, so declarations must be asked for only within a check. */
  allowBrief(): void {
    this.mayBeBrief = true;
  }

  /** Undoes `allowBrief`. True if that dropped what was loaded, so that a new graph is needed. */
  requireWhole(): boolean {
    if (!this.mayBeBrief) return false;
    this.mayBeBrief = false;
    this.loaded.clear();
    this.length = 0;
    this.latest.clear();
    return true;
  }

  /** Prepares for many versions of each file. Equal summaries share one object, which shows that an edit moved nothing. */
  expectHistory(): void {
    const summaries = new TextMemory(SHARED_SUMMARIES_LENGTH, decodeSummary, { copiesTexts: false });
    this.decode = (json) => summaries.of(json);
    this.allowBrief();
  }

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
    if (wanted.length > 0) await this.parseAll(wanted, { signal });
  }

  async complete(snapshot: Snapshot, paths: readonly string[], signal?: AbortSignal): Promise<boolean> {
    if (!this.mayBeBrief) return false;
    const brief = paths.filter((path) => {
      const own = this.wantedOf(path, snapshot.get(path)).filter(({ key }) => this.loaded.get(key)?.isBrief);
      for (const { key } of own) this.neededWhole.add(key);
      return own.length > 0;
    });
    if (brief.length === 0) return false;
    await this.load(snapshot, brief, signal);
    return true;
  }

  /** Has the store hold the facts of files that later snapshots will have, so that they take no memory until then. */
  async storeVersions(versions: Edits): Promise<void> {
    const wanted = new Map<string, Wanted>();
    for (const [path, entry] of versions)
      for (const item of this.wantedOf(path, entry))
        if (!this.loaded.has(item.key) && !this.store.has(item.key)) wanted.set(item.key, item);
    if (wanted.size === 0 || this.store.problem !== undefined) return;
    await this.parseAll([...wanted.values()], { isAhead: true });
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
    // An absent blob may have been fetched since.
    const willDo = ({ mayBeBrief }: Wanted, facts: LoadedFacts | undefined): boolean =>
      facts !== undefined && facts !== ABSENT && (mayBeBrief === true || !facts.isBrief);
    for (const [path, entry] of files) {
      for (const item of this.wantedOf(path, entry)) {
        if (willDo(item, this.loaded.get(item.key))) continue;
        const stored = this.store.get(item.key);
        const facts = stored && new LoadedFacts(stored, this.decode);
        if (facts && willDo(item, facts)) this.add(item.key, facts);
        else wanted.set(item.key, item);
      }
    }
    return [...wanted.values()];
  }

  private add(key: string, facts: LoadedFacts): void {
    // Whoever holds the brief facts of this blob, under any path, gets the declarations too.
    const known = this.loaded.get(key);
    if (known?.takeDeclarations(facts) !== true) this.loaded.set(key, facts);
    // The second parse failed, and its reason must take the place of the brief facts.
    if (known?.isBrief) this.latest.clear();
    this.length += facts.length;
  }

  /** One for each language that reads the file. */
  private wantedOf(path: string, entry: Entry | undefined): Wanted[] {
    if (!entry || !isFile(entry)) return [];
    return this.languages.readersOf(path).map(({ reader, dialect }) => {
      const key = keyOf(dialect, entry);
      const mayBeBrief = this.mayBeBrief && !this.neededWhole.has(key);
      return { key, path, blob: blobOf(entry), reader: reader.name, dialect, mayBeBrief };
    });
  }

  private parseAll(wanted: Wanted[], { signal, isAhead }: Pick<Order, 'signal' | 'isAhead'>): Promise<void> {
    const onFacts = (key: string, facts: Parsed | undefined): void => {
      // The store does not take what was given up on, and a second try would waste seconds.
      if (isAhead && !facts?.isGivenUp) return;
      this.add(key, facts ? new LoadedFacts(facts, this.decode, facts.isGivenUp && 'gave-up') : ABSENT);
      if (!facts || facts.isGivenUp) this.hasMissed = true;
    };
    const onBatch = (done: number): void => this.onProgress?.({ task: 'Indexing', done, total: wanted.length });
    const paths = wanted.map(({ path }) => path);
    return traced('parse', paths, () => this.maker.make(wanted, { onFacts, onBatch, signal, isAhead }));
  }
}

function keyOf(dialect: string, entry: Entry): string {
  return `${dialect}:${blobOf(entry)}`;
}
