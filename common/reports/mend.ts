import type { Entry } from '../git/entry.ts';
import type { Finding, Unchecked } from './check.ts';

export interface MendQuery {
  /** As `git rev-list` takes them. With none, the commits that no remote has. */
  revisions: readonly string[];
  types: boolean;
}

/** New entries by path; null removes the path. */
export type EntryEdits = [path: string, entry: Entry | null][];

/** The edits of one file that go into a broken commit. */
export interface Move {
  file: string;
  /** What the move does to the file. `part` is some of its hunks. */
  kind: 'added' | 'deleted' | 'whole' | 'part';
  /** The declarations that a `part` touches. */
  symbols: string[];
  /** Where the edits are now: ids of commits, `index` or `worktree`. */
  from: string[];
}

/** Why a commit stays broken. */
export type Obstacle = 'no-cure' | 'no-safe-cure' | 'broken-cure' | 'breaks-later-commit' | 'secret';

export interface MendedCommit {
  commit: string;
  subject: string;
  /** Its errors before the mend; none if it was whole. */
  errors: Finding[];
  moves: Move[];
  /** Set if it stays broken. */
  obstacle?: Obstacle;
  /** What is still wrong with it after its moves: errors that came with a cure, and type errors that nothing cures. */
  remaining: Finding[];
  /** The mend leaves it with no change of its own. */
  isDropped: boolean;
  /** How its new files differ from its old ones. */
  edits: EntryEdits;
}

/** A series in which each commit builds, as far as one can be made. Nothing of it is written yet. */
export interface Mending {
  range: string;
  head: string | null;
  /** The parent of the series; null when it starts at the root. */
  onto: string | null;
  /** Oldest first. */
  commits: MendedCommit[];
  /** What changes in the index, with the entries that it must still have then. */
  index: { path: string; before: Entry | null; after: Entry | null }[];
  /** The warnings that moved edits bring along. */
  warnings: Finding[];
  /** What could not be judged in the commits that change. */
  unchecked: Unchecked[];
  /** The entries that stand for a whole file of the working tree, which git does not have yet. */
  fromWorktree: { path: string; entry: Entry }[];
  /** The content of the entries that are made of some hunks of a file. */
  blobs: Buffer[];
}

/** The commits that get a new id or are dropped: all from the first that changes. */
export function rewrittenIn({ commits }: Mending): MendedCommit[] {
  const first = commits.findIndex(({ edits }) => edits.length > 0);
  return first < 0 ? [] : commits.slice(first);
}
