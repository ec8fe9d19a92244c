import { sortedUnique } from '../../common/collections.ts';
import {
  tidyUnchecked,
  compareFindings,
  type Verdict,
  type CheckReport,
  type Finding,
} from '../../common/reports/check.ts';
import { traced } from '../../common/trace.ts';
import { pathState, type Snapshot } from '../repo/snapshot.ts';
import type { Checker } from './checker.ts';
import type { CommitSnapshots, Comparison } from './comparison.ts';
import { CompilerUnavailable } from './compilers.ts';
import { findDrift } from './drift.ts';
import { findingOf, type Findings, type RatedProblem } from './findings.ts';
import type { Fix } from './fix.ts';
import { INDEX_POLICY } from './policy.ts';
import { findInChangedText } from './text/warnings.ts';
import { namingSecrets, withoutSecrets } from './secrets.ts';

export interface Question extends CommitSnapshots {
  /** Holds whatever could still be staged: the working tree, or the end of a plan. */
  cure: Snapshot;
  strict?: boolean;
  /** Ask the compilers as well as the graph. */
  types: boolean;
  /** False leaves `drift` out, where `cure` is not what anybody tested. */
  drift?: boolean;
  /** False leaves `fix` and `needs` empty, which saves their search. */
  fix?: boolean;
  /** True lets `fix` and `needs` hold secrets, where all of `cure` is to be committed anyway. */
  secrets?: boolean;
}

/** The report on a commit that is yet to be made. */
export async function verdictOn(checker: Checker, question: Question): Promise<Verdict> {
  const { base, candidate, types } = question;
  const { result, typesFailure } = await checker.check(question, { policy: INDEX_POLICY, types }, (comparison) =>
    decide(checker, comparison, question),
  );
  if (typesFailure === undefined) return result;
  const { languages } = checker.graph;
  const skipped = base
    .diff(candidate)
    .filter((file) => languages.of(file).some((language) => language.createCompiler !== undefined))
    .map((file) => ({ file, reason: typesFailure }));
  const unchecked = tidyUnchecked([...result.report.unchecked, ...skipped]);
  return { ...result, report: { ...result.report, unchecked }, isPartial: true };
}

async function decide(checker: Checker, comparison: Comparison, whole: Question): Promise<Verdict> {
  const question = whole.secrets ? whole : { ...whole, cure: withoutSecrets(whole.candidate, whole.cure) };
  const { base, candidate, cure, strict } = question;
  const staged = base.diff(candidate).length;
  const found: Findings =
    staged > 0 ? await checker.findings(comparison, cure) : { findings: [], unchecked: [], restsOnCure: false };
  found.findings = await namingSecrets(
    found.findings,
    comparison,
    { offered: cure, whole: whole.cure },
    checker.settings,
  );
  const drift = await driftIn(candidate, checker, comparison, question);
  const blockingDrift = drift.filter(({ severity }) => strict || severity === 'error');
  const needsSearch =
    question.fix !== false && (blockingDrift.length > 0 || found.findings.some(({ isCurable }) => isCurable));
  const fix = needsSearch
    ? await traced('search for a fix', [], () => searchFix(checker, comparison, question, found, blockingDrift))
    : undefined;

  const findings = found.findings.map((problem) => findingOf(problem, fix?.needs.get(problem)));
  // Drift in a file that an error already asks for adds nothing.
  const asked = new Set(findings.flatMap(({ needs }) => needs));
  findings.push(...drift.filter(({ needs }) => !needs.every((path) => asked.has(path))));
  const blocks = findings.some(({ severity }) => strict || severity === 'error');
  const mentioned = sortedUnique([...(fix?.paths ?? []), ...findings.flatMap(({ needs }) => needs)]);
  const report: CheckReport = {
    schema: 1,
    verdict: staged === 0 ? 'empty' : blocks ? 'broken' : 'atomic',
    fix: fix?.paths ?? [],
    unchecked: tidyUnchecked(found.unchecked),
    findings: findings.toSorted(compareFindings),
    states: Object.fromEntries(mentioned.map((path) => [path, pathState(path, candidate, cure)])),
    counts: { staged, unstaged: candidate.diff(whole.cure).length },
  };
  return { report, restsOnCure: found.restsOnCure || blocks, isPartial: comparison.isPartial || fix?.isRough === true };
}

async function searchFix(
  checker: Checker,
  comparison: Comparison,
  question: Question,
  { findings, unchecked }: Findings,
  drift: Finding[],
): Promise<Fix & { isRough?: true }> {
  const { candidate, cure } = question;
  // The search has a budget of its own, so that errors already found are not lost to it.
  comparison.restartBudget();
  const search = await checker.fixSearch(comparison, cure);
  const blockingWarnings = question.strict ? findings.filter(({ severity }) => severity === 'warning') : [];
  try {
    // Staged code is changed code, and may use further symbols that have drifted.
    for (let wanted = drift.flatMap(({ needs }) => needs); ;) {
      const fix = await search.run(findings, wanted);
      const further =
        drift.length > 0 ? await driftIn(candidate.taking(cure, fix.paths), checker, comparison, question) : [];
      const ofWarnings = blockingWarnings.flatMap((warning) => fix.needs.get(warning) ?? []);
      const more = [...further.flatMap(({ needs }) => needs), ...ofWarnings].filter((path) => !wanted.includes(path));
      if (more.length === 0) return fix;
      wanted = [...wanted, ...more];
    }
  } catch (error) {
    if (!(error instanceof CompilerUnavailable)) throw error;
    const needs = new Map<RatedProblem, string[]>();
    for (const problem of findings.filter(({ isCurable }) => isCurable)) {
      needs.set(problem, sortedUnique(await search.suspects(problem)));
      unchecked.push({ file: problem.file, reason: `its fix may be larger than needed: ${error.message}` });
    }
    return { paths: sortedUnique([...needs.values()].flat()), needs, isRough: true };
  }
}

async function driftIn(
  snapshot: Snapshot,
  checker: Checker,
  comparison: Comparison,
  question: Question,
): Promise<Finding[]> {
  const severity = checker.settings.rules.drift ?? 'warning';
  const change = await comparison.changeTo(snapshot);
  if (question.drift === false || change.paths.length === 0) return [];
  const cure = await comparison.view(question.cure);
  const drift =
    severity === 'off' ? [] : findDrift(change, cure).map((finding) => Object.assign(finding, { severity }));
  return [...drift, ...(await findInChangedText(change, cure, checker))].filter(({ file }) => !checker.isIgnored(file));
}
