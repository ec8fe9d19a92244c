import { catalogue, type ScopesReport } from '../../plan/messages/catalogue.ts';
import { Scopes } from '../../plan/messages/scopes.ts';
import { checkParamsOf } from '../../../common/protocol/params.ts';
import { pastLabels } from '../../plan/history.ts';
import { workbenchOf } from '../plan-inputs.ts';
import type { Session } from '../session.ts';

export async function run(session: Session, params: unknown): Promise<ScopesReport> {
  const { headId, worktree } = await session.repository.state({ index: checkParamsOf(params).index });
  const [{ conventions, history }, past] = await Promise.all([
    workbenchOf(session, headId),
    pastLabels(session.location, headId),
  ]);
  return catalogue(conventions, new Scopes(conventions, [worktree], history), worktree, past);
}
