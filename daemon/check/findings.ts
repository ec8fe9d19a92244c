import { groupBy } from '../../common/collections.ts';
import type { Finding, Unchecked } from '../../common/reports/check.ts';
import type { Settings } from '../../common/settings/schema.ts';
import type { Disk } from '../repo/disk.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Comparison } from './comparison.ts';
import { withIgnoredTarget } from './ignored.ts';
import { addedInstallFolders } from './installed-packages.ts';
import type { NewProblem } from './policy.ts';
import { withSecondOpinion } from './second-opinion.ts';
import { resultOf } from './severity.ts';

/** A new problem that is an error or a warning. */
export interface RatedProblem extends NewProblem {
  severity: Finding['severity'];
  isCurable: boolean;
  withheld?: string[];
}

export interface Findings {
  findings: RatedProblem[];
  unchecked: Unchecked[];
  /** Some new problem was looked for in the cure, whatever came of it. */
  restsOnCure: boolean;
}

export interface RatingContext {
  disk: Disk;
  settings: Settings;
}

/** Rates the new problems of `snapshot` by whether `cure`, which holds all that could still be staged, is rid of them. */
export async function findingsOf(
  comparison: Comparison,
  snapshot: Snapshot,
  cure: Snapshot,
  { disk, settings }: RatingContext,
): Promise<Findings> {
  const { problems, unchecked } = await comparison.newProblems(snapshot, cure);
  const result: Findings = { findings: [], unchecked: [...unchecked], restsOnCure: problems.length > 0 };
  const rate = async (some: NewProblem[]): Promise<void> => {
    const curable = await curableAmong(some, comparison, snapshot, cure);
    for (const found of some) {
      const isCurable = curable.has(found);
      const problem = isCurable
        ? found
        : await withSecondOpinion(await withIgnoredTarget(found, cure, disk), await comparison.view(snapshot), disk);
      const { file, message, whyUnchecked = message, obstacle } = problem;
      const severity = resultOf(problem, isCurable, settings);
      if (severity === 'unchecked')
        result.unchecked.push({ file, reason: whyUnchecked, ...(obstacle && { kind: obstacle }) });
      else if (severity !== 'nothing') result.findings.push({ ...problem, severity, isCurable });
    }
  };
  await rate(problems.filter(({ source }) => source === 'graph'));
  await rate(addedInstallFolders(await comparison.changeTo(snapshot)));
  // The compiler sees most of the graph's findings too, in other words.
  const places = new Set(result.findings.map(({ file, line, rule }) => (rule === 'syntax' ? file : `${file}:${line}`)));
  await rate(
    problems.filter(
      ({ source, file, line }) => source === 'compiler' && !places.has(file) && !places.has(`${file}:${line}`),
    ),
  );
  return result;
}

export function isError({ severity }: Pick<Finding, 'severity'>): boolean {
  return severity === 'error';
}

export function findingOf(
  { severity, rule, file, line, symbol, message, run, withheld, specifier, isCurable }: RatedProblem,
  needs: string[] = [],
): Finding {
  return {
    severity,
    rule,
    file,
    line,
    ...(symbol !== undefined && { symbol }),
    message,
    needs,
    ...(run && { run }),
    ...(withheld && { withheld }),
    ...(severity === 'error' && !isCurable && specifier && { specifier }),
  };
}

async function curableAmong(
  problems: NewProblem[],
  comparison: Comparison,
  snapshot: Snapshot,
  cure: Snapshot,
): Promise<Set<NewProblem>> {
  const provable = problems.filter(({ proof }) => proof !== 'none');
  if (provable.length === 0 || snapshot.diff(cure).length === 0) return new Set();
  const cured = new Set(await comparison.curedIn(cure, provable));
  const inEditedFiles = [...cured].filter(
    ({ proof, file }) => proof === 'another file' && snapshot.get(file) !== cure.get(file),
  );
  for (const [file, own] of groupBy(inEditedFiles, (problem) => problem.file)) {
    const curedByOthers = await comparison.curedIn(cure.taking(snapshot, [file]), own);
    for (const problem of own) if (!curedByOthers.includes(problem)) cured.delete(problem);
  }
  return cured;
}
