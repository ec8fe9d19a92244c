import type { Fingerprint } from '../git/fingerprint.ts';
import type { Message } from '../messages/format.ts';
import type { Finding, Unchecked } from './check.ts';

export interface PlannedCommit extends Message {
  files: string[];
  /** Why these files go together, and why at this place. */
  reason: string;
  /** The type rests on a rule of thumb. */
  guessed: boolean;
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

export interface Plan {
  schema: 1;
  commits: PlannedCommit[];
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

export type GuessedMessage = Message & { guessed: boolean };
