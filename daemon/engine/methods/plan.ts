import { isRecord } from '../../../common/collections.ts';
import { IntactError } from '../../../common/errors.ts';
import { refuseDuringOperation } from '../../../common/git/operation.ts';
import type { Progress } from '../../../common/protocol/messages.ts';
import { isSet } from '../../../common/protocol/params.ts';
import type { Plan, PlanOptions } from '../../../common/reports/plan.ts';
import { readPending } from '../../plan/pending.ts';
import { planCommits } from '../../plan/planner.ts';
import { readPlanInputs } from '../plan-inputs.ts';
import type { Session } from '../session.ts';

export async function run(session: Session, params: unknown, onProgress: (progress: Progress) => void): Promise<Plan> {
  refuseDuringOperation(session.location);
  const options = planOptionsOf(params);
  const pending = await readPending(session.repository, params);
  const { headId, leftOut, fingerprint } = pending;
  const series = await planCommits(await readPlanInputs(session, headId), pending, options, onProgress);
  return { schema: 1, ...series, leftOut, head: headId ?? null, fingerprint };
}

function planOptionsOf(params: unknown): PlanOptions {
  const by = isRecord(params) ? params.by : undefined;
  if (by !== undefined && by !== 'type' && by !== 'topic') throw new IntactError('"by" must be "type" or "topic"');
  return { by, hunks: isSet(params, 'hunks') };
}
