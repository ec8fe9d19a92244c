import type { Checker } from '../check/checker.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { CheckReport } from '../../common/reports/check.ts';

const MAX_KEPT = 2000;

export type Judge = Pick<Checker, 'judge'>;

/** `commit` asks what `plan` has just asked. A checker is replaced when settings or installed packages change. */
const kept = new WeakMap<Judge, { cure: string; reports: Map<string, CheckReport> }>();

/** The hook's verdict on one commit. A compiler that ran out of time gets a second chance, now that it is warm. */
export async function judgeCommit(
  checker: Judge,
  snapshots: { base: Snapshot; candidate: Snapshot; cure: Snapshot },
  { fix }: { fix: boolean },
): Promise<CheckReport> {
  const reports = reportsFor(checker, snapshots.cure);
  const key = `${snapshots.base.key} ${snapshots.candidate.key} ${fix}`;
  const known = reports.get(key);
  if (known) return known;
  const question = { ...snapshots, types: true, drift: false, fix };
  const first = await checker.judge(question);
  const { report, isPartial } = first.isPartial ? await checker.judge(question) : first;
  if (!isPartial && reports.size < MAX_KEPT) reports.set(key, report);
  return report;
}

function reportsFor(checker: Judge, cure: Snapshot): Map<string, CheckReport> {
  const last = kept.get(checker);
  const current = last?.cure === cure.key ? last : { cure: cure.key, reports: new Map<string, CheckReport>() };
  kept.set(checker, current);
  return current.reports;
}
