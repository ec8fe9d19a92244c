import type { Finding } from '../../common/reports/check.ts';
import type { Blocked } from '../../common/reports/plan.ts';
import type { Checker } from '../check/checker.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Changes } from './changes.ts';
import type { Labels } from './labels.ts';
import { errorsIn, NextCommit, type Buildable } from './next-commit.ts';
import { filesOf, type Unit } from './units.ts';

export interface Step extends Buildable {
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
  private readonly done = new Set<Unit>();
  /** Units that failed the check in every group that we tried. */
  private stuck: Unit[] = [];
  private next: NextCommit;

  constructor(
    private readonly checker: Checker,
    private readonly changes: Changes,
    private readonly labels: Labels,
    groups: readonly Unit[][],
    private tip: Snapshot,
  ) {
    this.queue = groups.map((units) => ({ units, waitedFor: [] }));
    this.next = new NextCommit(checker, changes, tip, tip);
  }

  async build(onProgress: (done: number, total: number) => void): Promise<Blocked | null> {
    for (let [entry] = this.queue; entry; [entry] = this.queue) {
      onProgress(this.steps.length, this.steps.length + this.queue.length);
      await this.advance(entry);
    }
    return this.settleStuck();
  }

  private async advance(entry: Entry): Promise<void> {
    const whole = await this.next.complete(entry.units);
    if (!whole) return this.setAside(entry);
    const extra = new Set(whole.units.slice(entry.units.length));
    if (extra.size === 0) return this.commit(whole, entry.waitedFor);
    const owners = this.queue.filter(({ units }) => units.some((unit) => extra.has(unit)));
    const last = owners.at(-1);
    if (!last || owners.some(({ isWaiting }) => isWaiting))
      return this.commit(await this.widened(await this.next.core(whole)), []);
    // What nothing else leans on steps back once, which keeps the order of the others.
    const stepsBack = entry.waitedFor.length === 0 && !this.changes.isLeanedOn(entry.units);
    entry.waitedFor.push(...whole.causes);
    if (stepsBack) this.queue = this.queue.slice(1).toSpliced(this.queue.indexOf(last), 0, entry);
    else {
      entry.isWaiting = true;
      this.queue = [...owners, ...this.queue.filter((other) => !owners.includes(other))];
    }
  }

  /** Adds the rest of the group that names the commit, so that one change is not told in two. */
  private async widened(core: Buildable): Promise<Buildable> {
    const lead = this.labels.leadOf(core.units);
    const group = this.queue.find(({ units }) => units.some(({ edits }) => lead && edits.includes(lead)));
    const rest = group?.units.filter((unit) => !core.units.includes(unit)) ?? [];
    if (rest.length === 0) return core;
    const units = [...core.units, ...rest];
    const { verdict, unchecked } = await this.next.report(units, false);
    return verdict === 'broken' ? core : { units, causes: core.causes, unchecked };
  }

  /** Narrows a group that cannot be cured down to the units at fault, so that the others still get their commit. */
  private async setAside(entry: Entry): Promise<void> {
    const errors = errorsIn(await this.next.report(entry.units));
    const named = new Set(errors.map(({ file }) => file));
    let faulty: Unit[] = [];
    for (const suspects of [entry.units.filter(({ paths }) => paths.some((path) => named.has(path))), entry.units]) {
      for (const unit of suspects) if (!(await this.next.complete([unit]))) faulty.push(unit);
      if (faulty.length > 0) break;
    }
    if (faulty.length === 0) faulty = entry.units;
    this.stuck.push(...faulty);
    this.dequeue(faulty);
  }

  /** The search for a fix can miss a set that builds, so what is left is tried together, less what has errors. */
  private async settleStuck(): Promise<Blocked | null> {
    for (let units = this.stuck; units.length > 0;) {
      const report = await this.next.report(units, false);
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
    return { files: filesOf(this.stuck), findings: errorsIn(await this.next.report(this.stuck, false)) };
  }

  private commit(whole: Buildable, waitedFor: Finding[]): void {
    this.steps.push({ ...whole, waitedFor });
    this.dequeue(whole.units);
    this.stuck = this.stuck.filter((unit) => !whole.units.includes(unit));
    this.tip = this.changes.applied(this.tip, whole.units, this.done);
    for (const unit of whole.units) this.done.add(unit);
    this.next = new NextCommit(this.checker, this.changes, this.tip, this.tip, this.done);
  }

  private dequeue(units: readonly Unit[]): void {
    const gone = new Set(units);
    for (const entry of this.queue) entry.units = entry.units.filter((unit) => !gone.has(unit));
    this.queue = this.queue.filter((entry) => entry.units.length > 0);
  }
}
