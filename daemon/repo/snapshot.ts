import { createHash } from 'node:crypto';
import { compareText, groupBy, remember } from '../../common/collections.ts';
import type { Entry } from '../../common/git/entry.ts';
import { folderOf, nameOf } from '../../common/paths.ts';
import type { PathState } from '../../common/reports/check.ts';

/** New entries by path; undefined removes the path. */
export type Edits = Iterable<readonly [string, Entry | undefined]>;

/** Past this size, copying an overlay for each derived snapshot costs more than a new tree now and then. */
const OVERLAY_LIMIT = 512;

/** What an overlay has for a path that it takes away. With it, one look-up tells that from a path that is left alone. */
const REMOVED = '';
const NO_PATHS: ReadonlySet<string> = new Set();

let treesMade = 0;

/** Paths with indexes by name and folder, built on first use. */
class Listing {
  readonly serial = ++treesMade;
  private byName?: Map<string, string[]>;
  private firstNamed?: { name: string; paths: string[] };
  private readonly byPattern = new Map<RegExp, string[]>();
  private byFolder?: Map<string, Set<string>>;

  /** The indexes leave out what `under` lists already. */
  constructor(
    readonly entries: ReadonlyMap<string, Entry>,
    private readonly under?: Listing,
  ) {}

  named(name: string): readonly string[] {
    // Most listings are only ever asked for their manifests, and one search costs far less than an index of all names.
    if (!this.byName && (this.firstNamed ??= this.search(name)).name === name) return this.firstNamed.paths;
    return (this.byName ??= groupBy(this.ownPaths(), nameOf)).get(name) ?? [];
  }

  matching(pattern: RegExp): readonly string[] {
    return remember(this.byPattern, pattern, () => this.ownPaths((path) => pattern.test(path)));
  }

  children(folder: string): ReadonlySet<string> {
    return (this.byFolder ??= childrenByFolder(this.ownPaths())).get(folder) ?? NO_PATHS;
  }

  differingFrom(other: Listing): string[] {
    if (other === this) return [];
    const paths: string[] = [];
    this.entries.forEach((entry, path) => other.entries.get(path) !== entry && paths.push(path));
    for (const path of other.entries.keys()) if (!this.entries.has(path)) paths.push(path);
    return paths;
  }

  private search(name: string): { name: string; paths: string[] } {
    return { name, paths: this.ownPaths((path) => path.endsWith(name) && nameOf(path) === name) };
  }

  private ownPaths(isWanted = (_path: string): boolean => true): string[] {
    return [...this.entries.keys()].filter((path) => isWanted(path) && !this.under?.entries.has(path));
  }
}

/** The paths of the files and folders directly in each folder. */
function childrenByFolder(paths: readonly string[]): Map<string, Set<string>> {
  const byFolder = new Map<string, Set<string>>();
  for (let child of paths) {
    while (child !== '') {
      const folder = folderOf(child);
      const siblings = byFolder.get(folder);
      if (siblings?.add(child)) break;
      byFolder.set(folder, new Set([child]));
      child = folder;
    }
  }
  return byFolder;
}

/** The files of HEAD, an index, the working tree or any commit, as a value: a shared tree and a small overlay. */
export class Snapshot {
  private digest?: string;
  private readonly folders = new Map<string, boolean>();

  private constructor(
    private readonly tree: Listing,
    private readonly overlay: Listing,
  ) {}

  static of(entries: Iterable<readonly [string, Entry]> = []): Snapshot {
    return new Snapshot(new Listing(new Map(entries)), new Listing(new Map()));
  }

  /** Equal keys mean equal content, within one process. */
  get key(): string {
    if (!this.digest) {
      const edits = Array.from(this.overlay.entries, ([path, entry]) => `${path}\0${entry}`).toSorted();
      this.digest = `${this.tree.serial}:${createHash('sha1').update(edits.join('\0')).digest('base64')}`;
    }
    return this.digest;
  }

  get(path: string): Entry | undefined {
    const own = this.overlay.entries.get(path);
    return own === REMOVED ? undefined : (own ?? this.tree.entries.get(path));
  }

  has(path: string): boolean {
    return this.get(path) !== undefined;
  }

  hasAny(): boolean {
    return !this.entries().next().done;
  }

  *entries(): Generator<[string, Entry]> {
    for (const [path, entry] of this.tree.entries) if (!this.overlay.entries.has(path)) yield [path, entry];
    for (const [path, entry] of this.overlay.entries) if (entry !== REMOVED) yield [path, entry];
  }

  paths(): string[] {
    // Not through `entries`, which makes a pair for each file.
    const { entries } = this.overlay;
    const paths = [...this.tree.entries.keys()].filter((path) => !entries.has(path));
    for (const [path, entry] of entries) if (entry !== REMOVED) paths.push(path);
    return paths;
  }

  /** The paths whose last part is `name`, sorted. */
  named(name: string): string[] {
    return this.present([...this.tree.named(name), ...this.overlay.named(name)]);
  }

  /** The paths that match, sorted. Snapshots that share a tree search it once for each `pattern` object. */
  matching(pattern: RegExp): string[] {
    return this.present([...this.tree.matching(pattern), ...this.overlay.matching(pattern)]);
  }

  /** The files directly in `folder`, sorted. */
  filesIn(folder: string): string[] {
    return this.present([...this.childrenOf(folder)]);
  }

  /** The first file below `folder` by name, so that equal snapshots give the same. */
  firstUnder(folder: string): string | undefined {
    for (const path of [...this.childrenOf(folder)].toSorted(compareText)) {
      const file = this.has(path) ? path : this.firstUnder(path);
      if (file !== undefined) return file;
    }
    return undefined;
  }

  /** The files at any depth below `folder`, in an order that depends on how the snapshot was made. */
  *filesUnder(folder: string): Generator<string> {
    for (const path of this.childrenOf(folder)) {
      if (this.has(path)) yield path;
      else yield* this.filesUnder(path);
    }
  }

  /** Quicker than `hasFolder`, but also true of a folder whose files the overlay has removed. */
  mayHaveFolder(folder: string): boolean {
    return this.tree.children(folder).size > 0 || this.overlay.children(folder).size > 0;
  }

  hasFolder(folder: string): boolean {
    if (!this.mayHaveFolder(folder)) return false;
    // A large move asks about the same folders for each of its files.
    return remember(this.folders, folder, () => {
      for (const path of this.childrenOf(folder)) if (this.has(path) || this.hasFolder(path)) return true;
      return false;
    });
  }

  with(edits: Edits): Snapshot {
    const overlay = new Map(this.overlay.entries);
    for (const [path, entry] of edits) {
      if (this.tree.entries.get(path) === entry) overlay.delete(path);
      else overlay.set(path, entry ?? REMOVED);
    }
    return new Snapshot(this.tree, new Listing(overlay, this.tree));
  }

  /** This snapshot with `paths` as they are in `source`: what `git add` does. */
  taking(source: Snapshot, paths: Iterable<string>): Snapshot {
    return this.with(Array.from(paths, (path) => [path, source.get(path)] as const));
  }

  /** The same files, with an overlay that has grown large folded into a new tree. */
  compacted(limit = OVERLAY_LIMIT): Snapshot {
    if (this.overlay.entries.size <= limit) return this;
    const entries = new Map(this.tree.entries);
    for (const [path, entry] of this.overlay.entries) {
      if (entry === REMOVED) entries.delete(path);
      else entries.set(path, entry);
    }
    return new Snapshot(new Listing(entries), new Listing(new Map()));
  }

  /** For a long chain of small steps, each of which pays for the whole overlay. */
  keptLean(): Snapshot {
    return this.compacted(2 * Math.sqrt(this.tree.entries.size));
  }

  /** The paths that differ, sorted. It costs the overlays alone when both share a tree. */
  diff(other: Snapshot): string[] {
    // An overlay holds nothing that its tree has too, so over one tree, what differs in the overlays differs.
    const inOverlays = this.overlay.differingFrom(other.overlay);
    if (this.tree === other.tree) return inOverlays.toSorted();
    const suspects = new Set([...inOverlays, ...this.tree.differingFrom(other.tree)]);
    return [...suspects].filter((path) => this.get(path) !== other.get(path)).toSorted();
  }

  private *childrenOf(folder: string): Generator<string> {
    const inTree = this.tree.children(folder);
    yield* inTree;
    for (const path of this.overlay.children(folder)) if (!inTree.has(path)) yield path;
  }

  private present(paths: string[]): string[] {
    return [...new Set(paths)].filter((path) => this.has(path)).toSorted(compareText);
  }
}

export function pathState(path: string, index: Snapshot, worktree: Snapshot): PathState {
  return !index.has(path) ? 'untracked' : worktree.has(path) ? 'modified' : 'deleted';
}
