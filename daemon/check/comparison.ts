import { groupBy, remember, unique } from '../../common/collections.ts';
import type { Change } from '../graph/change.ts';
import type { Graph } from '../graph/graph.ts';
import type { View } from '../graph/view.ts';
import { languageOf } from '../engine/languages.ts';
import type { Problem } from '../graph/language.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Unchecked } from '../../common/reports/check.ts';
import { staysViolated, type Boundaries } from './boundaries.ts';
import { CompilerUnavailable, type Compilers } from './compilers.ts';
import { unmatched, unmatchedPerFile } from './matching.ts';

/** How many direct users are compiled first, beside the files that somebody has edited. */
const NEAR_FILES = 40;

type Source = 'graph' | 'compiler';

export interface Found extends Problem {
  source: Source;
}

/** The compilers, for as long as their budget lasts. */
export interface Types {
  compilers: Compilers;
  signal: AbortSignal;
  /** For a budget that a wide change can outlast. */
  triage?: Triage;
}

interface Triage {
  /** Ends the search for errors in distant files early enough to trace those that were found. */
  signal: AbortSignal;
  /** Its edits point to the files that are likeliest to be broken. */
  cure: Snapshot;
}

export interface InquirySetting {
  graph: Graph;
  /** The graph's base. */
  base: View;
  otherParents: readonly Snapshot[];
  isIgnored: (path: string) => boolean;
  boundaries: Boundaries;
  /** Where a file of the candidate has moved to in the snapshot that holds the cures. */
  renames: () => Promise<ReadonlyMap<string, string>>;
}

/** Finds what is wrong in any snapshot and not in its parents. */
export class Inquiry {
  /** The compilers did not get to every file. */
  isPartial = false;
  private readonly changes = new Map<string, Promise<Change>>();

  constructor(
    private readonly setting: InquirySetting,
    private readonly types: Types | undefined,
  ) {}

  changeTo(snapshot: Snapshot): Promise<Change> {
    return remember(this.changes, snapshot.key, () => this.setting.graph.changeTo(snapshot));
  }

  async view(snapshot: Snapshot): Promise<View> {
    return (await this.changeTo(snapshot)).candidate;
  }

  async newProblems(snapshot: Snapshot): Promise<{ problems: Found[]; unchecked: Unchecked[] }> {
    const change = await this.changeTo(snapshot);
    const unchecked = unreadableFiles(change);
    const problems = await this.newIn(change, change.affected(), 'graph', unchecked);
    if (this.types) {
      const { near, distant } = this.byDistance(change, await this.types.compilers.affected(change, this.types.signal));
      problems.push(...(await this.newIn(change, near, 'compiler', unchecked)));
      const hurried = new Inquiry(this.setting, {
        ...this.types,
        signal: this.types.triage?.signal ?? this.types.signal,
      });
      try {
        problems.push(...(await hurried.newIn(change, distant, 'compiler', unchecked)));
      } catch (error) {
        if (!(error instanceof CompilerUnavailable)) throw error;
        this.isPartial = true;
        unchecked.push(...distant.map((file) => ({ file, reason: `types: ${error.message}` })));
      }
    }
    return { problems, unchecked: unchecked.filter(({ file }) => !this.setting.isIgnored(file)) };
  }

  /** Those of `problems` that are gone in `snapshot`. Only their own files are looked at. */
  async curedIn(snapshot: Snapshot, problems: readonly Found[]): Promise<Found[]> {
    if (problems.length === 0) return [];
    const change = await this.changeTo(snapshot);
    const renames = problems.every(({ file }) => snapshot.has(file)) ? undefined : await this.setting.renames();
    const homeOf = ({ file }: Found): string => (snapshot.has(file) ? file : (renames?.get(file) ?? file));
    const cured: Found[] = [];
    for (const [source, ofSource] of groupBy(problems, (problem) => problem.source)) {
      const remaining = groupBy(await this.newIn(change, unique(ofSource.map(homeOf)), source, []), ({ file }) => file);
      for (const [file, own] of groupBy(ofSource, homeOf)) {
        const others = remaining.get(file) ?? [];
        const isHidden = ({ within }: Found): boolean =>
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
  private byDistance(change: Change, files: string[]): { near: string[]; distant: string[] } {
    const cure = this.types?.triage?.cure;
    if (!cure || files.length <= 2 * NEAR_FILES) return { near: files, distant: [] };
    const affected = new Set(files);
    const users = unique(change.paths.flatMap((path) => change.dependants(path))).filter((file) => affected.has(file));
    const edited = [...change.paths, ...change.candidate.snapshot.diff(cure)];
    const near = new Set([...edited, ...users.slice(0, NEAR_FILES)]);
    return { near: files.filter((file) => near.has(file)), distant: files.filter((file) => !near.has(file)) };
  }

  private async newIn(
    change: Change,
    files: readonly string[],
    source: Source,
    unchecked: Unchecked[],
  ): Promise<Found[]> {
    const { candidate } = change;
    let problems = await this.problemsIn(
      candidate,
      files.filter((file) => !this.setting.isIgnored(file)),
      source,
      unchecked,
    );
    for (const snapshot of [change.base.snapshot, ...this.setting.otherParents]) {
      if (problems.length === 0) break;
      const parent = snapshot === change.base.snapshot ? change.base : await this.view(snapshot);
      const inKept = problems.filter(({ file }) => snapshot.has(file));
      const inAdded = problems.filter(({ file }) => !snapshot.has(file));
      // An added file may be a removed one under a new name, and then brings its old problems along.
      const removed =
        inAdded.length > 0 ? snapshot.diff(candidate.snapshot).filter((path) => !candidate.snapshot.has(path)) : [];
      const old = await this.problemsIn(
        parent,
        [...unique(inKept.map(({ file }) => file)), ...removed],
        source,
        [],
        candidate,
      );
      const ofRemoved = old.filter(({ file }) => !candidate.snapshot.has(file));
      problems = [...unmatchedPerFile(inKept, old, isNoWorse), ...unmatched(inAdded, ofRemoved, isNoWorse)];
    }
    return problems;
  }

  private async problemsIn(
    view: View,
    files: readonly string[],
    source: Source,
    unchecked: Unchecked[],
    compared: View = this.setting.base,
  ): Promise<Found[]> {
    const present = files.filter((file) => view.snapshot.has(file));
    let problems: Problem[] = [];
    if (source === 'graph') {
      problems = present.flatMap((file) => {
        const language = languageOf(file);
        if (!language) return [];
        const own = view.linker(language).problems(file, this.setting.base.linker(language));
        return own.concat(this.setting.boundaries.violations(view, file, compared.snapshot));
      });
    } else if (this.types && present.length > 0) {
      const diagnosis = await this.types.compilers.diagnose(view, present, this.types.signal);
      unchecked.push(...diagnosis.unchecked);
      problems = diagnosis.problems;
    }
    return problems.map((problem) => ({ ...problem, source }));
  }
}

/** What was only in doubt before does not excuse what is certain now. */
function isNoWorse(problem: Found, old: Problem): boolean {
  return problem.source === 'compiler' || problem.doubtful === true || old.doubtful !== true;
}

function unreadableFiles({ candidate, paths }: Change): Unchecked[] {
  return unique(paths.flatMap((path) => [path, ...candidate.dependencies(path)])).flatMap((file) => {
    const reason = candidate.whyUnreadable(file);
    return reason ? [{ file, reason }] : [];
  });
}
