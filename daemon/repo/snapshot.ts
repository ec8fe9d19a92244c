import { createHash } from 'node:crypto';
import { compareText, groupBy, remember } from '../../common/collections.ts';
import type { Entry } from '../../common/git/entry.ts';
import { ancestorsOf, childOf, folderOf, nameOf } from '../../common/paths.ts';
import type { PathState } from '../../common/reports/check.ts';

/** New entries by path; undefined removes the path. */
export type Edits = Iterable<readonly [string, Entry | undefined]>;

/** Past this size, copying an overlay for each derived snapshot costs more than a new tree now and then. */
const OVERLAY_LIMIT = 512;

const NO_NAMES: ReadonlySet<string> = new Set();

let treesMade = 0;

/** Paths with indexes by name and folder, built on first use. */
class Listing {
  readonly serial = ++treesMade;
  private byName?: Map<string, string[]>;
  private byFolder?: Map<string, Set<string>>;

  /** The indexes leave out what `under` lists already. */
  constructor(
    readonly entries: ReadonlyMap<string, Entry | undefined>,
    private readonly under?: Listing,
  ) {}

  named(name: string): readonly string[] {
    return (this.byName ??= groupBy(this.ownPaths(), nameOf)).get(name) ?? [];
  }

  children(folder: string): ReadonlySet<string> {
    if (!this.byFolder) {
      this.byFolder = new Map();
      for (const path of this.ownPaths()) {
        for (const child of ancestorsOf(path).slice(0, -1)) {
          const siblings = remember(this.byFolder, folderOf(child), () => new Set());
          if (siblings.has(nameOf(child))) break;
          siblings.add(nameOf(child));
        }
      }
    }
    return this.byFolder.get(folder) ?? NO_NAMES;
  }

  private ownPaths(): string[] {
    return [...this.entries.keys()].filter((path) => !this.under?.entries.has(path));
  }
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
      const edits = [...this.overlay.entries].toSorted(([a], [b]) => compareText(a, b));
      this.digest = `${this.tree.serial}:${createHash('sha1').update(JSON.stringify(edits)).digest('base64')}`;
    }
    return this.digest;
  }

  get(path: string): Entry | undefined {
    const { entries } = this.overlay;
    return entries.size > 0 && entries.has(path) ? entries.get(path) : this.tree.entries.get(path);
  }

  has(path: string): boolean {
    return this.get(path) !== undefined;
  }

  hasAny(): boolean {
    return !this.entries().next().done;
  }

  *entries(): Generator<[string, Entry]> {
    for (const [path, entry] of this.tree.entries) if (entry && !this.overlay.entries.has(path)) yield [path, entry];
    for (const [path, entry] of this.overlay.entries) if (entry) yield [path, entry];
  }

  paths(): string[] {
    return Array.from(this.entries(), ([path]) => path);
  }

  /** The paths whose last part is `name`, sorted. */
  named(name: string): string[] {
    return this.present([...this.tree.named(name), ...this.overlay.named(name)]);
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
      else overlay.set(path, entry);
    }
    return new Snapshot(this.tree, new Listing(overlay, this.tree));
  }

  /** This snapshot with `paths` as they are in `source`: what `git add` does. */
  taking(source: Snapshot, paths: Iterable<string>): Snapshot {
    return this.with(Array.from(paths, (path) => [path, source.get(path)] as const));
  }

  /** The same files, with an overlay that has grown large folded into a new tree. */
  compacted(limit = OVERLAY_LIMIT): Snapshot {
    return this.overlay.entries.size > limit ? Snapshot.of(this.entries()) : this;
  }

  /** For a long chain of small steps, each of which pays for the whole overlay. */
  keptLean(): Snapshot {
    return this.compacted(2 * Math.sqrt(this.tree.entries.size));
  }

  /** The paths that differ, sorted. It costs the overlays alone when both share a tree. */
  diff(other: Snapshot): string[] {
    const listings = [this.overlay, other.overlay, ...(this.tree === other.tree ? [] : [this.tree, other.tree])];
    const differing = new Set<string>();
    for (const { entries } of listings) {
      for (const path of entries.keys()) if (this.get(path) !== other.get(path)) differing.add(path);
    }
    return [...differing].toSorted(compareText);
  }

  private *childrenOf(folder: string): Generator<string> {
    const inTree = this.tree.children(folder);
    for (const name of inTree) yield childOf(folder, name);
    for (const name of this.overlay.children(folder)) if (!inTree.has(name)) yield childOf(folder, name);
  }

  private present(paths: string[]): string[] {
    return [...new Set(paths)].filter((path) => this.has(path)).toSorted(compareText);
  }
}

export function pathState(path: string, index: Snapshot, worktree: Snapshot): PathState {
  return !index.has(path) ? 'untracked' : worktree.has(path) ? 'modified' : 'deleted';
}
