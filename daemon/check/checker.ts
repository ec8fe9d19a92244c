import { pathMatcher } from '../../common/path-matcher.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { traced } from '../../common/trace.ts';
import { Graph } from '../graph/graph.ts';
import type { FactSource } from '../graph/language-view.ts';
import type { CompilerContext } from '../graph/language.ts';
import type { Languages } from '../graph/languages.ts';
import { NotLoaded, type OnDemand } from '../graph/on-demand.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Disk } from '../repo/disk.ts';
import { findRenames } from '../repo/renames.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { Boundaries } from './boundaries.ts';
import { Comparison, type ComparisonContext, type CommitSnapshots, type Supervision } from './comparison.ts';
import type { Wanted } from './compile-order.ts';
import { Compilers, CompilerUnavailable } from './compilers.ts';
import { findingsOf, type Findings } from './findings.ts';
import { FixSearch } from './fix.ts';
import type { Policy } from './policy.ts';

export interface CheckerContext extends CompilerContext {
  languages: Languages;
}

export interface CheckOptions extends Supervision {
  policy: Policy;
  types: boolean;
  /** A graph that is still cold parses only what this check needs. `decide` may then be called several times. */
  onDemand?: OnDemand;
}

const ON_DEMAND_LIMITS = { files: 150, searches: 24 };

/** The answer of a check. `typesFailure` says why it is the graph's alone, though the compilers were asked. */
export interface Checked<Result> {
  result: Result;
  typesFailure?: string;
}

/** The one check behind the hook, `fix`, `plan` and `audit`. It serves one question at a time. */
export class Checker implements ComparisonContext {
  readonly graph: Graph;
  readonly compilers: Compilers;
  readonly boundaries: Boundaries;
  readonly blobs: BlobSource;
  readonly disk: Disk;
  readonly settings: Settings;
  readonly isIgnored: (path: string) => boolean;

  constructor(facts: FactSource, context: CheckerContext) {
    const { disk, settings, languages, blobs } = context;
    this.graph = new Graph(facts, { disk, settings, languages, blobs });
    this.compilers = new Compilers(context);
    this.boundaries = new Boundaries(settings.boundaries);
    this.isIgnored = pathMatcher(settings.ignore);
    this.blobs = blobs;
    this.disk = disk;
    this.settings = settings;
  }

  /** Lets `decide` look at a commit. If the compilers give no answer, it decides again from the graph alone. */
  async check<Result>(
    commit: CommitSnapshots,
    options: CheckOptions,
    decide: (comparison: Comparison) => Promise<Result>,
  ): Promise<Checked<Result>> {
    try {
      return { result: await this.compare(commit, options, decide) };
    } catch (error) {
      if (!(error instanceof CompilerUnavailable)) throw error;
      const result = await this.compare(commit, { ...options, types: false }, decide);
      return { result, typesFailure: `types: ${error.message}` };
    }
  }

  findings(comparison: Comparison, cure: Snapshot, wanted?: Wanted): Promise<Findings> {
    return findingsOf(comparison, comparison.commit.candidate, cure, this, wanted);
  }

  async fixSearch(comparison: Comparison, cure: Snapshot): Promise<FixSearch> {
    return new FixSearch(comparison, cure, this, await findRenames(comparison.commit.candidate, cure, this.blobs));
  }

  close(): Promise<void> {
    return this.compilers.close();
  }

  private async compare<Result>(
    commit: CommitSnapshots,
    options: CheckOptions,
    decide: (comparison: Comparison) => Promise<Result>,
  ): Promise<Result> {
    const { policy, types, onDemand, signal } = options;
    await traced('load the base', [], () => this.graph.moveTo(commit.nearestParent ?? commit.base, options));
    const base = await this.graph.view(commit.base);
    const seconds = types ? (policy.typesBudgetSeconds ?? this.settings.typesBudgetSeconds) : undefined;
    const comparison = new Comparison(this, commit, base, policy, seconds, options);
    const left = { ...ON_DEMAND_LIMITS };
    for (let missing: NotLoaded | undefined; ;) {
      try {
        if (missing) await this.graph.supply(missing, signal);
        return await decide(comparison);
      } catch (error) {
        if (!(error instanceof NotLoaded)) throw error;
        missing = error;
        if (typeof error.need === 'object' && 'declarationsOf' in error.need) continue;
        if (!onDemand) throw error;
        // Past the limits, one full load is quicker. The compilers' budget then starts after it.
        if (error.need === 'everything' || left['path' in error.need ? 'files' : 'searches']-- === 0)
          return this.compare(commit, { ...options, onDemand: undefined }, decide);
      }
    }
  }
}
