import { unique } from '../../../common/collections.ts';
import { composeRows } from '../../../common/git/rows.ts';
import type { CheckReport } from '../../../common/reports/check.ts';
import type { HunkFixReport } from '../../../common/reports/hunk-fix.ts';
import type { Checker } from '../checker.ts';
import { isError } from '../findings.ts';
import { INDEX_POLICY } from '../policy.ts';
import { withoutSecrets } from '../secrets.ts';
import { verdictOn, type Question } from '../verdict.ts';
import { symbolsOf, summaryOfHunk, type Hunk } from './file-hunks.ts';
import { Hunks, type HunkSource } from './hunks.ts';
import { HunkSearch, type HunkFix } from './search.ts';

/** The fewest hunks of the cure that let a commit pass. `report` is the verdict on it as it stands. */
export async function fixByHunks(
  source: HunkSource,
  checker: Checker,
  question: Question,
  report: CheckReport,
): Promise<HunkFixReport> {
  const nothing = { taken: [], leftOut: [], whole: [], partial: [], staysBroken: report.verdict === 'broken' };
  if (report.verdict !== 'broken') return nothing;
  const cure = withoutSecrets(question.candidate, question.cure);
  const byFiles = await unlessDivisible(source, checker, question, report);
  if (byFiles) return byFiles;
  const preferred = unique([...report.fix, ...report.findings.flatMap(({ needs }) => needs)]);
  // Drift that blocks is cured by taking the drifted declaration, which may use further ones that have drifted.
  for (let wanted: string[] = []; ;) {
    const { result, typesFailure } = await checker.check(
      question,
      { policy: INDEX_POLICY, types: question.types && checker.settings.typesBudgetSeconds > 0 },
      async (comparison) => {
        const search = await HunkSearch.of(source, comparison, cure, checker);
        const { findings, unfinished } = await checker.findings(comparison, cure, 'errors');
        if (unfinished) throw unfinished;
        const start = wanted.flatMap((id) => search.hunks.get(id) ?? []);
        return { hunks: search.hunks, fix: await search.run(findings.filter(isError), { preferred, wanted: start }) };
      },
    );
    // The graph alone would pass hunks that the compiler refuses.
    if (typesFailure !== undefined) return { ...nothing, failure: typesFailure };
    const { hunks, fix } = result;
    const after = (await verdictOn(checker, { ...question, candidate: fix.snapshot })).report;
    const more = hunksAskedBy(after, hunks, fix, question.strict).filter(({ id }) => !wanted.includes(id));
    if (more.length === 0) return { ...reportOf(hunks, fix.taken), staysBroken: after.verdict === 'broken' };
    wanted = [...wanted, ...more.map(({ id }) => id)];
  }
}

/** The fix by files, if each of them is one hunk. That is common, and needs no search. */
async function unlessDivisible(
  source: HunkSource,
  { graph }: Checker,
  { base, candidate, cure }: Question,
  { fix, findings }: CheckReport,
): Promise<HunkFixReport | undefined> {
  const curesAll = findings.every(({ needs }) => needs.length > 0 && needs.every((path) => fix.includes(path)));
  if (!curesAll) return undefined;
  await graph.moveTo(base);
  const hunks = await Hunks.between(source, await graph.view(candidate), await graph.view(candidate.taking(cure, fix)));
  return fix.every((path) => hunks.of(path).length === 1)
    ? { ...reportOf(hunks, hunks.all), staysBroken: false }
    : undefined;
}

/** The hunks that cure what blocks without being an error of the build. */
function hunksAskedBy({ findings }: CheckReport, hunks: Hunks, { taken }: HunkFix, strict = false): Hunk[] {
  return findings
    .filter(({ severity, rule }) => (severity === 'error' ? rule === 'drift' : strict))
    .flatMap(({ needs, symbol = '' }) =>
      needs.flatMap((path) => {
        const open = hunks.of(path).filter((hunk) => !taken.includes(hunk));
        const named = open.filter((hunk) => symbolsOf(hunk).includes(symbol));
        return named.length > 0 ? named : open;
      }),
    );
}

function reportOf(hunks: Hunks, taken: readonly Hunk[]): Omit<HunkFixReport, 'staysBroken'> {
  const ids = new Set(taken.map(({ id }) => id));
  const paths = unique(taken.flatMap(({ from, path }) => [from, path]));
  const leftOut = paths.flatMap((path) => hunks.of(path).filter(({ id }) => !ids.has(id)));
  const split = new Set(leftOut.map(({ path }) => path));
  return {
    taken: taken.map(summaryOfHunk),
    leftOut: leftOut.map(summaryOfHunk),
    whole: paths.filter((path) => !split.has(path)),
    partial: Array.from(split, (path) => ({
      path,
      over: hunks.before.get(path) ?? '',
      content: composeRows(hunks.rowsOf(path), (id) => ids.has(id)).toString('base64'),
    })),
  };
}
