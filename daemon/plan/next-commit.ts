import type { CheckReport, Finding, Unchecked } from '../../common/reports/check.ts';
import type { Checker } from '../check/checker.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Changes } from './changes.ts';
import { judgeCommit } from './judge-commit.ts';
import type { Unit } from './units.ts';

/** How many members of a set are tried as the start of a smaller one. A signature can have hundreds of callers. */
const MAX_PROBES = 6;
/** How many checks may go into leaving out hunks that came along with a needed file. */
const MAX_TRIMS = 24;

export function errorsIn({ findings }: CheckReport): Finding[] {
  return findings.filter(({ severity }) => severity === 'error');
}

/** Units that build together. */
export interface Buildable {
  units: Unit[];
  /** The errors for which more had to be taken than was asked for. */
  causes: Finding[];
  unchecked: Unchecked[];
}

/** Tries out what could be the next commit. */
export class NextCommit {
  private readonly reports = new Map<string, { report: CheckReport; hasFix: boolean }>();

  constructor(
    private readonly checker: Checker,
    private readonly changes: Changes,
    private readonly base: Snapshot,
    /** What the commit holds in any case. */
    private readonly start: Snapshot,
    /** The units that `start` has already. */
    private readonly done: ReadonlySet<Unit> = new Set(),
  ) {}

  async report(units: readonly Unit[], fix = true): Promise<CheckReport> {
    const candidate = this.changes.applied(this.start, units, this.done);
    const known = this.reports.get(candidate.key);
    if (known && (known.hasFix || !fix || known.report.verdict !== 'broken')) return known.report;
    const report = await judgeCommit(this.checker, { base: this.base, candidate, cure: this.changes.goal }, { fix });
    this.reports.set(candidate.key, { report, hasFix: fix });
    return report;
  }

  async passes(units: readonly Unit[]): Promise<boolean> {
    return (await this.report(units, false)).verdict !== 'broken';
  }

  /** `asked` with all that it needs, or undefined if nothing makes it build. */
  async complete(asked: readonly Unit[]): Promise<Buildable | undefined> {
    const units = [...asked];
    const causes: Finding[] = [];
    for (;;) {
      const report = await this.report(units);
      if (report.verdict !== 'broken')
        return this.trimmed({ units, causes, unchecked: report.unchecked }, asked.length);
      const more = this.changes.unitsOf(report.fix).filter((unit) => !this.done.has(unit) && !units.includes(unit));
      if (more.length === 0) return undefined;
      causes.push(...errorsIn(report));
      units.push(...more);
    }
  }

  /** A part of `whole` that builds and cannot be split further, which may be all of it. */
  async core(whole: Buildable): Promise<Buildable> {
    // What was taken last needs the least.
    for (const unit of whole.units.toReversed().slice(0, MAX_PROBES)) {
      const part = whole.units.length > 1 ? await this.complete([unit]) : undefined;
      if (part && part.units.length < whole.units.length) return this.core(part);
    }
    return whole;
  }

  /** A fix names whole files. This drops the hunks in them that are not needed, by halves, but keeps the first `asked`. */
  private async trimmed(whole: Buildable, asked: number): Promise<Buildable> {
    let { units, unchecked } = whole;
    const batches = [units.slice(asked).filter(({ edits }) => edits.some((edit) => edit.whole))];
    for (const batch of batches) {
      if (batch.length === 0) continue;
      const rest = units.filter((unit) => !batch.includes(unit));
      const report = await this.report(rest, false);
      const half = Math.ceil(batch.length / 2);
      if (report.verdict !== 'broken') [units, unchecked] = [rest, report.unchecked];
      else if (batch.length > 1 && batches.length < MAX_TRIMS) batches.push(batch.slice(half), batch.slice(0, half));
    }
    return { ...whole, units, unchecked };
  }
}
