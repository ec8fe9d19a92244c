import { sortedUnique } from '../../common/collections.ts';
import {
  tidyUnchecked,
  compareFindings,
  type Verdict,
  type CheckReport,
  type Finding,
} from '../../common/reports/check.ts';
import { printable } from '../../common/terminal-text.ts';
import { traced } from '../../common/trace.ts';
import { NotLoaded } from '../graph/on-demand.ts';
import { pathState, type Snapshot } from '../repo/snapshot.ts';
import type { Checker } from './checker.ts';
import type { CommitSnapshots, Comparison, Supervision } from './comparison.ts';
import type { Wanted } from './compile-order.ts';
import { CompilerUnavailable } from './compilers.ts';
import { limitsOf } from './coverage.ts';
import { ratedDrift } from './drift.ts';
import { findingOf, isError, type Findings, type RatedProblem } from './findings.ts';
import { reasonsFor } from './fix-reasons.ts';
import type { Fix } from './fix.ts';
import { INDEX_POLICY } from './policy.ts';
import { namingSecrets, withoutSecrets } from './secrets.ts';
import { findInChangedText } from './text/warnings.ts';

export interface Question extends CommitSnapshots {
  /** Holds whatever could still be staged: the working tree, or the end of a plan. */
  cure: Snapshot;
  strict?: boolean;
  /** Ask the compilers as well as the graph. */
  types: boolean;
  /**
   * False is for a plan, whose `cure` is not what anybody tested. Plain drift is left out, and edits that no compiler
   * can judge apart become errors, so that they stay in one commit.
   */
  drift?: boolean;
  /** False leaves `fix` and `needs` empty, which saves their search. */
  fix?: boolean;
  /** True lets `fix` and `needs` hold secrets, where all of `cure` is to be committed anyway. */
  secrets?: boolean;
  /** How much of the compilers' answer is waited for. With `strict` that is all of it, since warnings block. */
  wanted?: Wanted;
}

/** The report on a commit that is yet to be made. */
export async function verdictOn(checker: Checker, question: Question, supervision: Supervision = {}): Promise<Verdict> {
  const { base, candidate, cure } = question;
  const options = {
    policy: INDEX_POLICY,
    types: question.types,
    onDemand:
      question.wanted === 'first errors' ? { edited: [...base.diff(candidate), ...candidate.diff(cure)] } : undefined,
    ...supervision,
  };
  const { result, typesFailure } = await checker.check(question, options, (comparison) =>
    decide(checker, comparison, question),
  );
  if (typesFailure === undefined) return result;
  // The graph decided alone, and a pass must say so.
  const { languages } = checker.graph;
  const skipped = base
    .diff(candidate)
    .filter((file) => languages.of(file).some((language) => language.createCompiler !== undefined))
    .map((file) => ({ file, reason: typesFailure, kind: 'gave-up' as const }));
  const unchecked = tidyUnchecked([...result.report.unchecked, ...skipped]);
  return { ...result, report: { ...result.report, unchecked }, isPartial: true };
}

async function decide(checker: Checker, comparison: Comparison, whole: Question): Promise<Verdict> {
  const question = whole.secrets ? whole : { ...whole, cure: withoutSecrets(whole.candidate, whole.cure) };
  const { base, candidate, cure, strict } = question;
  const staged = base.diff(candidate).length;
  const wanted = strict ? 'everything' : question.wanted;
  // The compilers and drift follow what the staged code uses, and do so only when something is unstaged.
  if (staged > 0 && candidate.diff(cure).length > 0) {
    const change = await comparison.changeTo(candidate);
    await checker.graph.loadAround(change.candidate, change.paths);
  }
  const found: Findings =
    staged > 0 ? await checker.findings(comparison, cure, wanted) : { findings: [], unchecked: [], restsOnCure: false };
  found.findings = await namingSecrets(
    found.findings,
    comparison,
    { offered: cure, whole: whole.cure },
    checker.settings,
  );
  const error = found.findings.find(isError);
  if (error) {
    const task = `✗ ${printable(error.file)}:${error.line} would not build. Looking for the fix`;
    comparison.supervision.onProgress?.({ task, done: 0, total: 0 });
  }
  const drift = await driftIn(candidate, checker, comparison, question);
  const blockingDrift = drift.filter(({ severity }) => strict || severity === 'error');
  const needsSearch =
    question.fix !== false && (blockingDrift.length > 0 || found.findings.some(({ isCurable }) => isCurable));
  const fix = needsSearch
    ? await traced('search for a fix', [], () => searchFix(checker, comparison, question, found, blockingDrift))
    : undefined;

  // The search takes each error that it was not told of for one that its own staging brought.
  if (wanted === 'first errors' && fix?.paths.length === 0)
    return decide(checker, comparison, { ...whole, wanted: 'errors' });

  const findings = found.findings.map((problem) => findingOf(problem, fix?.needs.get(problem)));
  // Drift in a file that an error already asks for adds nothing.
  const asked = new Set(findings.flatMap(({ needs }) => needs));
  findings.push(...drift.filter(({ needs }) => needs.length === 0 || !needs.every((path) => asked.has(path))));
  const reasons = fix ? reasonsFor(fix, findings, fix.drift ?? []) : {};
  const limits = limitsOf(await comparison.changeTo(candidate), question.types);
  const blocks = findings.some(({ severity }) => strict || severity === 'error');
  const mentioned = sortedUnique([...(fix?.paths ?? []), ...findings.flatMap(({ needs }) => needs)]);
  const report: CheckReport = {
    schema: 1,
    verdict: staged === 0 ? 'empty' : blocks ? 'broken' : 'atomic',
    fix: fix?.paths ?? [],
    ...(Object.keys(reasons).length > 0 && { reasons }),
    unchecked: tidyUnchecked(found.unchecked),
    ...(limits.length > 0 && { limits }),
    findings: findings.toSorted(compareFindings),
    states: Object.fromEntries(mentioned.map((path) => [path, pathState(path, candidate, cure)])),
    counts: { staged, unstaged: candidate.diff(whole.cure).length },
  };
  // A rule that only warns by default, such as drift, can come from any unstaged edit.
  const anyEditCanBlock = Object.values(checker.settings.rules).includes('error');
  const restsOnCure = found.restsOnCure || blocks || anyEditCanBlock;
  return { report, restsOnCure, isPartial: comparison.isPartial || fix?.isRough === true };
}

async function searchFix(
  checker: Checker,
  comparison: Comparison,
  question: Question,
  { findings, unchecked }: Findings,
  drift: Finding[],
): Promise<Fix & { isRough?: true; drift?: Finding[] }> {
  const { candidate, cure } = question;
  const search = await checker.fixSearch(comparison, cure);
  const blockingWarnings = question.strict ? findings.filter(({ severity }) => severity === 'warning') : [];
  const allDrift = [...drift];
  try {
    // Staged code is changed code, and may use further symbols that have drifted.
    for (let wanted = drift.flatMap(({ needs }) => needs); ;) {
      const fix = await search.run(findings, wanted);
      const further =
        drift.length > 0 ? await driftIn(candidate.taking(cure, fix.paths), checker, comparison, question) : [];
      const ofWarnings = blockingWarnings.flatMap((warning) => fix.needs.get(warning) ?? []);
      const more = [...further.flatMap(({ needs }) => needs), ...ofWarnings].filter((path) => !wanted.includes(path));
      allDrift.push(...further);
      if (more.length === 0) return { ...fix, drift: allDrift };
      wanted = [...wanted, ...more];
    }
  } catch (error) {
    if (!(error instanceof CompilerUnavailable)) throw error;
    const needs = new Map<RatedProblem, string[]>();
    for (const problem of findings.filter(({ isCurable }) => isCurable)) {
      needs.set(problem, search.needs.get(problem) ?? sortedUnique(await search.suspects(problem)));
      unchecked.push({ file: problem.file, reason: `its fix is not verified: ${error.message}`, kind: error.kind });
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
  const change = await comparison.changeTo(snapshot);
  if (change.paths.length === 0) return [];
  const cure = await comparison.view(question.cure);
  const isPlan = question.drift === false;
  // A cold hook does not parse all that the change uses for the sake of a warning.
  const unlessCold = (failure: unknown): Finding[] => {
    if (failure instanceof NotLoaded && !question.strict && checker.settings.rules.drift !== 'error') return [];
    throw failure;
  };
  const findings = [
    ...(await ratedDrift(change, cure, checker, isPlan).catch(unlessCold)),
    ...(isPlan ? [] : await findInChangedText(change, cure, checker)),
  ];
  return findings.filter(({ file }) => !checker.isIgnored(file));
}
