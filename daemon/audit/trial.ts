import { Assessor, type Assessment } from '../check/severity.ts';
import type { Types } from '../check/comparison.ts';
import { findRenames } from '../repo/renames.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { PastInquiry, type Known } from './past-inquiry.ts';
import type { Workbench } from './workbench.ts';

export interface Subject {
  base: Snapshot;
  otherParents: readonly Snapshot[];
  candidate: Snapshot;
}

/** No hook waits for an audit, and a tight budget would make its result depend on the machine's load. */
const TYPES_BUDGET_MS = 10 * 60 * 1000;

/** The check of one commit, against any number of cures. It is valid until the next one opens. */
export class Trial {
  private constructor(
    private readonly bench: Workbench,
    private readonly subject: Subject,
    private readonly known: Known,
    private readonly types: Types | undefined,
  ) {}

  static async open(bench: Workbench, subject: Subject, withTypes = true): Promise<Trial> {
    const compilers = withTypes ? bench.compilers : undefined;
    const types = compilers && { compilers, signal: AbortSignal.timeout(TYPES_BUDGET_MS) };
    await bench.graph.moveTo(subject.base);
    const change = await bench.graph.changeTo(subject.candidate);
    const trial = new Trial(bench, subject, { change, absentIn: (snapshot) => bench.facts.absentIn(snapshot) }, types);
    await trial.assessor(subject.candidate).inquiry.newProblems(subject.candidate);
    return trial;
  }

  /** Whether the verdict can depend on a cure. */
  get needsCure(): boolean {
    return this.known.found?.problems.some(({ neverBlocks }) => !neverBlocks) ?? false;
  }

  assess(cure: Snapshot): Promise<Assessment> {
    return this.assessor(cure).assess(this.subject.candidate);
  }

  assessor(cure: Snapshot): Assessor {
    const { graph, isIgnored, boundaries, disk, settings } = this.bench;
    const { otherParents } = this.subject;
    let moves: Promise<Map<string, string>> | undefined;
    const renames = (): Promise<Map<string, string>> => (moves ??= this.movesOfFaultyFiles(cure));
    const inquiry = new PastInquiry(
      { graph, base: this.known.change.base, otherParents, isIgnored, boundaries, renames },
      this.types,
      this.known,
    );
    return new Assessor(inquiry, cure, disk, settings);
  }

  /** Years may lie between the two snapshots, so no other file's move is looked for. */
  private movesOfFaultyFiles(cure: Snapshot): Promise<Map<string, string>> {
    const { candidate } = this.subject;
    const faulty = new Set(this.known.found?.problems.map(({ file }) => file));
    const others = candidate.diff(cure).filter((path) => !cure.has(path) && !faulty.has(path));
    return findRenames(candidate.taking(cure, others), cure, this.bench.blobs);
  }
}
