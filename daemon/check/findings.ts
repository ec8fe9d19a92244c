import { groupBy } from '../../common/collections.ts';
import type { Finding, Unchecked } from '../../common/reports/check.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import type { Change } from '../graph/change.ts';
import type { Disk } from '../repo/disk.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Comparison, NewProblems } from './comparison.ts';
import { compileRounds, type Wanted } from './compile-order.ts';
import { CompilerUnavailable } from './compilers.ts';
import { withIgnoredTarget } from './ignored.ts';
import { addedInstallFolders } from './installed-packages.ts';
import type { NewProblem } from './policy.ts';
import { withSecondOpinion } from './second-opinion.ts';
import { resultOf } from './severity.ts';
import { withInstalledPackage } from './unlisted.ts';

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
  /** Why the compilers did not get to every file that was wanted. */
  unfinished?: CompilerUnavailable;
}

export interface RatingContext {
  disk: Disk;
  settings: Settings;
}

/** Past this many files in doubt, the staged files that they depend on say more than a list of them would. */
const MAX_NAMED_IN_DOUBT = 8;

/** Rates the new problems of `snapshot` by whether `cure`, which holds all that could still be staged, is rid of them. */
export async function findingsOf(
  comparison: Comparison,
  snapshot: Snapshot,
  cure: Snapshot,
  { disk, settings }: RatingContext,
  wanted: Wanted = 'everything',
): Promise<Findings> {
  const result: Findings = { findings: [], unchecked: [], restsOnCure: false };
  const rate = async ({ problems: some, unchecked }: NewProblems): Promise<void> => {
    result.restsOnCure ||= some.length > 0;
    result.unchecked.push(...unchecked);
    const curable = await curableAmong(some, comparison, snapshot, cure);
    for (const found of some) {
      const isCurable = curable.has(found);
      const problem = isCurable
        ? found
        : await withSecondOpinion(
            await withIgnoredTarget(withInstalledPackage(found, disk), cure, disk),
            await comparison.view(snapshot),
            disk,
          );
      const { file, message, whyUnchecked = message, obstacle } = problem;
      const severity = resultOf(problem, isCurable, settings);
      if (severity === 'unchecked')
        result.unchecked.push({ file, reason: whyUnchecked, ...(obstacle && { kind: obstacle }) });
      else if (severity !== 'nothing') result.findings.push({ ...problem, severity, isCurable });
    }
  };
  const isDecided = (): boolean => wanted === 'first errors' && result.findings.some(isError);
  await rate(await comparison.graphProblems(snapshot));
  await rate({ problems: addedInstallFolders(await comparison.changeTo(snapshot), comparison.commit), unchecked: [] });
  if (isDecided()) return result;

  // The compiler sees most of the graph's findings too, in other words.
  const places = new Set(result.findings.map(({ file, line, rule }) => (rule === 'syntax' ? file : `${file}:${line}`)));
  const isNews = ({ file, line }: NewProblem): boolean => !places.has(file) && !places.has(`${file}:${line}`);
  let pending: string[] = [];
  try {
    for await (pending of compileRounds(comparison, snapshot, cure, wanted)) {
      if (pending.length === 0) continue;
      comparison.supervision.onProgress?.({
        task: `Checking the types of ${printable(someOf(pending))}`,
        done: 0,
        total: 0,
      });
      const { problems, unchecked } = await comparison.compilerProblems(snapshot, pending);
      await rate({ problems: problems.filter(isNews), unchecked });
      pending = [];
      if (isDecided()) break;
    }
  } catch (error) {
    if (!(error instanceof CompilerUnavailable)) throw error;
    comparison.isPartial = true;
    result.unfinished = error;
    result.unchecked.push(...inDoubt(await comparison.changeTo(snapshot), pending, error));
  }
  return result;
}

/** What `unchecked` says when the compilers stopped over `pending`, or before they knew which files to look at. */
function inDoubt({ candidate, paths }: Change, pending: string[], { message, kind }: CompilerUnavailable): Unchecked[] {
  if (pending.length > 0 && pending.length <= MAX_NAMED_IN_DOUBT)
    return pending.map((file) => ({ file, reason: `types: ${message}`, kind }));
  const isCompiled = (file: string): boolean =>
    candidate.languages.of(file).some((language) => language.createCompiler !== undefined);
  const reason = `types, here or in what uses it: ${message}`;
  const files = paths.filter(isCompiled);
  return (files.length > 0 ? files : paths).map((file) => ({ file, reason, kind }));
}

function someOf([first, ...others]: string[]): string {
  return others.length === 0 ? `${first}` : `${first} and ${plural(others.length, 'more file')}`;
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
