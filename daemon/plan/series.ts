import type { Snapshot } from '../repo/snapshot.ts';
import type { Finding } from '../../common/reports/check.ts';
import type { Grouping } from './groups.ts';
import type { Judge } from './judge-commit.ts';
import type { Blocked } from '../../common/reports/plan.ts';
import type { Survey } from './changes.ts';
import { errorsIn, Trial, type Whole } from './next-commit.ts';
import { filesOf, type Unit } from './units.ts';

export interface Step extends Whole {
  /** The errors that it had before it let other commits go first. */
  waitedFor: Finding[];
}

interface Entry {
  units: Unit[];
  waitedFor: Finding[];
  /** It has called other groups ahead, so one that needs it in turn closes a cycle. */
  isWaiting?: true;
}

/** Turns the wished groups into commits that the check accepts one after the other. */
export class Series {
  readonly steps: Step[] = [];
  private queue: Entry[];
  /** What built in no company that was tried. */
  private stuck: Unit[] = [];
  private trial: Trial;

  constructor(
    private readonly checker: Judge,
    private readonly survey: Survey,
    private readonly grouping: Grouping,
    private tip: Snapshot,
    private readonly goal: Snapshot,
  ) {
    this.queue = grouping.groups().map((units) => ({ units, waitedFor: [] }));
    this.trial = new Trial(checker, survey, tip, tip, goal);
  }

  async build(onProgress: (done: number, total: number) => void): Promise<Blocked | null> {
    for (let [entry] = this.queue; entry; [entry] = this.queue) {
      onProgress(this.steps.length, this.steps.length + this.queue.length);
      await this.advance(entry);
    }
    return this.settleStuck();
  }

  private async advance(entry: Entry): Promise<void> {
    const whole = await this.trial.complete(entry.units);
    if (!whole) return this.setAside(entry);
    const extra = new Set(whole.units.slice(entry.units.length));
    if (extra.size === 0) return this.commit(whole, entry.waitedFor);
    const owners = this.queue.filter(({ units }) => units.some((unit) => extra.has(unit)));
    const last = owners.at(-1);
    if (!last || owners.some(({ isWaiting }) => isWaiting))
      return this.commit(await this.widened(await this.trial.core(whole)), []);
    // What nothing else leans on steps back once, which keeps the order of the others.
    const stepsBack = entry.waitedFor.length === 0 && !this.survey.isLeanedOn(entry.units);
    entry.waitedFor.push(...whole.causes);
    if (stepsBack) this.queue = this.queue.slice(1).toSpliced(this.queue.indexOf(last), 0, entry);
    else {
      entry.isWaiting = true;
      this.queue = [...owners, ...this.queue.filter((other) => !owners.includes(other))];
    }
  }

  /** Adds the rest of the group that names the commit, so that one change is not told in two. */
  private async widened(core: Whole): Promise<Whole> {
    const { type, scope } = this.grouping.labelOf(core.units);
    const rest = this.queue
      .filter(({ units }) => units.some((unit) => core.units.includes(unit)))
      .flatMap(({ units }) => units.filter((unit) => !core.units.includes(unit)))
      .filter((unit) => {
        const label = this.grouping.labelOf([unit]);
        return label.type === type && label.scope === scope;
      });
    if (rest.length === 0) return core;
    const units = [...core.units, ...rest];
    const { verdict, unchecked } = await this.trial.report(units, false);
    return verdict === 'broken' ? core : { units, causes: core.causes, unchecked };
  }

  /** Narrows a group that cannot be cured down to the units at fault, so that the others still get their commit. */
  private async setAside(entry: Entry): Promise<void> {
    const errors = errorsIn(await this.trial.report(entry.units));
    const named = new Set(errors.map(({ file }) => file));
    let faulty: Unit[] = [];
    for (const suspects of [entry.units.filter(({ paths }) => paths.some((path) => named.has(path))), entry.units]) {
      for (const unit of suspects) if (!(await this.trial.complete([unit]))) faulty.push(unit);
      if (faulty.length > 0) break;
    }
    if (faulty.length === 0) faulty = entry.units;
    this.stuck.push(...faulty);
    this.dequeue(faulty);
  }

  /** The search for a fix can miss a set that builds, so what is left is tried together, less what has errors. */
  private async settleStuck(): Promise<Blocked | null> {
    for (let units = this.stuck; units.length > 0;) {
      const report = await this.trial.report(units, false);
      const named = new Set(errorsIn(report).map(({ file }) => file));
      if (report.verdict !== 'broken') {
        this.commit({ units, causes: [], unchecked: report.unchecked }, []);
        units = this.stuck;
      } else {
        const sound = units.filter(({ paths }) => !paths.some((path) => named.has(path)));
        units = sound.length < units.length ? sound : [];
      }
    }
    if (this.stuck.length === 0) return null;
    return { files: filesOf(this.stuck), findings: errorsIn(await this.trial.report(this.stuck, false)) };
  }

  private commit(whole: Whole, waitedFor: Finding[]): void {
    this.steps.push({ ...whole, waitedFor });
    this.dequeue(whole.units);
    this.stuck = this.stuck.filter((unit) => !whole.units.includes(unit));
    this.tip = this.tip.taking(this.goal, filesOf(whole.units));
    this.trial = new Trial(this.checker, this.survey, this.tip, this.tip, this.goal);
  }

  private dequeue(units: readonly Unit[]): void {
    const gone = new Set(units);
    for (const entry of this.queue) entry.units = entry.units.filter((unit) => !gone.has(unit));
    this.queue = this.queue.filter((entry) => entry.units.length > 0);
  }
}
