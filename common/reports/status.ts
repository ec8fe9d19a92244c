import type { CheckReport } from './check.ts';

const SYMBOLS = { clean: '·', atomic: '✓', warnings: '⚠', broken: '✗', conflicts: '!', pending: '…', error: '?' };

export type State = keyof typeof SYMBOLS;

/** A verdict in a few words. Only `message` can hold text from the repository. hooks/status.pl reads this too. */
export interface Status {
  schema: 1;
  state: State;
  symbol: string;
  /** The state, with its count if it has one. */
  text: string;
  staged: number;
  errors: number;
  warnings: number;
  conflicts: number;
  unchecked: number;
  /** How many errors HEAD itself brought. Absent unless it is broken and unpushed. */
  headErrors?: number;
  /** Why there is no verdict, in the state `error`. */
  message?: string;
}

function bare(state: State): Status {
  const counts = { staged: 0, errors: 0, warnings: 0, conflicts: 0, unchecked: 0 };
  return { schema: 1, state, symbol: SYMBOLS[state], text: state, ...counts };
}

export const PENDING: Status = bare('pending');

export function failedStatus(message: string): Status {
  return { ...bare('error'), message };
}

export function statusOf({ verdict, findings, unchecked, counts }: CheckReport): Status {
  const conflicts = findings.filter(({ rule }) => rule === 'conflict').length;
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  const errors = findings.length - warnings - conflicts;
  const counted = Object.entries({ conflicts, broken: errors, warnings }).find(([, count]) => count > 0);
  const status = bare(counted ? (counted[0] as State) : verdict === 'empty' ? 'clean' : 'atomic');
  const text = counted?.join(' ') ?? status.text;
  return { ...status, text, staged: counts.staged, errors, warnings, conflicts, unchecked: unchecked.length };
}
