import type { Judged } from '../check/severity.ts';
import { CompilerUnavailable } from '../check/compilers.ts';
import { FixSearch } from '../check/fix.ts';
import { ancestorsOf, childOf, folderOf } from '../../common/paths.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { compareFindings, tidyUnchecked } from '../../common/reports/check.ts';
import { findHealing } from './healing.ts';
import type { History } from './history.ts';
import type { AuditFinding, Outcome } from '../../common/reports/audit.ts';
import { Trial, type Subject } from './trial.ts';
import type { Workbench } from './workbench.ts';

export interface Judgement {
  outcome: Outcome;
  /** How many commits of the line of descent the outcome rests on. */
  reach: number;
  /** Another run may know more, so it is not stored. */
  isPartial: boolean;
}

/** The commit this far ahead stands in for the working tree. What is cured only later may never have been a fault. */
const CURE_DISTANCE = 8;
/** The search for `needs` checks many made-up snapshots, which among more files costs more than it tells. */
const MAX_SEARCHED_FILES = 200;
/** A later fetch may bring a blob, and a less busy machine may parse it. */
const PASSING_REASON = /not in this clone$|^parsing it /;
const MANIFESTS = ['package.json', 'go.mod'];

/** Judges single commits. An outcome depends on the commit and its line of descent, never on what was judged before. */
export class Judge {
  constructor(
    private readonly bench: Workbench,
    private readonly history: History,
  ) {}

  async judge(commit: string, subject: Subject): Promise<Judgement> {
    try {
      return await this.decide(commit, subject.candidate, await Trial.open(this.bench, subject));
    } catch (error) {
      if (!(error instanceof CompilerUnavailable)) throw error;
      const { outcome, reach } = await this.decide(
        commit,
        subject.candidate,
        await Trial.open(this.bench, subject, false),
      );
      const unchecked = tidyUnchecked([...outcome.unchecked, { file: '.', reason: `types: ${error.message}` }]);
      return { outcome: { ...outcome, unchecked }, reach, isPartial: true };
    }
  }

  private async decide(commit: string, candidate: Snapshot, trial: Trial): Promise<Judgement> {
    const snapshotOf = async (later: string): Promise<Snapshot> =>
      candidate.with(await this.bench.trees.between(commit, later));
    const near = trial.needsCure ? this.history.lineAfter(commit, CURE_DISTANCE) : [];
    const cure = near.at(-1);
    const { findings, unchecked } = await trial.assess(cure ? await snapshotOf(cure) : candidate);
    const errors = findings.filter(({ severity }) => severity === 'error');
    const isHealed = async (later: string): Promise<boolean> => {
      const { inquiry, cure: snapshot } = trial.assessor(await snapshotOf(later));
      return (await inquiry.curedIn(snapshot, errors)).length === errors.length;
    };
    const { healedBy, reach } = errors.length > 0 ? await findHealing(this.history, commit, isHealed) : { reach: 0 };

    let needs = new Map<Judged, string[]>();
    const healed = healedBy && reach <= CURE_DISTANCE ? await snapshotOf(healedBy) : undefined;
    if (healed && candidate.diff(healed).length <= MAX_SEARCHED_FILES) {
      for (const error of errors) error.isCurable = true;
      ({ needs } = await new FixSearch(trial.assessor(healed), candidate, new Map()).run(errors));
    }
    const outcome: Outcome = {
      verdict: errors.length > 0 ? 'broken' : 'atomic',
      findings: findings.map((found) => findingOf(found, needs.get(found) ?? [], candidate)).toSorted(compareFindings),
      unchecked: tidyUnchecked(unchecked),
      ...(healedBy && { healedBy }),
    };
    const isPartial = unchecked.some(({ reason }) => PASSING_REASON.test(reason));
    return { outcome, reach: Math.max(reach, trial.needsCure ? CURE_DISTANCE : 0), isPartial };
  }
}

function findingOf(
  { severity, rule, file, line, symbol, message }: Judged,
  needs: string[],
  files: Snapshot,
): AuditFinding {
  const folder = ancestorsOf(folderOf(file)).find((outer) => MANIFESTS.some((name) => files.has(childOf(outer, name))));
  return {
    severity,
    rule,
    file,
    line,
    ...(symbol !== undefined && { symbol }),
    message,
    needs,
    package: folder || '.',
  };
}
