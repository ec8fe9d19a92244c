import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unique } from '../../common/collections.ts';
import { entryOf } from '../../common/git/entry.ts';
import { RAW_DIFF, emptyTreeOf, entryOfRawDiff, linesOfRawDiff } from '../../common/git/raw-diff.ts';
import { git, splitNul, type RepoLocation } from '../../common/git/run.ts';
import type { StateQuery } from '../../common/protocol/params.ts';
import { BlobReader } from './blobs.ts';
import { Snapshot } from './snapshot.ts';
import { readStatus, type GitStatus } from './status.ts';
import { WorktreeReader } from './worktree.ts';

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

  /** `asked` is a status of the same index that was started earlier. */
  async state(query: StateQuery = {}, asked?: Promise<GitStatus>): Promise<RepoState> {
    const status = await (asked ?? readStatus(this.location, query.index));
    const { headId, conflicts } = status;
    const unstaged = this.worktree.edits(status);
    const head = await this.moveTo(headId ?? emptyTreeOf(this.location));
    const index = head.with(status.staged);
    const otherIds = unique([...this.mergeHeads(), ...(query.parents ?? [])]);
    return {
      headId,
      head,
      otherParents: await Promise.all(otherIds.map((id) => this.commit(id))),
      index,
      worktree: index.with(unstaged),
      conflicts,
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
        return last.snapshot.with(linesOfRawDiff(diff).map(([path, line]) => [path, entryOfRawDiff(line)]));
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

  private mergeHeads(): string[] {
    try {
      return readFileSync(join(this.location.gitDir, 'MERGE_HEAD'), 'utf8').match(/^[0-9a-f]{40,}$/gm) ?? [];
    } catch {
      return [];
    }
  }
}
