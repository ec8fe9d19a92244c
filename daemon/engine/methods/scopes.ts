import { checkParamsOf } from '../../../common/protocol/params.ts';
import type { ScopesReport } from '../../../common/reports/scopes.ts';
import { pastLabels } from '../../plan/history.ts';
import { catalogue } from '../../plan/messages/catalogue.ts';
import { Scopes } from '../../plan/messages/scopes.ts';
import { readPlanInputs } from '../plan-inputs.ts';
import type { Session } from '../session.ts';

export async function run(session: Session, params: unknown): Promise<ScopesReport> {
  const { headId, worktree } = await session.repository.state({ index: checkParamsOf(params).index });
  const [{ conventions, history }, past] = await Promise.all([
    readPlanInputs(session, headId),
    pastLabels(session.location, headId),
  ]);
  return catalogue(conventions, new Scopes(conventions, session.languages.kinds, [worktree], history), worktree, past);
}
