import type { Checker } from '../check/checker.ts';
import { compareText, unique } from '../../common/collections.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { RepoState } from '../repo/repository.ts';
import { explainFinding } from './reasons.ts';
import type { NextReport } from '../../common/reports/plan.ts';
import { Survey } from './changes.ts';
import { errorsIn, Trial, type Whole } from './next-commit.ts';
import { filesOf, type Unit } from './units.ts';

/** The first unstaged file that builds on top of the index, or else the first smallest set. */
export async function findNext(
  checker: Checker,
  blobs: BlobSource,
  { head, index, worktree }: RepoState,
  withDependants: boolean,
): Promise<NextReport> {
  const survey = await Survey.of(checker.graph, blobs, index, worktree);
  if (survey.units.length === 0)
    return { schema: 1, files: [], reason: 'Nothing is left to stage.', unchecked: [], blocked: null };
  // What is staged goes into the same commit, so its needs come first. Errors that no staging cures are its own.
  let trial = new Trial(checker, survey, head, index, worktree);
  let whole = await trial.complete([]);
  if (!whole) trial = new Trial(checker, survey, index, index, worktree);
  if (!whole?.units.length) whole = await firstWhole(trial, survey);
  if (!whole) {
    const blocked = { files: filesOf(survey.units), findings: errorsIn(await trial.report(survey.units, false)) };
    return { schema: 1, files: [], reason: 'What is left has errors that no staging cures.', unchecked: [], blocked };
  }
  const units = withDependants ? await addDependants(trial, survey, whole.units) : whole.units;
  const { unchecked } = await trial.report(units, false);
  return { schema: 1, files: filesOf(units), reason: explain(whole), unchecked, blocked: null };
}

async function firstWhole(trial: Trial, survey: Survey): Promise<Whole | undefined> {
  const isSet = ({ paths }: Unit): number => Number(paths.length > 1);
  const units = survey.units.toSorted((a, b) => isSet(a) - isSet(b) || compareText(a.paths[0] ?? '', b.paths[0] ?? ''));
  for (const unit of units) if (await trial.passes([unit])) return { units: [unit], causes: [], unchecked: [] };
  for (const unit of units) {
    const whole = await trial.complete([unit]);
    if (whole) return trial.core(whole);
  }
  return (await trial.passes(units)) ? { units, causes: [], unchecked: [] } : undefined;
}

async function addDependants(trial: Trial, survey: Survey, first: Unit[]): Promise<Unit[]> {
  const paths = new Set(filesOf(first));
  const units = [...first];
  for (const unit of survey.units.filter((other) => !first.includes(other))) {
    const needs = survey.linksFrom([unit]).filter(({ earlier }) => !unit.edits.includes(earlier));
    if (needs.length === 0 || !needs.every(({ earlier }) => paths.has(earlier.path))) continue;
    if (await trial.passes([...units, unit])) units.push(unit);
  }
  return units;
}

function explain({ units, causes: [cause] }: Whole): string {
  const ties = unique(units.flatMap((unit) => unit.ties));
  if (cause) return `With less, ${explainFinding(cause)}.`;
  if (ties.length > 0) return `Together: ${ties.join('; ')}.`;
  return units.length > 1 ? 'They build only together.' : 'It needs nothing else that is unstaged.';
}
