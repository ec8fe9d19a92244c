import type { Verdict } from '../check/checker.ts';
import { checkParamsOf } from '../params.ts';
import type { RepoState } from '../repo/repository.ts';
import type { Finding } from '../report/report.ts';
import type { Session } from '../session.ts';

/** The check report, with what the daemon needs to know to cache it. */
export async function run(session: Session, params: unknown): Promise<Verdict> {
  const { strict, types = true, fresh, ...query } = checkParamsOf(params);
  const state = await session.repository.state(query);
  if (state.conflicts.length > 0) return conflicted(state);
  const { head, otherParents, index, worktree } = state;
  return session.judge(
    { base: head, otherParents, candidate: index, cure: worktree, strict, types },
    { retryPartial: fresh },
  );
}

function conflicted({ conflicts, head, index, worktree }: RepoState): Verdict {
  const findings = conflicts.map((file): Finding => ({
    severity: 'error',
    rule: 'conflict',
    file,
    line: 1,
    message: 'is not merged',
    needs: [],
  }));
  const counts = { staged: head.diff(index).length, unstaged: index.diff(worktree).length };
  return {
    report: { schema: 1, verdict: 'broken', fix: [], unchecked: [], findings, states: {}, counts },
    restsOnCure: false,
    isPartial: false,
  };
}
