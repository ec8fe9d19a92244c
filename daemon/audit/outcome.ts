import type { Outcome, AuditFinding } from '../../common/reports/audit.ts';
import { tidyUnchecked, compareFindings } from '../../common/reports/check.ts';
import type { CommitSnapshots, Comparison } from '../check/comparison.ts';
import { isError, findingOf, type RatedProblem } from '../check/findings.ts';
import type { Policy } from '../check/policy.ts';
import type { Tools } from '../check/tools.ts';
import { isHealedIn } from './is-healed.ts';
import { findHealing, type Healing } from './healing.ts';
import type { History } from './history.ts';
import { CURE_DISTANCE } from './policy.ts';
import type { TreeDiffs } from './tree-diffs.ts';

export interface CommitResult {
  outcome: Outcome;
  /** How many commits of the line of descent the outcome rests on. */
  reach: number;
  /** Another run may know more, so it is not stored. */
  isPartial: boolean;
  /** The errors of a break that outlasts the near commits. Such a result is finished by `withFarHealer`. */
  unhealed?: RatedProblem[];
}

export interface AuditContext extends Pick<Tools, 'checker' | 'languages'> {
  history: History;
  trees: TreeDiffs;
  policy: Policy;
  types: boolean;
}

/** The search for `needs` checks many made-up snapshots, which among more files costs more than it tells. */
const MAX_SEARCHED_FILES = 200;
/** A commit that lies further ahead may not be parsed yet, and judging would stand still while it is. */
const NEAR_COMMITS = 64;

/** An outcome depends on the commit and its line of descent, never on what was judged before. */
export async function outcomeOf(context: AuditContext, id: string, commit: CommitSnapshots): Promise<CommitResult> {
  const { result, typesFailure } = await context.checker.check(commit, context, (comparison) =>
    decide(context, id, comparison),
  );
  if (typesFailure === undefined) return result;
  const unchecked = tidyUnchecked([...result.outcome.unchecked, { file: '.', reason: typesFailure }]);
  return { ...result, outcome: { ...result.outcome, unchecked }, isPartial: true };
}

/** Goes on with the search for a healer where `outcomeOf` stopped. */
export async function withFarHealer(
  { checker, history, trees, policy }: AuditContext,
  id: string,
  commit: CommitSnapshots,
  { outcome, reach: from, isPartial, unhealed = [] }: CommitResult,
): Promise<CommitResult> {
  const snapshotOf = trees.snapshotsFrom(id, commit.candidate);
  const { result } = await checker.check(commit, { policy, types: false }, (comparison) =>
    findHealing(history, id, isHealedIn(comparison, unhealed, snapshotOf), { from }),
  );
  const { healedBy, reach } = result;
  return { outcome: { ...outcome, ...(healedBy && { healedBy }) }, reach, isPartial };
}

async function decide(
  { checker, languages, history, trees }: AuditContext,
  id: string,
  comparison: Comparison,
): Promise<CommitResult> {
  const { candidate } = comparison.commit;
  const snapshotOf = trees.snapshotsFrom(id, candidate);
  const alone = await checker.findings(comparison, candidate);
  const needsCure = alone.restsOnCure;
  const cure = needsCure ? history.lineAfter(id, CURE_DISTANCE).at(-1) : undefined;
  const { findings, unchecked } = cure ? await checker.findings(comparison, await snapshotOf(cure)) : alone;
  const errors = findings.filter(isError);

  // Only this comparison can ask the compilers about their errors.
  const limit = errors.every(({ source }) => source === 'graph') ? NEAR_COMMITS : Infinity;
  const { healedBy, reach, isUnfinished }: Healing =
    errors.length > 0
      ? await findHealing(history, id, isHealedIn(comparison, errors, snapshotOf), { limit })
      : { reach: 0 };

  let needs = new Map<RatedProblem, string[]>();
  const healed = healedBy && reach <= CURE_DISTANCE ? await snapshotOf(healedBy) : undefined;
  if (healed && candidate.diff(healed).length <= MAX_SEARCHED_FILES) {
    for (const error of errors) error.isCurable = true;
    ({ needs } = await (await checker.fixSearch(comparison, healed)).run(errors));
  }

  const auditFindingOf = (problem: RatedProblem): AuditFinding => ({
    ...findingOf(problem, needs.get(problem)),
    package: languages.kinds.packageOf(candidate, problem.file) || '.',
  });
  const outcome: Outcome = {
    verdict: errors.length > 0 ? 'broken' : 'atomic',
    findings: findings.map(auditFindingOf).toSorted(compareFindings),
    unchecked: tidyUnchecked(unchecked),
    ...(healedBy && { healedBy }),
  };
  const isPartial = comparison.isPartial || unchecked.some(({ kind }) => kind !== undefined);
  return {
    outcome,
    reach: Math.max(reach, needsCure ? CURE_DISTANCE : 0),
    isPartial,
    ...(isUnfinished && { unhealed: errors }),
  };
}
