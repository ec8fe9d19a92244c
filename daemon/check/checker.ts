import { pathMatcher } from '../../common/path-matcher.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { traced } from '../../common/trace.ts';
import { Graph } from '../graph/graph.ts';
import type { FactSource } from '../graph/language-view.ts';
import type { CompilerContext } from '../graph/language.ts';
import type { Languages } from '../graph/languages.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Disk } from '../repo/disk.ts';
import { findRenames } from '../repo/renames.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { Boundaries } from './boundaries.ts';
import { Comparison, type ComparisonContext, type CommitSnapshots } from './comparison.ts';
import { Compilers, CompilerUnavailable } from './compilers.ts';
import { findingsOf, type Findings } from './findings.ts';
import { FixSearch } from './fix.ts';
import type { Policy } from './policy.ts';

export interface CheckerContext extends CompilerContext {
  languages: Languages;
}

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
    this.graph = new Graph(facts, { disk, settings, languages });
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
    { policy, types }: { policy: Policy; types: boolean },
    decide: (comparison: Comparison) => Promise<Result>,
  ): Promise<Checked<Result>> {
    const base = await traced('load the base', [], () => this.graph.moveTo(commit.base));
    const seconds = types ? (policy.typesBudgetSeconds ?? this.settings.typesBudgetSeconds) : undefined;
    try {
      return { result: await decide(new Comparison(this, commit, base, policy, seconds)) };
    } catch (error) {
      if (!(error instanceof CompilerUnavailable)) throw error;
      const result = await decide(new Comparison(this, commit, base, policy, undefined));
      return { result, typesFailure: `types: ${error.message}` };
    }
  }

  findings(comparison: Comparison, cure: Snapshot): Promise<Findings> {
    return findingsOf(comparison, comparison.commit.candidate, cure, this);
  }

  async fixSearch(comparison: Comparison, cure: Snapshot): Promise<FixSearch> {
    return new FixSearch(comparison, cure, this, await findRenames(comparison.commit.candidate, cure, this.blobs));
  }

  close(): Promise<void> {
    return this.compilers.close();
  }
}
