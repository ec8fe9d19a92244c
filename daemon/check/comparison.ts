import { remember, unique, groupBy } from '../../common/collections.ts';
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
import { CompilerUnavailable, type Compilers } from './compilers.ts';
import { unmatched, unmatchedPerFile } from './matching.ts';
import { proofOf, type NewProblem, type Policy } from './policy.ts';

/** How many direct users are compiled first, beside the files that somebody has edited. */
const NEAR_FILES = 40;
/** The search for errors in distant files ends early enough to trace those that were found. */
const DISTANT_SHARE_OF_BUDGET = 0.7;

/** A commit that was made, or could be. */
export interface CommitSnapshots {
  /** Says which problems are old. */
  base: Snapshot;
  otherParents?: readonly Snapshot[];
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

/** Finds what is wrong in any snapshot and not in a commit's parents. It is valid until the graph moves. */
export class Comparison {
  /** The compilers did not get to every file. */
  isPartial = false;
  private readonly changes = new Map<string, Promise<Change>>();
  private readonly found = new Map<string, NewProblems>();
  private deadline = AbortSignal.abort();
  private distantDeadline = this.deadline;

  /** Without `typesSeconds`, no compiler is asked. */
  constructor(
    private readonly context: ComparisonContext,
    readonly commit: CommitSnapshots,
    private readonly base: View,
    private readonly policy: Policy,
    private readonly typesSeconds: number | undefined,
  ) {
    this.restartBudget();
  }

  restartBudget(): void {
    const after = (seconds: number): AbortSignal =>
      seconds > 0 ? AbortSignal.timeout(Math.ceil(seconds * 1000)) : AbortSignal.abort();
    if (this.typesSeconds === undefined) return;
    this.deadline = after(this.typesSeconds);
    this.distantDeadline = after(this.typesSeconds * DISTANT_SHARE_OF_BUDGET);
  }

  changeTo(snapshot: Snapshot): Promise<Change> {
    return remember(this.changes, snapshot.key, () => this.context.graph.changeTo(snapshot));
  }

  async view(snapshot: Snapshot): Promise<View> {
    return (await this.changeTo(snapshot)).candidate;
  }

  /** The edits in `cure` point to the files that are likeliest to be broken. */
  async newProblems(snapshot: Snapshot, cure = snapshot): Promise<NewProblems> {
    const known = this.found.get(snapshot.key);
    if (known) return known;
    const change = await this.changeTo(snapshot);
    const unchecked = unreadableFiles(change);
    const problems = await traced('graph', change.paths, () =>
      this.newIn(change, change.affected(), 'graph', unchecked),
    );
    if (this.typesSeconds !== undefined) problems.push(...(await this.newForCompilers(change, cure, unchecked)));
    const result = {
      problems: problems.map((problem) => this.policy.review(problem, change.candidate)),
      unchecked: unchecked.filter(({ file }) => !this.context.isIgnored(file)),
    };
    this.found.set(snapshot.key, result);
    return result;
  }

  /** Those of `problems` that are gone in `snapshot`. Only their own files are looked at. */
  async curedIn(snapshot: Snapshot, problems: readonly NewProblem[]): Promise<NewProblem[]> {
    if (problems.length === 0) return [];
    const change = await this.changeTo(snapshot);
    const gone = unique(problems.map(({ file }) => file)).filter((file) => !snapshot.has(file));
    const renames =
      gone.length > 0 ? await findRenames(this.commit.candidate, snapshot, this.context.blobs, gone) : undefined;
    const homeOf = ({ file }: NewProblem): string => renames?.get(file) ?? file;
    const cured: NewProblem[] = [];
    for (const [source, ofSource] of groupBy(problems, (problem) => problem.source)) {
      const options = {
        followsRenames: this.policy.renameCanCure || ofSource.some((problem) => homeOf(problem) !== problem.file),
      };
      const remaining = await this.newIn(change, unique(ofSource.map(homeOf)), source, [], options);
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

  /** A wide change may outlast the budget, so the files that are likeliest to be broken go first. */
  private async newForCompilers(change: Change, cure: Snapshot, unchecked: Unchecked[]): Promise<NewProblem[]> {
    const files = await traced('find what the change reaches', change.paths, () =>
      this.context.compilers.affected(change, this.deadline),
    );
    const affected = new Set(files);
    const users = unique(change.paths.flatMap((path) => change.dependants(path))).filter((file) => affected.has(file));
    const near = new Set([...change.paths, ...change.candidate.snapshot.diff(cure), ...users.slice(0, NEAR_FILES)]);
    const isNear = (file: string): boolean => files.length <= 2 * NEAR_FILES || near.has(file);
    const problems = await this.newIn(change, files.filter(isNear), 'compiler', unchecked);
    const distant = files.filter((file) => !isNear(file));
    try {
      problems.push(...(await this.newIn(change, distant, 'compiler', unchecked, { signal: this.distantDeadline })));
    } catch (error) {
      if (!(error instanceof CompilerUnavailable)) throw error;
      this.isPartial = true;
      unchecked.push(...distant.map((file) => ({ file, reason: `types: ${error.message}` })));
    }
    return problems;
  }

  /** The problems of `files` that no parent has. */
  private async newIn(
    { candidate }: Change,
    files: readonly string[],
    source: NewProblem['source'],
    unchecked: Unchecked[],
    { signal = this.deadline, followsRenames = true } = {},
  ): Promise<NewProblem[]> {
    const problemsIn = async (view: View, paths: readonly string[], compared: View): Promise<CompilerReport> => {
      const present = paths.filter((file) => view.snapshot.has(file));
      if (source === 'compiler' && present.length > 0)
        return traced('compile', present, () => this.context.compilers.diagnose(view, present, signal));
      const problems = present.flatMap((file) => [
        ...view.problems(file, this.base),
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
    let { problems } = report;
    for (const snapshot of [this.base.snapshot, ...(this.commit.otherParents ?? [])]) {
      if (problems.length === 0) break;
      const inKept = problems.filter(({ file }) => snapshot.has(file));
      const inAdded = problems.filter(({ file }) => !snapshot.has(file));
      // An added file may be a removed one under a new name, and then brings its old problems along.
      const changed = inAdded.length > 0 && followsRenames ? snapshot.diff(candidate.snapshot) : [];
      const removed = changed.filter((path) => !candidate.snapshot.has(path));
      const parent = snapshot === this.base.snapshot ? this.base : await this.view(snapshot);
      const { problems: old } = await problemsIn(
        parent,
        [...unique(inKept.map(({ file }) => file)), ...removed],
        candidate,
      );
      const ofRemoved = old.filter(({ file }) => !candidate.snapshot.has(file));
      problems = [...unmatchedPerFile(inKept, old, excuses), ...unmatched(inAdded, ofRemoved, excuses)];
    }
    return problems.map((problem) => ({ ...problem, source, proof: proofOf(problem) }));
  }
}

function unreadableFiles({ candidate, paths }: Change): Unchecked[] {
  const files = unique(paths.flatMap((path) => [path, ...candidate.dependencies(path)]));
  return files.flatMap((file) => candidate.whyUnreadable(file) ?? []);
}
