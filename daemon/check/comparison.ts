import { remember, unique, groupBy } from '../../common/collections.ts';
import type { OnProgress } from '../../common/protocol/messages.ts';
import type { Unchecked } from '../../common/reports/check.ts';
import { traced } from '../../common/trace.ts';
import type { Change } from '../graph/change.ts';
import type { Graph } from '../graph/graph.ts';
import type { CompilerReport } from '../graph/language.ts';
import { isDoubtful, type Problem } from '../graph/problem.ts';
import type { View } from '../graph/view.ts';
import type { BlobSource } from '../repo/blobs.ts';
import { findRenames } from '../repo/renames.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { staysViolated, type Boundaries } from './boundaries.ts';
import type { Compilers } from './compilers.ts';
import { unmatched } from './matching.ts';
import { proofOf, type NewProblem, type Policy } from './policy.ts';

/** A commit that was made, or could be. */
export interface CommitSnapshots {
  /** Says which problems are old. */
  base: Snapshot;
  otherParents?: readonly Snapshot[];
  /** One of those parents, if far less differs from it than from the base. Only what differs from it is looked at. */
  nearestParent?: Snapshot;
  /** Is judged. */
  candidate: Snapshot;
}

export interface ComparisonContext {
  graph: Graph;
  compilers: Compilers;
  boundaries: Boundaries;
  blobs: BlobSource;
  /** Whether the settings ask that nothing be reported in a file. */
  isIgnored: (path: string) => boolean;
}

export interface NewProblems {
  problems: NewProblem[];
  unchecked: Unchecked[];
}

/** Lets a caller follow a check, and end it. */
export interface Supervision {
  signal?: AbortSignal;
  onProgress?: OnProgress;
}

/** Finds what is wrong in any snapshot and not in a commit's parents. It is valid until the graph moves. */
export class Comparison {
  /** The compilers did not get to every file. */
  isPartial = false;
  /** When the compilers must stop. Undefined if none is asked. */
  readonly deadline: AbortSignal | undefined;
  /** Node collects a timeout's signal that only `AbortSignal.any` refers to, so it is kept here. */
  private readonly budget?: AbortSignal;
  private readonly changes = new Map<string, Change>();
  private readonly ofGraph = new Map<string, NewProblems>();
  private readonly renames = new Map<string, Promise<Map<string, string>>>();

  /** Without `typesSeconds`, no compiler is asked. */
  constructor(
    readonly context: ComparisonContext,
    readonly commit: CommitSnapshots,
    private readonly base: View,
    private readonly policy: Policy,
    typesSeconds: number | undefined,
    readonly supervision: Supervision = {},
  ) {
    if (typesSeconds === undefined) return;
    this.budget = typesSeconds > 0 ? AbortSignal.timeout(Math.ceil(typesSeconds * 1000)) : AbortSignal.abort();
    this.deadline = supervision.signal ? AbortSignal.any([this.budget, supervision.signal]) : this.budget;
  }

  /** It starts at the commit's nearest parent, if it names one, and otherwise at its base. */
  async changeTo(snapshot: Snapshot): Promise<Change> {
    const change = this.changes.get(snapshot.key) ?? (await this.context.graph.changeTo(snapshot));
    this.changes.set(snapshot.key, change);
    return change;
  }

  /** Lets go of all that was loaded for other snapshots than `next` and the commit's own. Their views become invalid. */
  releaseAllBut(next: Snapshot): void {
    const { base, candidate, otherParents = [] } = this.commit;
    const own = [base, candidate, ...otherParents, next];
    for (const key of this.changes.keys()) if (!own.some((snapshot) => snapshot.key === key)) this.changes.delete(key);
    this.context.graph.keepOnly(own);
  }

  async view(snapshot: Snapshot): Promise<View> {
    return (await this.changeTo(snapshot)).candidate;
  }

  /** What the graph finds in all that the change disturbs. */
  async graphProblems(snapshot: Snapshot): Promise<NewProblems> {
    const known = this.ofGraph.get(snapshot.key);
    if (known) return known;
    const change = await this.changeTo(snapshot);
    await this.context.graph.loadFor(change);
    const found = await traced('graph', change.paths, () =>
      this.reviewed(change, change.affected(), 'graph', this.unreadableFiles(change)),
    );
    this.ofGraph.set(snapshot.key, found);
    return found;
  }

  /** What the compilers find in `files`. */
  async compilerProblems(snapshot: Snapshot, files: readonly string[]): Promise<NewProblems> {
    return this.reviewed(await this.changeTo(snapshot), files, 'compiler', []);
  }

  /** Those of `problems` that are gone in `snapshot`. Only their own files are looked at. */
  async curedIn(snapshot: Snapshot, problems: readonly NewProblem[]): Promise<NewProblem[]> {
    if (problems.length === 0) return [];
    const change = await this.changeTo(snapshot);
    const gone = unique(problems.map(({ file }) => file)).filter((file) => !snapshot.has(file));
    const renames =
      gone.length > 0
        ? await findRenames(this.commit.candidate, snapshot, this.context.blobs, {
            sources: gone,
            ignoresPaths: true,
            maxRead: this.policy.maxReadForRename,
          })
        : undefined;
    const homeOf = ({ file }: NewProblem): string => renames?.get(file) ?? file;
    const cured: NewProblem[] = [];
    for (const [source, ofSource] of groupBy(problems, (problem) => problem.source)) {
      // In history, a moved file is traced back to its path in the commit, and from there to its path in each parent.
      const namesInCommit = this.policy.renameCanCure
        ? undefined
        : new Map(ofSource.map((problem) => [homeOf(problem), problem.file]));
      const remaining = await this.newIn(change, unique(ofSource.map(homeOf)), source, [], { namesInCommit });
      const remainingByFile = groupBy(remaining, ({ file }) => file);
      for (const [file, own] of groupBy(ofSource, homeOf)) {
        const others = remainingByFile.get(file) ?? [];
        const isHidden = ({ within }: NewProblem): boolean =>
          others.some(({ identities }) => within && identities.includes(within));
        if (!change.candidate.whyUnreadable(file))
          cured.push(
            ...unmatched(own, others).filter((problem) => !isHidden(problem) && !staysViolated(problem, others)),
          );
      }
    }
    return cured;
  }

  private unreadableFiles(change: Change): Unchecked[] {
    const { candidate, paths } = change;
    // A compiler looks behind every reference, old or new.
    const skipsKept = this.policy.skipsKeptReferences && !this.deadline;
    const referring = skipsKept ? paths.filter((path) => change.languagesToCheck(path).length > 0) : paths;
    const files = unique([...paths, ...referring.flatMap((path) => candidate.dependencies(path))]);
    // A file that was not needed so far is not parsed only to see whether it can be.
    return files
      .filter((file) => !this.context.graph.isDeferred(file))
      .flatMap((file) => candidate.whyUnreadable(file) ?? []);
  }

  private async reviewed(
    change: Change,
    files: readonly string[],
    source: NewProblem['source'],
    unchecked: Unchecked[],
  ): Promise<NewProblems> {
    let problems = await this.newIn(change, files, source, unchecked, { skipsKept: true });
    // A message names the declaration that has the problem, which brief facts cannot tell.
    const faulty = unique(problems.map(({ file }) => file));
    if (await this.context.graph.complete(change.candidate.snapshot, faulty, this.supervision.signal))
      problems = await this.newIn(change, files, source, [], { skipsKept: true });
    return {
      problems: problems.map((problem) => this.policy.review(problem, change.candidate)),
      unchecked: unchecked.filter(({ file }) => !this.context.isIgnored(file)),
    };
  }

  /** The path that each renamed file had in `parent`, by its path in `snapshot`. */
  private oldNames(parent: Snapshot, snapshot: Snapshot): Promise<Map<string, string>> {
    return remember(this.renames, `${parent.key} ${snapshot.key}`, async () => {
      const renames = await findRenames(parent, snapshot, this.context.blobs, { ignoresPaths: true });
      return new Map(Array.from(renames, ([from, to]) => [to, from]));
    });
  }

  /** The problems of `files` that no parent has. */
  private async newIn(
    change: Change,
    files: readonly string[],
    source: NewProblem['source'],
    unchecked: Unchecked[],
    { namesInCommit, skipsKept = false }: { namesInCommit?: ReadonlyMap<string, string>; skipsKept?: boolean },
  ): Promise<NewProblem[]> {
    const { candidate } = change;
    const problemsIn = async (view: View, paths: readonly string[], compared: View): Promise<CompilerReport> => {
      const present = paths.filter((file) => view.snapshot.has(file));
      if (source === 'compiler' && present.length > 0)
        return traced('compile', present, () =>
          this.context.compilers.diagnose(view, present, this.deadline ?? AbortSignal.abort()),
        );
      const problems = present.flatMap((file) => [
        ...view.problems(file, this.base, skipsKept && view === candidate ? change.languagesToCheck(file) : undefined),
        ...this.context.boundaries.violations(view, file, compared.snapshot),
      ]);
      return { problems, unchecked: [] };
    };
    const report = await problemsIn(
      candidate,
      files.filter((file) => !this.context.isIgnored(file)),
      this.base,
    );
    unchecked.push(...report.unchecked);
    // What was only in doubt before does not excuse what is certain now.
    const excuses = (problem: Problem, old: Problem): boolean =>
      source === 'compiler' || isDoubtful(problem) || !isDoubtful(old);
    const pathInCommit = (file: string): string => namesInCommit?.get(file) ?? file;
    let { problems } = report;
    for (const snapshot of [this.base.snapshot, ...(this.commit.otherParents ?? [])]) {
      if (problems.length === 0) break;
      const inAdded = problems.some(({ file }) => !snapshot.has(pathInCommit(file)));
      // A renamed file brings its old problems along.
      const renamedIn = namesInCommit ? this.commit.candidate : candidate.snapshot;
      const oldNames = inAdded ? await this.oldNames(snapshot, renamedIn) : undefined;
      const oldNameOf = (file: string): string => oldNames?.get(pathInCommit(file)) ?? pathInCommit(file);
      const byFile = groupBy(problems, ({ file }) => file);
      const parent = snapshot === this.base.snapshot ? this.base : await this.view(snapshot);
      const old = await problemsIn(parent, Array.from(byFile.keys(), oldNameOf), candidate);
      const oldByFile = groupBy(old.problems, ({ file }) => file);
      problems = [...byFile].flatMap(([file, own]) => unmatched(own, oldByFile.get(oldNameOf(file)) ?? [], excuses));
    }
    return problems.map((problem) => ({ ...problem, source, proof: proofOf(problem) }));
  }
}
