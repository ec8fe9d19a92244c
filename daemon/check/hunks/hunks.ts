import { createHash } from 'node:crypto';
import { groupBy } from '../../../common/collections.ts';
import { blobOf, isFile, type Entry } from '../../../common/git/entry.ts';
import { composeRows, type Row } from '../../../common/git/rows.ts';
import type { WholeReason } from '../../../common/reports/plan.ts';
import type { View } from '../../graph/view.ts';
import { findRenames } from '../../repo/renames.ts';
import type { Repository } from '../../repo/repository.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { cutFile, wholeFile, type FileHunks, type Hunk, type Text } from './file-hunks.ts';
import { readHandling, textsToCut } from './whole.ts';

export type HunkSource = Pick<Repository, 'location' | 'blobs'>;

/**
 * All that differs between two snapshots, as hunks, and the snapshots between them. It outlives the graph's next move.
 * The blobs of those snapshots last as long as the working tree's do: until the repository's state is read again.
 */
export class Hunks {
  /** By path, then by line. A file that is not cut has one. */
  readonly all: Hunk[];
  private readonly byId: Map<string, Hunk>;
  /** Entries by the ids of the hunks in them. */
  private readonly made = new Map<string, Entry>();

  private constructor(
    private readonly source: HunkSource,
    readonly before: Snapshot,
    readonly after: Snapshot,
    private readonly files: ReadonlyMap<string, FileHunks>,
  ) {
    this.all = [...new Set(files.values())].flatMap(({ hunks }) => hunks);
    this.byId = new Map(this.all.map((hunk) => [hunk.id, hunk]));
  }

  /** `only` limits the paths that are cut. The others are still there, each as one whole hunk. */
  static async between(source: HunkSource, before: View, after: View, only?: readonly string[]): Promise<Hunks> {
    const { blobs, location } = source;
    const renames = await findRenames(before.snapshot, after.snapshot, blobs);
    const origins = new Map(Array.from(renames, ([from, to]) => [to, from]));
    const wanted = only && new Set(only);
    const paths = before.snapshot.diff(after.snapshot).filter((path) => !renames.has(path));
    const reasonOf = (path: string): WholeReason | undefined =>
      origins.has(path)
        ? 'moved'
        : (whyWhole(path, before, after) ?? (wanted?.has(path) === false ? 'uncut' : undefined));
    const handlings = await readHandling(
      location,
      paths.filter((path) => !reasonOf(path)),
    );
    const cut = async (path: string): Promise<FileHunks | WholeReason> => {
      const handling = handlings.get(path);
      if (!handling || handling.whole) return handling?.whole ?? reasonOf(path) ?? 'uncut';
      const [oldId = '', newId = ''] = [before, after].map(({ snapshot }) => blobOf(snapshot.get(path) ?? ''));
      const normalizes = blobs.isFromWorktree(newId) ? handling.normalizes : 'never';
      const texts = textsToCut(await blobs.read(oldId), await blobs.read(newId), normalizes);
      if (typeof texts === 'string') return texts;
      const isCode = ['code', 'test'].includes(after.languages.kinds.kindOf(path));
      return cutFile(path, textIn(before, path, texts.before), textIn(after, path, texts.after), isCode);
    };
    const files = new Map<string, FileHunks>();
    for (const path of paths) {
      const from = origins.get(path) ?? path;
      const result = await cut(path);
      const file = typeof result === 'string' ? wholeFile(path, from, result) : result;
      files.set(path, file).set(from, file);
    }
    return new Hunks(source, before.snapshot, after.snapshot, files);
  }

  get(id: string): Hunk | undefined {
    return this.byId.get(id);
  }

  /** A moved file is found under either name. */
  of(path: string): readonly Hunk[] {
    return this.files.get(path)?.hunks ?? [];
  }

  /** What the client needs to make any mix of the file's hunks. Empty for a file that stays whole. */
  rowsOf(path: string): readonly Row[] {
    return this.files.get(path)?.rows ?? [];
  }

  /**
   * `onto`, in which each file that has hunks among `taken` is the older version with exactly those. So for a series,
   * pass the hunks of the earlier commits too. A file with all of its hunks is the newer version, mode included.
   */
  snapshotWith(taken: Iterable<Hunk>, onto = this.before): Snapshot {
    const edits: [string, Entry | undefined][] = [];
    for (const [path, hunks] of groupBy(new Set(taken), (hunk) => hunk.path)) {
      if (hunks.length < this.of(path).length) edits.push([path, this.entryWith(path, hunks)]);
      else for (const name of [hunks[0]?.from ?? path, path]) edits.push([name, this.after.get(name)]);
    }
    return onto.with(edits);
  }

  private entryWith(path: string, hunks: readonly Hunk[]): Entry {
    const ids = new Set(hunks.map(({ id }) => id));
    const compose = (): Buffer => composeRows(this.rowsOf(path), (id) => ids.has(id));
    const key = [...ids].toSorted().join();
    let entry = this.made.get(key);
    if (!entry) {
      const bytes = compose();
      const id = createHash(this.source.location.objectFormat).update(`blob ${bytes.length}\0`).update(bytes);
      const old = this.before.get(path) ?? '';
      this.made.set(key, (entry = old.replace(blobOf(old), id.digest('hex'))));
    }
    this.source.blobs.hold(blobOf(entry), compose);
    return entry;
  }
}

function whyWhole(path: string, before: View, after: View): WholeReason | undefined {
  const [old, fresh] = [before.snapshot.get(path), after.snapshot.get(path)];
  if (!old || !fresh) return old ? 'removed' : 'added';
  if (!isFile(old) || !isFile(fresh)) return 'no lines';
  if (after.languages.kinds.kindOf(path) === 'lockfile') return 'lockfile';
  // Without its declarations, a cut could part two edits to one function.
  const isUnread =
    after.languages.kinds.isReadSource(path) && (before.whyUnreadable(path) ?? after.whyUnreadable(path));
  return isUnread ? 'unreadable' : undefined;
}

function textIn(view: View, path: string, text: string): Text {
  return { text, declarations: view.languages.kinds.isReadSource(path) ? view.declarations(path) : undefined };
}
