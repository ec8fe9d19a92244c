import { nothingStaged } from '../../../common/messages/nothing-staged.ts';
import type { GuessedMessage } from '../../../common/reports/plan.ts';
import { readState } from '../../plan/pending.ts';
import { describeWork } from '../../plan/planner.ts';
import { readPlanInputs } from '../plan-inputs.ts';
import type { Session } from '../session.ts';

/** The message for what is staged, written from its symbols. */
export async function run(session: Session, params: unknown): Promise<GuessedMessage> {
  const { headId, head, index } = await readState(session.repository, params);
  const staged = head.diff(index);
  if (staged.length === 0) throw nothingStaged();
  const fingerprint = Object.fromEntries(staged.map((path) => [path, index.get(path) ?? null]));
  return describeWork(await readPlanInputs(session, headId), { head, goal: index, fingerprint });
}
