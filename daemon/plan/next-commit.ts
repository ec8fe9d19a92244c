import type { Snapshot } from '../repo/snapshot.ts';
import type { CheckReport, Finding, Unchecked } from '../../common/reports/check.ts';
import { judgeCommit, type Judge } from './judge-commit.ts';
import type { Survey } from './changes.ts';
import { filesOf, type Unit } from './units.ts';

/** How many members of a set are tried as the start of a smaller one. A signature can have hundreds of callers. */
const MAX_PROBES = 6;

export function errorsIn({ findings }: CheckReport): Finding[] {
  return findings.filter(({ severity }) => severity === 'error');
}

/** Units that build together. */
export interface Whole {
  units: Unit[];
  /** The errors for which more had to be taken than was asked for. */
  causes: Finding[];
  unchecked: Unchecked[];
}

/** Tries out what could be the next commit. */
export class Trial {
  private readonly reports = new Map<string, { report: CheckReport; hasFix: boolean }>();

  constructor(
    private readonly checker: Judge,
    private readonly survey: Survey,
    private readonly base: Snapshot,
    /** What the commit holds in any case. */
    private readonly start: Snapshot,
    private readonly goal: Snapshot,
  ) {}

  async report(units: readonly Unit[], fix = true): Promise<CheckReport> {
    const candidate = this.start.taking(this.goal, filesOf(units));
    const known = this.reports.get(candidate.key);
    if (known && (known.hasFix || !fix || known.report.verdict !== 'broken')) return known.report;
    const report = await judgeCommit(this.checker, { base: this.base, candidate, cure: this.goal }, { fix });
    this.reports.set(candidate.key, { report, hasFix: fix });
    return report;
  }

  async passes(units: readonly Unit[]): Promise<boolean> {
    return (await this.report(units, false)).verdict !== 'broken';
  }

  /** `asked` with all that it needs, or undefined if nothing makes it build. */
  async complete(asked: readonly Unit[]): Promise<Whole | undefined> {
    const units = [...asked];
    const causes: Finding[] = [];
    for (;;) {
      const report = await this.report(units);
      if (report.verdict !== 'broken') return { units, causes, unchecked: report.unchecked };
      const more = this.survey.unitsOf(report.fix).filter((unit) => !units.includes(unit));
      if (more.length === 0) return undefined;
      causes.push(...errorsIn(report));
      units.push(...more);
    }
  }

  /** A part of `whole` that builds and cannot be split further, which may be all of it. */
  async core(whole: Whole): Promise<Whole> {
    // What was taken last needs the least.
    for (const unit of whole.units.toReversed().slice(0, MAX_PROBES)) {
      const part = whole.units.length > 1 ? await this.complete([unit]) : undefined;
      if (part && part.units.length < whole.units.length) return this.core(part);
    }
    return whole;
  }
}
