import { refuseDuringOperation } from '../../../common/git/operation.ts';
import type { Progress } from '../../../common/protocol/messages.ts';
import type { Plan } from '../../../common/reports/plan.ts';
import { planOptionsOf } from '../../plan/options.ts';
import { readPending } from '../../plan/pending.ts';
import { planCommits } from '../../plan/planner.ts';
import { readPlanInputs } from '../plan-inputs.ts';
import type { Session } from '../session.ts';

export async function run(session: Session, params: unknown, onProgress: (progress: Progress) => void): Promise<Plan> {
  refuseDuringOperation(session.location);
  const options = planOptionsOf(params, session.settings);
  const pending = await readPending(session.repository, params);
  const { headId, leftOut, fingerprint } = pending;
  const series = await planCommits(await readPlanInputs(session, headId), pending, options, onProgress);
  return { schema: 1, ...series, leftOut, head: headId ?? null, fingerprint };
}
