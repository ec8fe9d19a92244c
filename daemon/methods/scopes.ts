import { catalogue, type ScopesReport } from '../messages/catalogue.ts';
import { Scopes } from '../messages/scopes.ts';
import { checkParamsOf } from '../params.ts';
import { pastLabels } from '../pending/history.ts';
import { workbenchOf } from '../pending/workbench.ts';
import type { Session } from '../session.ts';

export async function run(session: Session, params: unknown): Promise<ScopesReport> {
  const { headId, worktree } = await session.repository.state({ index: checkParamsOf(params).index });
  const [{ conventions, history }, past] = await Promise.all([
    workbenchOf(session, headId),
    pastLabels(session.location, headId),
  ]);
  return catalogue(conventions, new Scopes(conventions, [worktree], history), worktree, past);
}
