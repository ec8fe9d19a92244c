import { compareText, groupBy } from '../../common/collections.ts';
import type { AreaGrade, HarnessFinding } from '../../common/reports/harness.ts';
import { areaOf } from './areas.ts';
import { isCode } from './files.ts';
import type { Inventory } from './inventory.ts';
import { governs, isRepositoryWide } from './scope.ts';

const COST = { error: 25, warning: 10, noOwnGuidance: 15 };
const GRADES = [
  [90, 'A'],
  [80, 'B'],
  [70, 'C'],
  [60, 'D'],
] as const;

/** An area is as good as the instruction files that lie in it or govern it, on average. */
export function gradeAreas(inventory: Inventory, findings: readonly HarnessFinding[]): AreaGrade[] {
  const { artifacts, worktree, placements } = inventory;
  const byArtifact = groupBy(findings, ({ artifact }) => artifact);
  const judged = new Set([...artifacts.map(({ path }) => path), ...byArtifact.keys()]);
  const governors = artifacts
    .filter((artifact) => placements.get(artifact) === 'loaded')
    .map((artifact) => ({ path: artifact.path, isWide: isRepositoryWide(artifact), covers: governs(artifact) }));
  const relevant = new Set([
    ...judged,
    ...inventory.paths.filter((path) => isCode(path, inventory.kinds) && !inventory.isLeftOut(path)),
  ]);

  const grades = Array.from(
    groupBy(relevant, (path) => areaOf(path, [worktree], inventory.kinds)),
    ([area, paths]): AreaGrade => {
      const inside = paths.filter((path) => judged.has(path));
      const code = paths.filter((path) => isCode(path, inventory.kinds));
      const governing = governors.filter(({ covers }) => code.some(covers));
      const files = [...new Set([...inside, ...governing.map(({ path }) => path)])];
      const hasOwn = governing.some(({ isWide }) => !isWide) || artifacts.some(({ path }) => inside.includes(path));
      const guidance = hasOwn ? 'own' : governing.length > 0 ? 'repository-wide' : 'none';

      const scoreOf = (file: string): number =>
        Math.max(
          0,
          (byArtifact.get(file) ?? []).reduce((left, { severity }) => left - COST[severity], 100),
        );
      const mean = guidance === 'none' ? 0 : files.reduce((sum, file) => sum + scoreOf(file), 0) / files.length;
      const score = Math.max(0, Math.round(mean) - (hasOwn ? 0 : COST.noOwnGuidance));
      const own = files.flatMap((file) => byArtifact.get(file) ?? []);
      const errors = own.filter(({ severity }) => severity === 'error').length;
      // Many good files must not hide one that does not work.
      const capped = errors > 0 ? Math.min(score, 89) : score;
      const grade = GRADES.find(([least]) => capped >= least)?.[1] ?? 'F';
      return { area, grade, score: capped, guidance, errors, warnings: own.length - errors };
    },
  );
  return grades.toSorted((a, b) => compareText(a.area, b.area));
}
