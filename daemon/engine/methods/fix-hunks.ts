import { checkParamsOf } from '../../../common/protocol/params.ts';
import type { HunkFixReport } from '../../../common/reports/hunk-fix.ts';
import { fixByHunks } from '../../check/hunks/fix.ts';
import type { Session } from '../session.ts';

export async function run(session: Session, params: unknown): Promise<HunkFixReport> {
  const { strict, types = true, index, parents } = checkParamsOf(params);
  const state = await session.repository.state({ index, parents });
  if (state.conflicts.length > 0) return { taken: [], leftOut: [], whole: [], partial: [], staysBroken: true };
  const { head, otherParents, worktree } = state;
  const question = { base: head, otherParents, candidate: state.index, cure: worktree, strict, types };
  const { report } = await session.judge(question);
  return fixByHunks(session.repository, session.checker, question, report);
}
