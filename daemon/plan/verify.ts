import { ancestorsOf, folderOf } from '../../common/paths.ts';
import { tidyUnchecked, type Finding, type Unchecked } from '../../common/reports/check.ts';
import type { Verification } from '../../common/reports/plan.ts';
import type { Checker } from '../check/checker.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { judgeCommit } from './judge-commit.ts';
import { errorsIn } from './next-commit.ts';

/** Judges a given series, up to its first commit that would not build. */
export async function verifySeries(
  checker: Checker,
  { head, goal }: { head: Snapshot; goal: Snapshot },
  commits: readonly string[][],
): Promise<Pick<Verification, 'broken' | 'unchecked'>> {
  const unchecked: Unchecked[] = [];
  let base = head;
  for (const [at, files] of commits.entries()) {
    const candidate = base.taking(goal, files);
    let findings = files.flatMap((file) => clashesOf(candidate, file));
    if (findings.length === 0) {
      const report = await judgeCommit(checker, { base, candidate, cure: goal }, { fix: true });
      unchecked.push(...report.unchecked);
      findings = errorsIn(report);
    }
    if (findings.length > 0) return { broken: { at, findings }, unchecked: tidyUnchecked(unchecked) };
    base = candidate;
  }
  return { broken: null, unchecked: tidyUnchecked(unchecked) };
}

/** Git settles a file and a folder of one name by dropping the older, which the commit would not have said. */
function clashesOf(snapshot: Snapshot, file: string): Finding[] {
  if (!snapshot.has(file)) return [];
  const needs = [...ancestorsOf(folderOf(file)).filter((folder) => snapshot.has(folder)), ...snapshot.filesUnder(file)];
  if (needs.length === 0) return [];
  const message = `takes the place of ${needs[0]}, which this commit keeps`;
  return [{ severity: 'error', rule: 'conflict', file, line: 1, message, needs }];
}
