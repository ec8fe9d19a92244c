import { loadConventions } from '../../common/messages/load-conventions.ts';
import { recentCommits } from '../plan/history.ts';
import type { PlanInputs } from '../plan/planner.ts';
import type { Session } from './session.ts';

/** Reads all that the planner needs, since it reads nothing itself. */
export async function readPlanInputs(session: Session, head: string | undefined): Promise<PlanInputs> {
  const { location, settings, checker, repository } = session;
  const [conventions, history] = await Promise.all([
    loadConventions(location.root, settings),
    recentCommits(location, head),
  ]);
  return { checker, kinds: session.languages.kinds, repository, conventions, history };
}
