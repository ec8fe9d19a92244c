import { compareText, unique } from '../../common/collections.ts';
import { listOf } from '../../common/messages/format.ts';
import { explainFinding } from '../../common/reports/check.ts';
import type { NextReport } from '../../common/reports/plan.ts';
import type { Checker } from '../check/checker.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { RepoState } from '../repo/repository.ts';
import { Changes } from './changes.ts';
import { errorsIn, NextCommit, type Buildable } from './next-commit.ts';
import { afterTheirNeeds } from './order.ts';
import { filesOf, type Unit } from './units.ts';

/**
 * The first unstaged file that builds on top of the index, or else the first smallest set. A file comes after the
 * edited files that it uses, and one that is partly staged comes last.
 */
export async function findNext(
  checker: Checker,
  blobs: BlobSource,
  { head, index, worktree }: RepoState,
  withDependants: boolean,
): Promise<NextReport> {
  const changes = await Changes.of(checker.graph, blobs, index, worktree);
  if (changes.units.length === 0)
    return {
      schema: 1,
      files: [],
      reason: 'Nothing is left to stage.',
      partlyStaged: [],
      unchecked: [],
      blocked: null,
    };
  // What is staged goes into the same commit, so its needs come first. Errors that no staging cures are its own.
  let next = new NextCommit(checker, changes, head, index);
  let whole = await next.complete([]);
  if (!whole) next = new NextCommit(checker, changes, index, index);
  const staged = new Set(head.diff(index));
  if (!whole?.units.length) whole = await firstBuildable(next, inOrderOfOffer(changes, staged));
  if (!whole) {
    const blocked = { files: filesOf(changes.units), findings: errorsIn(await next.report(changes.units, false)) };
    return {
      schema: 1,
      files: [],
      reason: 'What is left has errors that no staging cures.',
      partlyStaged: [],
      unchecked: [],
      blocked,
    };
  }
  const units = withDependants ? await addDependants(next, changes, whole.units, staged) : whole.units;
  const { unchecked } = await next.report(units, false);
  const files = filesOf(units);
  const partlyStaged = files.filter((file) => staged.has(file));
  const note = partlyStaged.length > 0 ? ` Partly staged: ${listOf(partlyStaged, 3)}.` : '';
  return { schema: 1, files, reason: explain(whole) + note, partlyStaged, unchecked, blocked: null };
}

function inOrderOfOffer(changes: Changes, staged: ReadonlySet<string>): Unit[] {
  const isSet = ({ paths }: Unit): number => Number(paths.length > 1);
  const byPath = changes.units.toSorted(
    (a, b) => isSet(a) - isSet(b) || compareText(a.paths[0] ?? '', b.paths[0] ?? ''),
  );
  const isPartlyStaged = ({ paths }: Unit): boolean => paths.some((path) => staged.has(path));
  return [byPath.filter((unit) => !isPartlyStaged(unit)), byPath.filter(isPartlyStaged)].flatMap((units) =>
    afterTheirNeeds(units, (unit) => ({
      hard: changes.neededBy([unit], 'hard'),
      soft: changes.neededBy([unit], 'soft'),
    })),
  );
}

async function firstBuildable(next: NextCommit, units: Unit[]): Promise<Buildable | undefined> {
  for (const unit of units) if (await next.passes([unit])) return { units: [unit], causes: [], unchecked: [] };
  for (const unit of units) {
    const whole = await next.complete([unit]);
    if (whole) return next.core(whole);
  }
  return (await next.passes(units)) ? { units, causes: [], unchecked: [] } : undefined;
}

async function addDependants(
  next: NextCommit,
  changes: Changes,
  first: Unit[],
  staged: ReadonlySet<string>,
): Promise<Unit[]> {
  const paths = new Set(filesOf(first));
  const units = [...first];
  for (const unit of changes.units.filter((other) => !first.includes(other))) {
    if (unit.paths.some((path) => staged.has(path))) continue;
    const needs = changes.linksFrom([unit]).filter(({ earlier }) => !unit.edits.includes(earlier));
    if (needs.length === 0 || !needs.every(({ earlier }) => paths.has(earlier.path))) continue;
    if (await next.passes([...units, unit])) units.push(unit);
  }
  return units;
}

function explain({ units, causes: [cause] }: Buildable): string {
  const ties = unique(units.flatMap((unit) => unit.ties));
  if (cause) return `With less, ${explainFinding(cause)}.`;
  if (ties.length > 0) return `Together: ${ties.join('; ')}.`;
  return units.length > 1 ? 'They build only together.' : 'It needs nothing else that is unstaged.';
}
