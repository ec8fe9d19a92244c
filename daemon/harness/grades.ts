import { compareText, groupBy } from '../../common/collections.ts';
import type { AreaGrade, HarnessFinding } from '../../common/reports/harness.ts';
import { areaOf } from './areas.ts';
import { isCode } from './files.ts';
import type { Inventory } from './inventory.ts';
import { governs, isRepositoryWide } from './scope.ts';

const COST = { error: 25, warning: 10, noOwnGuidance: 15 };
/** A file with only warnings still works, so it gets a D at worst. */
const MAX_WARNING_COST = 40;
/** Many good files must not hide one that does not work. */
const MAX_SCORE_WITH_ERROR = 89;
const GRADES = [
  [90, 'A'],
  [80, 'B'],
  [70, 'C'],
  [60, 'D'],
] as const;

/**
 * An area is as good as its own instruction files: those that lie in it, and those that govern it and no other area.
 * A file that several areas share counts only where it lies, or its findings would give them all the same grade.
 */
export function gradeAreas(inventory: Inventory, findings: readonly HarnessFinding[]): AreaGrade[] {
  const { artifacts, worktree, placements, kinds } = inventory;
  const byArtifact = groupBy(findings, ({ artifact }) => artifact);
  const byArea = (paths: Iterable<string>): Map<string, string[]> =>
    groupBy(paths, (path) => areaOf(path, [worktree], kinds));
  const judged = byArea(new Set([...artifacts.map(({ path }) => path), ...byArtifact.keys()]));
  const code = byArea(inventory.paths.filter((path) => isCode(path, kinds) && !inventory.isLeftOut(path)));
  const governors = artifacts
    .filter((artifact) => placements.get(artifact) === 'loaded')
    .map((artifact) => {
      const covers = governs(artifact);
      const areas = [...code].filter(([, paths]) => paths.some(covers)).map(([area]) => area);
      return { path: artifact.path, isWide: isRepositoryWide(artifact), areas };
    });

  return [...new Set([...judged.keys(), ...code.keys()])].toSorted(compareText).map((area) => {
    const inside = judged.get(area) ?? [];
    const governing = governors.filter(({ areas }) => areas.includes(area));
    const scoped = governing.filter(({ isWide }) => !isWide);
    const hasOwn = scoped.length > 0 || artifacts.some(({ path }) => inside.includes(path));
    const files = new Set([...inside, ...scoped.filter(({ areas }) => areas.length === 1).map(({ path }) => path)]);
    return gradeOf(
      area,
      hasOwn ? 'own' : governing.length > 0 ? 'repository-wide' : 'none',
      Array.from(files, (file) => byArtifact.get(file) ?? []),
    );
  });
}

function gradeOf(area: string, guidance: AreaGrade['guidance'], findingsByFile: HarnessFinding[][]): AreaGrade {
  const { errors, warnings } = countsOf(findingsByFile.flat());
  const scores = findingsByFile.map(scoreOf);
  const mean = scores.length === 0 ? 100 : Math.round(scores.reduce((sum, each) => sum + each) / scores.length);
  const earned = { own: mean, 'repository-wide': Math.max(0, mean - COST.noOwnGuidance), none: 0 }[guidance];
  const score = errors > 0 ? Math.min(earned, MAX_SCORE_WITH_ERROR) : earned;
  return { area, grade: GRADES.find(([least]) => score >= least)?.[1] ?? 'F', score, guidance, errors, warnings };
}

function scoreOf(findings: HarnessFinding[]): number {
  const { errors, warnings } = countsOf(findings);
  return Math.max(0, 100 - errors * COST.error - Math.min(warnings * COST.warning, MAX_WARNING_COST));
}

function countsOf(findings: HarnessFinding[]): { errors: number; warnings: number } {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return { errors, warnings: findings.length - errors };
}
