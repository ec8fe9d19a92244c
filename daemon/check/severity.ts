import type { Finding } from '../../common/reports/check.ts';
import type { Settings } from '../../common/settings/schema.ts';
import type { Cost, Certainty, Problem } from '../graph/problem.ts';

export type Result = Finding['severity'] | 'unchecked' | 'nothing';

const SILENT = {
  certain: 'nothing',
  likely: 'nothing',
  unknown: 'nothing',
  doubtful: 'nothing',
  unprovable: 'nothing',
} as const;

/** What a new problem is, by its cost: when staging something cures it, and else by how sure we are of it. */
const RESULTS: Record<Cost, Record<'curable' | Certainty, Result>> = {
  build: {
    curable: 'error',
    certain: 'error',
    likely: 'warning',
    unknown: 'unchecked',
    doubtful: 'unchecked',
    unprovable: 'unchecked',
  },
  link: { ...SILENT, curable: 'warning', certain: 'warning', likely: 'warning', unknown: 'unchecked' },
  slip: { ...SILENT, curable: 'error' },
  harmless: { ...SILENT, curable: 'error', likely: 'warning' },
};

/** The table under "The verdict" in docs/rules.md, and then the user's settings. */
export function resultOf({ rule, cost, certainty }: Problem, isCurable: boolean, { rules }: Settings): Result {
  const usual = RESULTS[cost][isCurable ? 'curable' : certainty];
  const chosen = rules[rule];
  if (chosen === 'off') return 'nothing';
  return usual === 'error' || usual === 'warning' ? (chosen ?? usual) : usual;
}
