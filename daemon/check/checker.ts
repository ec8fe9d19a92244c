import { sortedUnique } from '../../common/collections.ts';
import { Graph } from '../graph/graph.ts';
import type { FactSource } from '../graph/view.ts';
import { languageOf } from '../engine/languages.ts';
import type { CompilerContext } from '../graph/language.ts';
import { findRenames } from '../repo/renames.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import {
  compareFindings,
  pathState,
  tidyUnchecked,
  type CheckReport,
  type Finding,
} from '../../common/reports/check.ts';
import { Assessor, severityOf, type Assessment, type Judged } from './severity.ts';
import { Boundaries } from './boundaries.ts';
import { Compilers, CompilerUnavailable } from './compilers.ts';
import { findDrift } from './drift.ts';
import { FixSearch, type Fix } from './fix.ts';
import { Inquiry, type InquirySetting } from './comparison.ts';
import { pathMatcher } from '../../common/path-matcher.ts';

const DISTANT_SHARE_OF_BUDGET = 0.7;

export interface Question {
  /** Says which problems are old. */
  base: Snapshot;
  otherParents?: readonly Snapshot[];
  /** Is judged. */
  candidate: Snapshot;
  /** Holds whatever could still be staged: the working tree, or a later commit. */
  cure: Snapshot;
  strict?: boolean;
  /** Ask the compilers as well as the graph. */
  types: boolean;
  /** False leaves `drift` out, where `cure` is not what anybody tested. */
  drift?: boolean;
  /** False leaves `fix` and `needs` empty, which saves their search. */
  fix?: boolean;
}

export interface Verdict {
  report: CheckReport;
  /** Whether an edit of the cure snapshot could change more than drift warnings. */
  restsOnCure: boolean;
  /** A compiler gave no answer, so asking again may give a fuller one. */
  isPartial: boolean;
}

/** The one check behind the hook, `fix`, `plan` and `audit`. It serves one question at a time. */
export class Checker {
  readonly graph: Graph;
  private readonly compilers: Compilers;
  private readonly boundaries: Boundaries;
  private readonly isIgnored: (path: string) => boolean;

  constructor(
    facts: FactSource,
    private readonly context: CompilerContext,
  ) {
    const { disk, settings } = context;
    this.graph = new Graph(facts, { disk, settings });
    this.compilers = new Compilers(context);
    this.boundaries = new Boundaries(settings.boundaries);
    this.isIgnored = pathMatcher(settings.ignore);
  }

  async judge(question: Question): Promise<Verdict> {
    const { candidate, cure } = question;
    let renames: Promise<Map<string, string>> | undefined;
    const setting: InquirySetting = {
      graph: this.graph,
      base: await this.graph.moveTo(question.base),
      otherParents: question.otherParents ?? [],
      isIgnored: this.isIgnored,
      boundaries: this.boundaries,
      renames: () => (renames ??= findRenames(candidate, cure, this.context.blobs)),
    };
    const staged = question.base.diff(candidate);
    try {
      return await this.decide(question, setting, staged.length);
    } catch (error) {
      if (!(error instanceof CompilerUnavailable)) throw error;
      const { report, restsOnCure } = await this.decide({ ...question, types: false }, setting, staged.length);
      const skipped = staged
        .filter((file) => languageOf(file)?.createCompiler !== undefined)
        .map((file) => ({ file, reason: `types: ${error.message}` }));
      return {
        report: { ...report, unchecked: tidyUnchecked([...report.unchecked, ...skipped]) },
        restsOnCure,
        isPartial: true,
      };
    }
  }

  close(): Promise<void> {
    return this.compilers.close();
  }

  private async decide(question: Question, setting: InquirySetting, staged: number): Promise<Verdict> {
    const { candidate, cure, strict } = question;
    const assessor = this.assessor(question, setting);
    const assessment: Assessment =
      staged > 0 ? await assessor.assess(candidate) : { findings: [], unchecked: [], consultedCure: false };
    const drift = await this.drift(question, assessor, candidate);
    const blockingDrift = drift.filter(({ severity }) => strict || severity === 'error');
    const needsSearch =
      question.fix !== false && (blockingDrift.length > 0 || assessment.findings.some(({ isCurable }) => isCurable));
    const fix = needsSearch ? await this.fix(question, setting, assessment, blockingDrift) : undefined;

    const findings = assessment.findings.map((problem) => findingOf(problem, fix));
    // Drift in a file that an error already asks for adds nothing.
    const asked = new Set(findings.flatMap(({ needs }) => needs));
    findings.push(...drift.filter(({ needs }) => !needs.every((path) => asked.has(path))));
    const blocks = findings.some(({ severity }) => strict || severity === 'error');
    const mentioned = sortedUnique([...(fix?.paths ?? []), ...findings.flatMap(({ needs }) => needs)]);
    const report: CheckReport = {
      schema: 1,
      verdict: staged === 0 ? 'empty' : blocks ? 'broken' : 'atomic',
      fix: fix?.paths ?? [],
      unchecked: tidyUnchecked(assessment.unchecked),
      findings: findings.toSorted(compareFindings),
      states: Object.fromEntries(mentioned.map((path) => [path, pathState(path, candidate, cure)])),
      counts: { staged, unstaged: candidate.diff(cure).length },
    };
    return {
      report,
      restsOnCure: assessment.consultedCure || blocks,
      isPartial: assessor.inquiry.isPartial || fix?.isRough === true,
    };
  }

  private async fix(
    question: Question,
    setting: InquirySetting,
    assessment: Assessment,
    drift: Finding[],
  ): Promise<Fix & { isRough?: true }> {
    const { candidate, cure } = question;
    // The search has a budget of its own, so that errors already found are not lost to it.
    const assessor = this.assessor(question, setting);
    const search = new FixSearch(assessor, candidate, await setting.renames());
    const blockingWarnings = question.strict
      ? assessment.findings.filter(({ severity }) => severity === 'warning')
      : [];
    try {
      // Staged code is changed code, and may use further symbols that have drifted.
      for (let wanted = drift.flatMap(({ needs }) => needs); ;) {
        const fix = await search.run(assessment.findings, wanted);
        const further = drift.length > 0 ? await this.drift(question, assessor, candidate.taking(cure, fix.paths)) : [];
        const ofWarnings = blockingWarnings.flatMap((warning) => fix.needs.get(warning) ?? []);
        const more = [...further.flatMap(({ needs }) => needs), ...ofWarnings].filter((path) => !wanted.includes(path));
        if (more.length === 0) return fix;
        wanted = [...wanted, ...more];
      }
    } catch (error) {
      if (!(error instanceof CompilerUnavailable)) throw error;
      const needs = new Map<Judged, string[]>();
      for (const problem of assessment.findings.filter(({ isCurable }) => isCurable)) {
        needs.set(problem, sortedUnique(await search.suspects(problem)));
        assessment.unchecked.push({
          file: problem.file,
          reason: `its fix may be larger than needed: ${error.message}`,
        });
      }
      return { paths: sortedUnique([...needs.values()].flat()), needs, isRough: true };
    }
  }

  private async drift(question: Question, { inquiry }: Assessor, snapshot: Snapshot): Promise<Finding[]> {
    const severity = severityOf('drift', 'warning', this.context.settings);
    const change = await inquiry.changeTo(snapshot);
    if (question.drift === false || severity === 'off' || change.paths.length === 0) return [];
    const findings = findDrift(change, await inquiry.view(question.cure));
    return findings.filter(({ file }) => !this.isIgnored(file)).map((finding) => Object.assign(finding, { severity }));
  }

  private assessor({ types, cure }: Question, setting: InquirySetting): Assessor {
    const { disk, settings } = this.context;
    const after = (seconds: number): AbortSignal =>
      seconds > 0 ? AbortSignal.timeout(Math.ceil(seconds * 1000)) : AbortSignal.abort();
    const budget = settings.typesBudgetSeconds;
    const compilers = {
      compilers: this.compilers,
      signal: after(budget),
      triage: { signal: after(budget * DISTANT_SHARE_OF_BUDGET), cure },
    };
    return new Assessor(new Inquiry(setting, types ? compilers : undefined), cure, disk, settings);
  }
}

function findingOf(problem: Judged, fix: Fix | undefined): Finding {
  const { severity, rule, file, line, symbol, message } = problem;
  return { severity, rule, file, line, symbol, message, needs: fix?.needs.get(problem) ?? [] };
}
