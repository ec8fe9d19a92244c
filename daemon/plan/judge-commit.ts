import type { CheckReport } from '../../common/reports/check.ts';
import type { Checker } from '../check/checker.ts';
import { verdictOn } from '../check/verdict.ts';
import type { Snapshot } from '../repo/snapshot.ts';

const MAX_KEPT = 2000;

/** `commit` asks what `plan` has just asked. A checker is replaced when settings or installed packages change. */
const kept = new WeakMap<Checker, { cure: string; reports: Map<string, CheckReport> }>();

/** The hook's verdict on one commit. A compiler that ran out of time gets a second chance, now that it is warm. */
export async function judgeCommit(
  checker: Checker,
  snapshots: { base: Snapshot; candidate: Snapshot; cure: Snapshot },
  { fix }: { fix: boolean },
): Promise<CheckReport> {
  const reports = reportsFor(checker, snapshots.cure);
  const key = `${snapshots.base.key} ${snapshots.candidate.key} ${fix}`;
  const known = reports.get(key);
  if (known) return known;
  // A plan shows no warnings, so the compiler is asked only where an error can block, as in the hook.
  const question = { ...snapshots, types: true, drift: false, secrets: true, fix, wanted: 'errors' as const };
  const first = await verdictOn(checker, question);
  const { report, isPartial } = first.isPartial ? await verdictOn(checker, question) : first;
  if (!isPartial && reports.size < MAX_KEPT) reports.set(key, report);
  return report;
}

function reportsFor(checker: Checker, cure: Snapshot): Map<string, CheckReport> {
  const last = kept.get(checker);
  const current = last?.cure === cure.key ? last : { cure: cure.key, reports: new Map<string, CheckReport>() };
  kept.set(checker, current);
  return current.reports;
}
