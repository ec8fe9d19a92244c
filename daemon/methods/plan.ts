import type { Progress } from '../facts/fact-cache.ts';
import { refuseDuringOperation } from '../pending/operation.ts';
import { readPending } from '../pending/pending.ts';
import { workbenchOf } from '../pending/workbench.ts';
import { planCommits } from '../plan/planner.ts';
import type { Plan } from '../plan/report.ts';
import type { Session } from '../session.ts';

export async function run(session: Session, params: unknown, onProgress: (progress: Progress) => void): Promise<Plan> {
  refuseDuringOperation(session.location);
  const pending = await readPending(session.repository, params);
  const { headId, leftOut, fingerprint } = pending;
  const series = await planCommits(await workbenchOf(session, headId), pending, onProgress);
  return { schema: 1, ...series, leftOut, head: headId ?? null, fingerprint };
}
