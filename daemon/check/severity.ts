import { groupBy } from '../../common/collections.ts';
import type { Disk } from '../repo/disk.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Finding, Rule, Unchecked } from '../../common/reports/check.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { withIgnoredTarget } from './ignored.ts';
import type { Found, Inquiry } from './comparison.ts';

export interface Judged extends Found {
  severity: Finding['severity'];
  isCurable: boolean;
}

export interface Assessment {
  findings: Judged[];
  unchecked: Unchecked[];
  /** Some new problem was weighed against the working tree, whatever came of it. */
  consultedCure: boolean;
}

export function severityOf(rule: Rule, usual: Finding['severity'], settings: Settings): Finding['severity'] | 'off' {
  return settings.rules[rule] ?? usual;
}

/** Turns a snapshot's new problems into findings: the table under "The verdict" in docs/rules.md. */
export class Assessor {
  constructor(
    readonly inquiry: Inquiry,
    /** The snapshot that holds whatever could still be staged. */
    readonly cure: Snapshot,
    private readonly disk: Disk,
    private readonly settings: Settings,
  ) {}

  async assess(snapshot: Snapshot): Promise<Assessment> {
    const { problems, unchecked } = await this.inquiry.newProblems(snapshot);
    const assessment: Assessment = { findings: [], unchecked, consultedCure: problems.length > 0 };
    await this.weigh(
      snapshot,
      problems.filter(({ source }) => source === 'graph'),
      assessment,
    );
    // The compiler sees most of the graph's findings too, in other words.
    const places = new Set(
      assessment.findings.map(({ file, line, rule }) => (rule === 'syntax' ? file : `${file}:${line}`)),
    );
    const isNews = ({ source, file, line }: Found): boolean =>
      source === 'compiler' && !places.has(file) && !places.has(`${file}:${line}`);
    await this.weigh(snapshot, problems.filter(isNews), assessment);
    return assessment;
  }

  private async weigh(snapshot: Snapshot, problems: Found[], { findings, unchecked }: Assessment): Promise<void> {
    const curable = await this.curable(
      snapshot,
      problems.filter(({ neverBlocks }) => !neverBlocks),
    );
    for (const found of problems) {
      const isCurable = curable.has(found);
      const problem = isCurable ? found : await withIgnoredTarget(found, this.cure, this.disk);
      // Stale instructions break no build.
      const ifCurable = problem.rule === 'broken-reference' ? 'warning' : 'error';
      const outcome = isCurable ? ifCurable : problem.uncured;
      if (outcome === 'nothing' || this.settings.rules[problem.rule] === 'off') continue;
      if (outcome === 'unchecked')
        unchecked.push({ file: problem.file, reason: problem.whyUnchecked ?? problem.message });
      else {
        const severity = severityOf(problem.rule, outcome, this.settings);
        if (severity !== 'off') findings.push({ ...problem, severity, isCurable });
      }
    }
  }

  private async curable(snapshot: Snapshot, problems: Found[]): Promise<Set<Found>> {
    if (problems.length === 0 || snapshot.diff(this.cure).length === 0) return new Set();
    const cured = new Set(await this.inquiry.curedIn(this.cure, problems));
    const suspicious = [...cured].filter(
      ({ doubtful, file }) => doubtful && snapshot.get(file) !== this.cure.get(file),
    );
    for (const [file, own] of groupBy(suspicious, (problem) => problem.file)) {
      const curedByOthers = await this.inquiry.curedIn(this.cure.taking(snapshot, [file]), own);
      for (const problem of own) if (!curedByOthers.includes(problem)) cured.delete(problem);
    }
    return cured;
  }
}
