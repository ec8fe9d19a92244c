import type { Unchecked } from '../../../common/reports/check.ts';
import type { Checker } from '../../check/checker.ts';
import type { Comparison } from '../../check/comparison.ts';
import { isError, type RatedProblem } from '../../check/findings.ts';
import { unmatchedPerFile } from '../../check/matching.ts';
import type { Snapshot } from '../../repo/snapshot.ts';

export interface Judgement {
  errors: RatedProblem[];
  warnings: RatedProblem[];
  unchecked: Unchecked[];
}

/** A problem that only its cure proves, such as a type error, is an error if any one of `cures` is rid of it. */
export async function judge(checker: Checker, comparison: Comparison, cures: readonly Snapshot[]): Promise<Judgement> {
  const judgement: Judgement = { errors: [], warnings: [], unchecked: [] };
  for (const cure of new Map(cures.map((snapshot) => [snapshot.key, snapshot])).values()) {
    const { findings, unchecked } = await checker.findings(comparison, cure);
    judgement.errors.push(...unmatchedPerFile(findings.filter(isError), judgement.errors));
    judgement.warnings = unmatchedPerFile(findings, judgement.errors);
    judgement.unchecked = unchecked;
  }
  return judgement;
}
