import { untilAborted } from '../../../common/abort.ts';
import type { RepoLocation } from '../../../common/git/run.ts';
import type { ResultOf } from '../../../common/protocol/methods.ts';
import { checkParamsOf, type CheckParams } from '../../../common/protocol/params.ts';
import type { Finding, Verdict, CheckReport } from '../../../common/reports/check.ts';
import type { Wanted } from '../../check/compile-order.ts';
import { withSpareEdits } from '../../check/hunks/spare-edits.ts';
import type { RepoState } from '../../repo/repository.ts';
import { Stamps } from '../../repo/stamp.ts';
import { readStatus, type GitStatus } from '../../repo/status.ts';
import type { Session } from '../session.ts';

/** A request whose `git status` is under way. */
class StartedCheck {
  constructor(
    readonly params: CheckParams,
    readonly status: Promise<GitStatus>,
  ) {}
}

/** Git looks at the working tree while the engine is still busy with the question before. */
export function begin(location: RepoLocation, value: unknown): StartedCheck {
  const params = checkParamsOf(value);
  const status = readStatus(location, params.index);
  // A failure is reported in its turn.
  status.catch(() => {});
  return new StartedCheck(params, status);
}

/** The check report, with what the daemon needs to know to cache it. */
export function run(session: Session, input: unknown): Promise<ResultOf<'verdict'>> {
  return judge(session, input, 'everything');
}

async function judge(session: Session, input: unknown, wanted: Wanted): Promise<ResultOf<'verdict'>> {
  const { params, status } = input instanceof StartedCheck ? input : begin(session.location, input);
  const { strict, types = true, fresh, ...query } = params;
  const state = await session.repository.state(
    query,
    untilAborted(session.call.signal, () => status),
  );
  const revision = new Stamps(session.location).revision(query.index);
  if (state.conflicts.length > 0) return { ...conflicted(state), revision };
  const { head, otherParents, index, worktree } = state;
  const question = { base: head, otherParents, candidate: index, cure: worktree, strict, types, wanted };
  // With nothing unstaged, only a script's syntax, imports and exports can block, so a cold hook reads no more of it.
  const awaitsTypes = wanted !== 'first errors' || strict || session.settings.rules.compiler === 'error';
  if (session.isFirstCall && !awaitsTypes && index.diff(worktree).length === 0) session.facts.allowBrief();
  const verdict = await session.judge(question, { retryPartial: fresh });
  const report = await withSpareEdits(session.repository, session.checker.graph, question, verdict.report);
  return { ...verdict, report, revision };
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

export const check = {
  begin,
  run: async (session: Session, input: unknown): Promise<CheckReport> => (await run(session, input)).report,
};

export const hookVerdict = {
  begin,
  run: (session: Session, input: unknown): Promise<ResultOf<'verdict'>> => judge(session, input, 'first errors'),
};
