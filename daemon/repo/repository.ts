import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../collections.ts';
import { BlobReader } from './blobs.ts';
import { entryOf, type Entry } from './entry.ts';
import { git, splitNul, type RepoLocation } from './git.ts';
import { Snapshot } from './snapshot.ts';
import { WorktreeReader } from './worktree.ts';

const EMPTY_TREES = {
  sha1: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  sha256: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};

/** Options that make a raw diff independent of the user's configuration. */
export const RAW_DIFF = ['--raw', '-z', '--no-renames', '--no-abbrev', '--ignore-submodules=none'];

export interface RepoState {
  /** Undefined before the first commit. */
  headId: string | undefined;
  head: Snapshot;
  /** The commits being merged into HEAD. */
  otherParents: Snapshot[];
  index: Snapshot;
  worktree: Snapshot;
  conflicts: string[];
}

export interface StateQuery {
  /** The absolute path of an index other than the ordinary one. */
  index?: string;
  /** Commits being merged, for the moment before git writes MERGE_HEAD. */
  parents?: string[];
}

/** One line of a raw diff, `:oldmode newmode oldid newid status`, as the new entry. */
export function entryOfRawDiff(line: string): Entry | undefined {
  const [, mode = '', , id = ''] = line.split(' ');
  return mode === '000000' ? undefined : entryOf(mode, id);
}

/** Reads snapshots through git, and writes nothing. */
export class Repository {
  readonly blobs: BlobReader;
  private readonly worktree: WorktreeReader;
  private last?: { id: string; snapshot: Snapshot };

  /** `needsContent` picks the working-tree files that are read; the others are known by size and time. */
  constructor(
    readonly location: RepoLocation,
    needsContent: (path: string) => boolean,
  ) {
    this.blobs = new BlobReader(location);
    this.worktree = new WorktreeReader(location, this.blobs, needsContent);
  }

  async state(query: StateQuery = {}): Promise<RepoState> {
    const [headId, unstaged] = await Promise.all([this.resolve('HEAD'), this.worktree.edits(query.index)]);
    const headOrEmpty = headId ?? EMPTY_TREES[this.location.objectFormat];
    const [head, staged] = await Promise.all([this.moveTo(headOrEmpty), this.stagedLines(headOrEmpty, query.index)]);
    const isConflict = ([, line]: [string, string]): boolean => line.endsWith(' U');
    const index = head.with(
      staged.filter((pair) => !isConflict(pair)).map(([path, line]) => [path, entryOfRawDiff(line)]),
    );
    const otherIds = unique([...this.mergeHeads(), ...(query.parents ?? [])]);
    return {
      headId,
      head,
      otherParents: await Promise.all(otherIds.map((id) => this.commit(id))),
      index,
      worktree: index.with(unstaged),
      conflicts: staged.filter(isConflict).map(([path]) => path),
    };
  }

  /** The id of the commit that `revision` names. */
  async resolve(revision: string): Promise<string | undefined> {
    const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`];
    return (await git(this.location, args, { okCodes: [1] })).trim() || undefined;
  }

  /** The files of a commit or tree. It shares a tree with HEAD's snapshot where that is known. */
  async commit(id: string): Promise<Snapshot> {
    const { last } = this;
    if (last?.id === id) return last.snapshot;
    if (last) {
      // The earlier commit may have been pruned since.
      const diff = await git(this.location, ['diff-tree', '-r', ...RAW_DIFF, last.id, id]).catch(() => undefined);
      if (diff !== undefined)
        return last.snapshot.with(rawPairs(diff).map(([path, line]) => [path, entryOfRawDiff(line)]));
    }
    const listing = await git(this.location, ['ls-tree', '-r', '-z', '--full-tree', id]);
    return Snapshot.of(
      splitNul(listing).map((line) => {
        const tab = line.indexOf('\t');
        return [line.slice(tab + 1), entryOf(line.slice(0, 6), line.slice(line.indexOf(' ', 7) + 1, tab))];
      }),
    );
  }

  close(): void {
    this.blobs.close();
  }

  private async moveTo(id: string): Promise<Snapshot> {
    this.last = { id, snapshot: (await this.commit(id)).compacted() };
    return this.last.snapshot;
  }

  private async stagedLines(head: string, index: string | undefined): Promise<[string, string][]> {
    // A file added with `git add -N` is in the index, but would not be in the commit.
    const args = ['diff-index', '--cached', '--ita-invisible-in-index', ...RAW_DIFF, head];
    return rawPairs(await git(this.location, args, { index }));
  }

  private mergeHeads(): string[] {
    try {
      return readFileSync(join(this.location.gitDir, 'MERGE_HEAD'), 'utf8').match(/^[0-9a-f]{40,}$/gm) ?? [];
    } catch {
      return [];
    }
  }
}

function rawPairs(output: string): [path: string, line: string][] {
  const fields = splitNul(output);
  return Array.from({ length: fields.length / 2 }, (_, at) => [fields[2 * at + 1] ?? '', fields[2 * at] ?? '']);
}
