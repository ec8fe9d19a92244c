import { compareText } from '../collections.ts';

export const RULES = [
  'missing-file',
  'missing-export',
  'missing-dependency',
  'lockfile',
  'config',
  'syntax',
  'compiler',
  'conflict',
  'drift',
  'ignored-source',
  'broken-reference',
  'boundary',
  'broken-link',
  'mentioned-file',
  'installed-packages',
] as const;

export type Rule = (typeof RULES)[number];

export interface Finding {
  severity: 'error' | 'warning';
  rule: Rule;
  file: string;
  line: number;
  symbol?: string;
  message: string;
  /** The paths whose staging cures it. */
  needs: string[];
  /** A shell command that cures it when run at the root, such as an install. We never run it. */
  run?: string;
  /** The files that would cure it and that look like secrets, so that `needs` and `fix` leave them out. */
  withheld?: string[];
  /** For an error that no staging cures: the import as it is written, which `ignoreSpecifiers` takes. */
  specifier?: string;
}

export interface Unchecked {
  file: string;
  reason: string;
  /**
   * Set where another run may know more. `absent`: a partial clone lacks the content. `gave-up`: a parser or a
   * compiler met a limit or crashed. `out-of-time`: the budget for types ran out.
   */
  kind?: 'absent' | 'gave-up' | 'out-of-time';
}

/** How a path in the working tree differs from the index. */
export type PathState = 'untracked' | 'modified' | 'deleted';

export interface CheckReport {
  schema: 1;
  verdict: 'atomic' | 'broken' | 'empty';
  fix: string[];
  /** The needed files that seem to hold other edits too, which `intact fix --hunks` would leave out. */
  spareEdits?: string[];
  /** Why `fix` holds each path that no finding needs. */
  reasons?: Record<string, string>;
  unchecked: Unchecked[];
  /** The staged files that no commit of theirs could have judged in full, as where packages are not installed. */
  limits?: Unchecked[];
  findings: Finding[];
  /** The state of each path in `fix` and `needs`. */
  states: Record<string, PathState>;
  /** How many paths are staged, and how many differ from the index. */
  counts: { staged: number; unstaged: number };
}

export function compareFindings(a: Finding, b: Finding): number {
  return (
    compareText(a.severity, b.severity) ||
    compareText(a.file, b.file) ||
    a.line - b.line ||
    compareText(a.rule, b.rule) ||
    compareText(a.message, b.message)
  );
}

/** Sorted, with no entry twice. */
export function tidyUnchecked(entries: readonly Unchecked[]): Unchecked[] {
  const byText = new Map(entries.map((entry) => [`${entry.file}\0${entry.reason}`, entry]));
  return [...byText].toSorted(([a], [b]) => compareText(a, b)).map(([, entry]) => entry);
}

export function explainFinding({ file, line, message }: Finding): string {
  return `${file}:${line} ${message.split('\n', 1).join('').replace(/\.$/, '')}`;
}

export interface Verdict {
  report: CheckReport;
  /** Whether an edit of the cure snapshot could change more than drift warnings. */
  restsOnCure: boolean;
  /** A compiler gave no answer, so asking again may give a fuller one. */
  isPartial: boolean;
}
