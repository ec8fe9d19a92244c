import type { Fingerprint } from '../git/fingerprint.ts';
import type { Message } from '../messages/format.ts';
import type { Finding, Unchecked } from './check.ts';

/** Why a file is not cut. `uncut` is one that nobody asked to cut, and `no lines` a change of mode, link or submodule. */
export type WholeReason =
  | 'added'
  | 'removed'
  | 'moved'
  | 'binary'
  | 'filtered'
  | 'generated'
  | 'lockfile'
  | 'large'
  | 'rewritten'
  | 'unreadable'
  | 'no lines'
  | 'uncut';

/** The smallest edit that can be staged by itself. */
export interface HunkSummary {
  id: string;
  file: string;
  /** The earlier name of a file that moved. */
  from?: string;
  /** Where it starts in the working tree. */
  line: number;
  /** The declarations that it adds, edits or removes. */
  symbols: string[];
  /** Counts of lines; both 0 for a whole file. */
  removed: number;
  added: number;
  whole?: WholeReason;
}

/** What a commit holds. */
export interface Contents {
  /** Every file that it changes, wholly or in part. */
  files: string[];
  /** The ids of its hunks in the files that it holds only a part of. Absent from a plan of whole files. */
  hunks?: string[];
}

export interface PlannedCommit extends Message, Contents {
  /** Why these files go together, and why at this place. */
  reason: string;
  /** The type rests on a rule of thumb. */
  guessed: boolean;
  /** The subject names the code that changed, and not what the change does. */
  vague: boolean;
  /** It mixes types or scopes, because they would not build apart. */
  forced: boolean;
}

/** Changes that no commit can hold without an error. */
export interface Blocked {
  files: string[];
  findings: Finding[];
}

export interface LeftOut {
  file: string;
  reason: string;
}

/** `type` splits each topic by commit type, and `topic` makes one commit of it, which implies `hunks`. */
export interface PlanOptions {
  by?: 'type' | 'topic';
  /** Whether a file may be split between commits. */
  hunks?: boolean;
}

export interface Plan {
  schema: 1;
  commits: PlannedCommit[];
  /** Every hunk of the work. Absent from a plan of whole files. */
  hunks?: HunkSummary[];
  blocked: Blocked | null;
  leftOut: LeftOut[];
  unchecked: Unchecked[];
  /** The commit that the plan starts from; null before the first. */
  head: string | null;
  fingerprint: Fingerprint;
}

/** What holds for a series that somebody else put together. */
export interface Verification extends Pick<Plan, 'head' | 'fingerprint' | 'unchecked' | 'leftOut'> {
  /** The changed paths that git does not know yet. */
  untracked: string[];
  /** The files that were named, but have no change to commit. The series is not judged when there are any. */
  unchanged: string[];
  /** The first commit that would not build, counted from 0. */
  broken: { at: number; findings: Finding[] } | null;
  /** With `hunks` or `repair`: every hunk of the work, and what each commit turned out to hold. */
  cut?: { hunks: HunkSummary[]; commits: Contents[] };
  /** With `repair`, for a broken series: the moves after which every commit builds, and what each then holds. */
  repair?: { moves: Move[]; commits: Contents[]; unchecked: Unchecked[]; blocked: Blocked | null };
}

/** Commits are counted from 0, and null stands for none. */
export interface Move {
  hunk: string;
  file: string;
  from: number | null;
  to: number | null;
}

export interface NextReport {
  schema: 1;
  files: string[];
  reason: string;
  /** Those of `files` that have staged changes too, so that `git add` replaces what was chosen of them. */
  partlyStaged: string[];
  unchecked: Unchecked[];
  /** Why `files` is empty although changes are left. */
  blocked: Blocked | null;
}

export type GuessedMessage = Message & Pick<PlannedCommit, 'guessed' | 'vague'>;
