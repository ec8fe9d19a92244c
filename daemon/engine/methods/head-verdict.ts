import { remoteBranchWith } from '../../../common/git/remotes.ts';
import { git } from '../../../common/git/run.ts';
import type { ResultOf } from '../../../common/protocol/methods.ts';
import { compareFindings } from '../../../common/reports/check.ts';
import { historyPolicy } from '../../audit/policy.ts';
import { findingOf, isError } from '../../check/findings.ts';
import type { Session } from '../session.ts';

/**
 * Judges HEAD against its parent as `mend` would, with the uncommitted work as the cure. A merge cannot be mended, and
 * a first commit would have the whole repository judged, so both are passed over.
 */
export async function run(session: Session): Promise<ResultOf<'head-verdict'>> {
  const { location, repository, checker, facts, settings } = session;
  const { signal } = session.call;
  const listing = await git(location, ['rev-list', '-1', '--parents', '--ignore-missing', 'HEAD', '--']);
  const [commit, parent, ...otherParents] = listing.trim().split(' ');
  if (!commit || !parent || otherParents.length > 0 || (await remoteBranchWith(location, commit))) return null;
  signal.throwIfAborted();
  const { headId, head, worktree, conflicts } = await repository.state();
  if (headId !== commit || conflicts.length > 0) return null;

  const policy = { ...historyPolicy(facts), typesBudgetSeconds: settings.typesBudgetSeconds };
  const { result } = await checker.check(
    { base: await repository.commit(parent), candidate: head },
    { policy, types: true, signal },
    (comparison) => checker.findings(comparison, worktree, 'errors'),
  );
  // The next hook should find the graph where it needs it.
  await checker.graph.moveTo(head, { signal });
  const errors = result.findings.filter(isError).map((error) => findingOf(error));
  return errors.length > 0 ? { commit, errors: errors.toSorted(compareFindings) } : null;
}
