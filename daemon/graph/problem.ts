import type { Rule } from '../../common/reports/check.ts';

/**
 * How sure we are that a problem is real.
 * - `certain`: the project's own tools fail on it.
 * - `likely`: our tools fail on it, and the project's may differ from ours.
 * - `unknown`: it is real unless something that we cannot see makes up for it, such as a package that is not installed.
 * - `doubtful`: it may be no fault at all. So an edit that merely drops the reference proves nothing, and only an
 *   edit of another file counts as a cure.
 * - `unprovable`: no edit counts as a cure, because what is missing is build output that nobody should stage.
 */
export type Certainty = 'certain' | 'likely' | 'unknown' | 'doubtful' | 'unprovable';

/**
 * What a problem costs if it is real.
 * - `build`: a fresh clone does not install or build.
 * - `link`: it builds, but has a broken link or stale instructions.
 * - `slip`: usually nothing. It is worth a word only when an unstaged cure shows that a file was forgotten.
 * - `harmless`: a slip that history is never blamed for, since the tools accept it or failed before it too. One that is
 *   `likely` is worth a warning even without a cure.
 */
export type Cost = 'build' | 'link' | 'slip' | 'harmless';

/** Something that is wrong in one snapshot. check/severity.ts has the table that makes a finding of it. */
export interface Problem {
  rule: Rule;
  file: string;
  line: number;
  symbol?: string;
  message: string;
  certainty: Certainty;
  cost: Cost;
  /** Ways to recognise it in another version of the file, strictest first. None may hold a line number. */
  identities: string[];
  /** The identity of a larger problem that would hide this one, as a missing file hides a missing export. */
  within?: string;
  /** The command that cures it, when run at the repository's root. */
  run?: string;
  /** What `unchecked` says of it, where the message would mislead. */
  whyUnchecked?: string;
  /** The files that declare what it is about, where the search for a cure starts. */
  pointsTo?: string[];
  /** The paths at which a missing file was looked for, likeliest first. */
  lookedFor?: string[];
  /** Where the file's name is not known: the folders, how the name ends, and a word that the file must hold. */
  lookedIn?: { folders: string[]; extension: string; word?: string };
  /** It is a reference that the base could follow, so this commit breaks it. */
  workedBefore?: boolean;
  /** The import, as it is written, that the problem is about. */
  specifier?: string;
  /** What the problem is if it turns out to be a package on the disk. It is worked out only for a new problem. */
  ifInstalled?: () => Unlisted | undefined;
  /** A tool makes the missing file, so finding it on the disk and ignored is no surprise. */
  lacksGeneratedFile?: boolean;
}

/** A package that no manifest lists. It is installed if any of `paths` is on the disk. */
export interface Unlisted extends Pick<Problem, 'message' | 'run'> {
  paths: string[];
}

export function isDoubtful({ certainty }: Problem): boolean {
  return certainty === 'doubtful' || certainty === 'unprovable';
}

/** For a file that may be broken on purpose, or that no build reads. */
export function lessSure(problem: Problem): Problem {
  return isDoubtful(problem) ? problem : { ...problem, certainty: 'unknown' };
}
