import { groupBy, unique } from '../../common/collections.ts';
import { isFile } from '../../common/git/entry.ts';
import { traced } from '../../common/trace.ts';
import type { BlobSource } from '../repo/blobs.ts';
import { Snapshot } from '../repo/snapshot.ts';
import { Change } from './change.ts';
import type { FactSource } from './language-view.ts';
import type { Language } from './language.ts';
import type { Languages } from './languages.ts';
import { DeferredFiles, NotLoaded, type OnDemand } from './on-demand.ts';
import { View, type ViewContext } from './view.ts';
import { WatchIndex, type Watchers } from './watch-index.ts';

/** Fewer files than this are parsed about as quickly as they are searched. */
const FILES_WORTH_DEFERRING = 100;
/** A view that differs from the base in more files than this may be made from another view. */
const LONG_STEP = 30;
/** Fewer files than this are linked in the base's own view, which knows some of them already. */
const MANY_UNLINKED = 500;

/**
 * The symbol graph. It keeps reverse edges for one snapshot, its base, and sees any other as a change to that, so an
 * answer costs what differs. It serves one question at a time.
 */
export class Graph implements Watchers {
  private index = new WatchIndex();
  /** Files whose reverse edges are out of date. Many questions need none, so they are linked when one does. */
  private unlinked = new Set<string>();
  /** A view of the base for linking many files, so that what it notes of each is not kept in memory afterwards. */
  private linking?: View;
  /** The first and the last change since the graph moved. The next base is often the snapshot of one of them. */
  private remembered: Change[] = [];
  private current: View;

  private readonly deferred: DeferredFiles;
  private readonly context: ViewContext;

  constructor(
    private readonly facts: FactSource,
    { blobs, ...context }: Omit<ViewContext, 'deferred'> & { blobs: BlobSource },
  ) {
    this.deferred = new DeferredFiles(blobs);
    this.context = { ...context, deferred: this.deferred };
    this.current = new View(Snapshot.of(), facts, this.context);
  }

  get languages(): Languages {
    return this.context.languages;
  }

  get base(): Snapshot {
    return this.current.snapshot;
  }

  /**
   * Makes `snapshot` the base. Views and changes from before must not be used afterwards. A caller that sets `onDemand`
   * must `supply` what any `NotLoaded` asks for.
   */
  async moveTo(
    snapshot: Snapshot,
    { onDemand, signal }: { onDemand?: OnDemand; signal?: AbortSignal } = {},
  ): Promise<View> {
    this.deferred.forgetSearches();
    // A graph that is not whole has little to keep.
    if (snapshot !== this.base && (this.deferred.paths.size > 0 || !this.base.hasAny()))
      await this.start(snapshot, onDemand?.edited ?? [], signal);
    if (!onDemand) await this.load([...this.deferred.paths], signal);
    if (snapshot !== this.base) {
      const known = this.remembered.find(({ candidate }) => candidate.snapshot === snapshot);
      // The index as it stands will do: what it lacks is unlinked already.
      const change = known ?? (await this.changeWith(snapshot, this.index, signal));
      for (const path of change.relinked) this.unlinked.add(path);
      this.current = change.candidate;
      this.linking = undefined;
    }
    this.remembered = [];
    this.keepOnly([snapshot]);
    return this.current;
  }

  /** Allows the facts of all other snapshots to be dropped. The base must be among these. */
  keepOnly(snapshots: readonly Snapshot[]): void {
    this.facts.keepOnly([...snapshots, ...this.remembered.map(({ candidate }) => candidate.snapshot)]);
  }

  async view(snapshot: Snapshot): Promise<View> {
    return this.derive(snapshot, this.base.diff(snapshot));
  }

  async changeTo(snapshot: Snapshot): Promise<Change> {
    const change = await this.changeWith(snapshot, this);
    this.remembered = [...this.remembered.slice(0, 1), change];
    return change;
  }

  watching(keys: readonly string[], language: Language): Iterable<string> {
    if (keys.length === 0) return [];
    if (language.loadsOnDemand) {
      const linker = this.current.linker(language);
      this.deferred.requireMatching(language.name, keys, (fresh) => {
        const test = linker.mayWatch ? linker.mayWatch(fresh) : () => true;
        return test && ((path, text) => language.dialectOf(path) !== undefined && test(path, text));
      });
    }
    this.link();
    return this.index.watching(keys);
  }

  isDeferred(path: string): boolean {
    return this.deferred.has(path);
  }

  /** Loads what a question found missing. */
  async supply({ need }: NotLoaded, signal?: AbortSignal): Promise<void> {
    if (need === 'everything') return this.load([...this.deferred.paths], signal);
    if ('declarationsOf' in need) {
      await this.complete(need.within, need.within.paths(), signal);
      return;
    }
    if ('path' in need) return this.loadWithForwarded([need.path], need.snapshot);
    const { matching, keys } = need;
    await this.load(
      await traced('search the text', keys, () => this.deferred.search(this.base, matching, keys)),
      signal,
    );
  }

  /** See `FactSource`. */
  complete(snapshot: Snapshot, paths: readonly string[], signal?: AbortSignal): Promise<boolean> {
    return this.facts.complete(snapshot, paths, signal);
  }

  /** For what reads the declarations of a few files. `supply` would have those of the whole snapshot worked out. */
  async completingFor<Result>(read: () => Result): Promise<Result> {
    for (;;) {
      try {
        return read();
      } catch (error) {
        if (!(error instanceof NotLoaded && typeof error.need === 'object' && 'within' in error.need)) throw error;
        await this.complete(error.need.within, [error.need.declarationsOf]);
      }
    }
  }

  /** Loads in a few large steps what checking a change would otherwise ask for one by one. */
  async loadFor(change: Change): Promise<void> {
    if (this.deferred.paths.size === 0) return;
    const { candidate, paths, reached } = change;
    await this.loadAround(candidate, [...reached]);
    const hasNewImports = (path: string): boolean =>
      change.languagesToCheck(path).some((language) => candidate.linker(language).ownImports !== undefined);
    await this.loadAround(candidate, paths.filter(hasNewImports));
  }

  /** Loads `paths` and what they import. */
  async loadAround(view: View, paths: readonly string[]): Promise<void> {
    if (this.deferred.paths.size === 0) return;
    await this.load(paths);
    await this.loadWithForwarded(
      paths.flatMap((path) => view.ownImports(path).flatMap(({ files }) => files)),
      view.snapshot,
    );
  }

  /** Brings the reverse edges of at most `limit` files up to date. True if none is left. */
  link(limit = Infinity): boolean {
    let linked = 0;
    for (const path of this.unlinked) {
      if (linked++ >= limit) return false;
      this.linking ??=
        this.unlinked.size < MANY_UNLINKED
          ? this.current
          : new View(this.base, this.facts, this.context, { view: this.current, changed: [] });
      this.index.set(path, this.linking.watches(path));
      this.unlinked.delete(path);
    }
    this.linking = undefined;
    return true;
  }

  /** Starts anew, with only the files loaded that no language can do without. */
  private async start(snapshot: Snapshot, edited: readonly string[], signal?: AbortSignal): Promise<void> {
    const needed = new Set(
      edited.flatMap((path) => this.languages.of(path)).filter(({ loadsAsWhole }) => loadsAsWhole),
    );
    const canWait = (path: string): boolean => {
      const languages = this.languages.of(path);
      return (
        languages.length > 0 &&
        isFile(snapshot.get(path) ?? '') &&
        languages.every((language) => !needed.has(language) && language.loadsOnDemand?.(path))
      );
    };
    let paths = groupBy(snapshot.paths(), canWait);
    if ((paths.get(true)?.length ?? 0) < FILES_WORTH_DEFERRING) paths = new Map([[false, snapshot.paths()]]);
    await this.facts.load(snapshot, paths.get(false) ?? [], signal);
    this.index = new WatchIndex();
    this.unlinked = new Set(paths.get(false));
    this.deferred.paths = new Set(paths.get(true));
    this.linking = undefined;
    this.current = new View(snapshot, this.facts, this.context);
  }

  private async load(paths: readonly string[], signal?: AbortSignal): Promise<void> {
    const wanted = paths.filter((path) => this.deferred.has(path));
    await this.facts.load(this.base, wanted, signal);
    for (const path of wanted) if (this.deferred.paths.delete(path)) this.unlinked.add(path);
  }

  /** A barrel's exports are known only with those of all the files behind it. */
  private async loadWithForwarded(paths: readonly string[], snapshot: Snapshot): Promise<void> {
    await this.facts.load(snapshot, paths);
    await this.load(paths);
    const forwarders = paths.filter((path) => this.current.linkersOf(path).some((linker) => linker.forwards?.(path)));
    const next = forwarders
      .flatMap((path) => this.current.dependencies(path))
      .filter((path) => this.deferred.has(path));
    if (next.length > 0) await this.loadWithForwarded(unique(next), this.base);
  }

  private async changeWith(snapshot: Snapshot, watchers: Watchers, signal?: AbortSignal): Promise<Change> {
    const changed = this.base.diff(snapshot);
    return new Change(this.current, await this.derive(snapshot, changed, signal), changed, watchers);
  }

  private async derive(snapshot: Snapshot, changed: string[], signal?: AbortSignal): Promise<View> {
    if (snapshot === this.base) return this.current;
    const nearest = this.nearestTo(snapshot, changed);
    const loading = Promise.all([this.facts.load(snapshot, nearest.changed, signal), this.load(changed, signal)]);
    // The users of a file that comes or goes will be searched for.
    const comesOrGoes = (path: string): boolean => this.base.has(path) !== snapshot.has(path);
    if (this.deferred.paths.size > 0 && changed.some(comesOrGoes)) this.deferred.readAhead(this.base);
    await loading;
    return new View(snapshot, this.facts, this.context, nearest);
  }

  /** A search through history looks at one far snapshot after another, and they differ less from each other. */
  private nearestTo(snapshot: Snapshot, changed: string[]): { view: View; changed: string[] } {
    const last =
      changed.length > LONG_STEP && this.deferred.paths.size === 0 ? this.remembered.at(-1)?.candidate : undefined;
    const fromLast = last?.snapshot.diff(snapshot);
    return last && fromLast && fromLast.length < changed.length
      ? { view: last, changed: fromLast }
      : { view: this.current, changed };
  }
}
