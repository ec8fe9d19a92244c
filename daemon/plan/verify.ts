import { ancestorsOf, folderOf } from '../../common/paths.ts';
import { tidyUnchecked, type Finding, type Unchecked } from '../../common/reports/check.ts';
import type { Verification } from '../../common/reports/plan.ts';
import type { Checker } from '../check/checker.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { judgeCommit } from './judge-commit.ts';
import { errorsIn } from './next-commit.ts';

/** Judges a series, given as the snapshot after each commit, up to its first commit that would not build. */
export async function verifySeries(
  checker: Checker,
  { head, goal }: { head: Snapshot; goal: Snapshot },
  commits: readonly Snapshot[],
): Promise<Pick<Verification, 'broken' | 'unchecked'>> {
  const unchecked: Unchecked[] = [];
  for (const [at, candidate] of commits.entries()) {
    const step = await judgeStep(checker, { base: commits[at - 1] ?? head, candidate, cure: goal });
    unchecked.push(...step.unchecked);
    if (step.errors.length > 0) return { broken: { at, findings: step.errors }, unchecked: tidyUnchecked(unchecked) };
  }
  return { broken: null, unchecked: tidyUnchecked(unchecked) };
}

export async function judgeStep(
  checker: Checker,
  step: { base: Snapshot; candidate: Snapshot; cure: Snapshot },
): Promise<{ errors: Finding[]; unchecked: Unchecked[] }> {
  const clashes = step.base.diff(step.candidate).flatMap((file) => clashesOf(step.candidate, file));
  if (clashes.length > 0) return { errors: clashes, unchecked: [] };
  const report = await judgeCommit(checker, step, { fix: true });
  return { errors: errorsIn(report), unchecked: report.unchecked };
}

/** Git settles a file and a folder of one name by dropping the older, which the commit would not have said. */
function clashesOf(snapshot: Snapshot, file: string): Finding[] {
  if (!snapshot.has(file)) return [];
  const needs = [...ancestorsOf(folderOf(file)).filter((folder) => snapshot.has(folder)), ...snapshot.filesUnder(file)];
  if (needs.length === 0) return [];
  const message = `takes the place of ${needs[0]}, which this commit keeps`;
  return [{ severity: 'error', rule: 'conflict', file, line: 1, message, needs }];
}
