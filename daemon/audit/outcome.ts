import type { Outcome, AuditFinding } from '../../common/reports/audit.ts';
import { tidyUnchecked, compareFindings } from '../../common/reports/check.ts';
import type { CommitSnapshots, Comparison } from '../check/comparison.ts';
import { isError, findingOf, type RatedProblem } from '../check/findings.ts';
import type { Policy } from '../check/policy.ts';
import type { Tools } from '../check/tools.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { findHealing } from './healing.ts';
import type { History } from './history.ts';
import { CURE_DISTANCE } from './policy.ts';
import type { TreeDiffs } from './tree-diffs.ts';

export interface CommitResult {
  outcome: Outcome;
  /** How many commits of the line of descent the outcome rests on. */
  reach: number;
  /** Another run may know more, so it is not stored. */
  isPartial: boolean;
}

export interface AuditContext extends Pick<Tools, 'checker' | 'languages'> {
  history: History;
  trees: TreeDiffs;
  policy: Policy;
  types: boolean;
}

/** The search for `needs` checks many made-up snapshots, which among more files costs more than it tells. */
const MAX_SEARCHED_FILES = 200;

/** An outcome depends on the commit and its line of descent, never on what was judged before. */
export async function outcomeOf(context: AuditContext, id: string, commit: CommitSnapshots): Promise<CommitResult> {
  const { result, typesFailure } = await context.checker.check(commit, context, (comparison) =>
    decide(context, id, comparison),
  );
  if (typesFailure === undefined) return result;
  const unchecked = tidyUnchecked([...result.outcome.unchecked, { file: '.', reason: typesFailure }]);
  return { ...result, outcome: { ...result.outcome, unchecked }, isPartial: true };
}

async function decide(
  { checker, languages, history, trees }: AuditContext,
  id: string,
  comparison: Comparison,
): Promise<CommitResult> {
  const { candidate } = comparison.commit;
  const snapshotOf = async (later: string): Promise<Snapshot> => candidate.with(await trees.between(id, later));
  const alone = await checker.findings(comparison, candidate);
  const needsCure = alone.restsOnCure;
  const cure = needsCure ? history.lineAfter(id, CURE_DISTANCE).at(-1) : undefined;
  const { findings, unchecked } = cure ? await checker.findings(comparison, await snapshotOf(cure)) : alone;
  const errors = findings.filter(isError);

  // One error that is left settles the question, and the one that was left in the last try most likely is again.
  let lasting: RatedProblem | undefined;
  const isHealed = async (later: string): Promise<boolean> => {
    const snapshot = await snapshotOf(later);
    // A long break has some twenty commits tried, and each may differ from the others in most files.
    comparison.releaseAllBut(snapshot);
    const firstLeftOf = async (some: RatedProblem[]): Promise<RatedProblem | undefined> => {
      const cured = new Set(await comparison.curedIn(snapshot, some));
      return some.find((error) => !cured.has(error));
    };
    const ofLastingFile = errors.filter(({ file }) => file === lasting?.file && snapshot.has(file));
    const left =
      (await firstLeftOf(ofLastingFile)) ??
      (ofLastingFile.length < errors.length ? await firstLeftOf(errors) : undefined);
    lasting = left ?? lasting;
    return left === undefined;
  };
  const { healedBy, reach } = errors.length > 0 ? await findHealing(history, id, isHealed) : { reach: 0 };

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
  return { outcome, reach: Math.max(reach, needsCure ? CURE_DISTANCE : 0), isPartial };
}
