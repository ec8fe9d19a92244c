import { loadConventions } from '../../common/messages/load-conventions.ts';
import type { Workbench } from '../plan/planner.ts';
import type { Session } from './session.ts';
import { recentCommits } from '../plan/history.ts';

/** Reads all that the planner needs, since it reads nothing itself. */
export async function workbenchOf(session: Session, head: string | undefined): Promise<Workbench> {
  const { location, settings, checker, repository } = session;
  const [conventions, history] = await Promise.all([
    loadConventions(location.root, settings),
    recentCommits(location, head),
  ]);
  return { checker, blobs: repository.blobs, conventions, history };
}
