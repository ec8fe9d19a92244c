import { reachable, unique } from '../../../common/collections.ts';
import { looksLikeSecret } from '../../../common/secrets.ts';
import { lastPart } from '../../graph/language.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { Comparison } from '../comparison.ts';
import { findingsOf, isError, type RatedProblem, type RatingContext } from '../findings.ts';
import { unmatchedPerFile } from '../matching.ts';
import { neededAmong } from '../needed-among.ts';
import { symbolsOf, type Hunk } from './file-hunks.ts';
import { Hunks, type HunkSource } from './hunks.ts';
import { HunkNeeds, wordsIn } from './needs.ts';

const MAX_ATTEMPTS = 4;

export interface HunkFix {
  /** In the order of `Hunks.all`. */
  taken: Hunk[];
  /** The candidate with them. */
  snapshot: Snapshot;
  /** The errors that it still has, since no hunks cure them without bringing others. */
  left: RatedProblem[];
}

/**
 * Searches for hunks of a cure snapshot that rid a commit of its errors, bring no new one, and have none to spare.
 *
 * It works like the search for files: it ranks the hunks by how near they are to an error, finds the shortest start of
 * that list that cures it, keeps the last hunk of that start, and repeats before it. Errors that the chosen hunks bring
 * are cured in turn, and a hunk whose errors nothing cures is banned. A hunk always comes with the hunks of its own
 * file that it names, such as its import. Every step is verified by checking the snapshot that it would make.
 *
 * Like any use of a comparison, it throws `CompilerUnavailable` when the budget runs out.
 */
export class HunkSearch {
  private readonly banned = new Set<Hunk>();

  private constructor(
    private readonly comparison: Comparison,
    private readonly context: RatingContext,
    readonly hunks: Hunks,
    private readonly needs: HunkNeeds,
    /** The hunks that the candidate has already. */
    private readonly given: ReadonlySet<Hunk> = new Set(),
  ) {
    for (const hunk of hunks.all) if (hunks.after.has(hunk.path) && looksLikeSecret(hunk.path)) this.banned.add(hunk);
  }

  /** `only` limits the paths that are cut; the others can still be taken whole. */
  static async of(
    source: HunkSource,
    comparison: Comparison,
    cure: Snapshot,
    context: RatingContext,
    only?: readonly string[],
  ): Promise<HunkSearch> {
    const [before, after] = [await comparison.view(comparison.commit.candidate), await comparison.view(cure)];
    const hunks = await Hunks.between(source, before, after, only);
    return new HunkSearch(comparison, context, hunks, new HunkNeeds(hunks, before, after));
  }

  /** For a candidate that is made of `given`, such as a commit of a plan. The cure is the newer side of `hunks`. */
  static async among(
    hunks: Hunks,
    given: readonly Hunk[],
    comparison: Comparison,
    context: RatingContext,
  ): Promise<HunkSearch> {
    const needs = new HunkNeeds(hunks, await comparison.view(hunks.before), await comparison.view(hunks.after));
    return new HunkSearch(comparison, context, hunks, needs, new Set(given));
  }

  /**
   * `errors` are the candidate's. `preferred` are the paths that are tried first, such as those of the fix by files,
   * and `wanted` are further hunks to take, if that can be done without an error.
   */
  async run(
    errors: readonly RatedProblem[],
    { preferred = [], wanted = [] }: { preferred?: readonly string[]; wanted?: readonly Hunk[] } = {},
  ): Promise<HunkFix> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const start = wanted.filter((hunk) => this.isAllowed(hunk));
      const fix = await this.attempt(errors, start, new Set(preferred));
      if (fix) return fix;
    }
    return this.fixOf([], [...errors]);
  }

  /** Undefined when the result had an error of its own, whose source is then banned. */
  private async attempt(
    errors: readonly RatedProblem[],
    start: Hunk[],
    preferred: ReadonlySet<string>,
  ): Promise<HunkFix | undefined> {
    const left = errors.filter(({ isCurable }) => !isCurable);
    const chosen = [...start];
    const brought: RatedProblem[] = [];
    let pending = errors.filter(({ isCurable }) => isCurable);
    for (let isFirstRound = true; isFirstRound || pending.length > 0; isFirstRound = false) {
      const [known, count] = [pending, chosen.length];
      for (let [problem] = pending; problem; [problem] = pending) {
        const cure = problem.isCurable ? await this.smallestCure(problem, chosen, preferred) : undefined;
        if (!cure && !isFirstRound) return this.ban([problem], chosen);
        if (cure) chosen.push(...cure);
        else left.push(problem);
        const others = pending.slice(1);
        const cured = new Set(cure?.length ? await this.comparison.curedIn(this.staging(chosen), others) : []);
        pending = others.filter((other) => !cured.has(other));
      }
      if (chosen.length === 0) return this.fixOf([], left);
      if (!isFirstRound && chosen.length === count) return this.ban(known, chosen);
      pending = await this.errorsWith(chosen, left);
      brought.push(...pending);
    }
    // An error that comes back shows a hunk to be needed, at far less cost than a whole check.
    const cured = [...errors.filter((error) => !left.includes(error)), ...brought];
    return this.fixOf(await this.shrink(chosen, start, cured, left), left);
  }

  /** The hunks that cure one problem on top of `given`. Undefined if none do. */
  private async smallestCure(
    problem: RatedProblem,
    given: readonly Hunk[],
    preferred: ReadonlySet<string>,
  ): Promise<Hunk[] | undefined> {
    const taken = new Set([...this.given, ...this.needs.closureInFiles(given)]);
    const pool = (await this.ranked(problem, preferred)).filter(
      (hunk) =>
        !taken.has(hunk) && this.isAllowed(hunk) && !(problem.proof === 'another file' && hunk.from === problem.file),
    );
    return neededAmong(pool, (hunks) => this.cures([...given, ...hunks], [problem]), given.length > 0);
  }

  /** Preferred files first, then what the problem's file uses. In each file, the hunks that the problem names lead. */
  private async ranked({ file, symbol, message }: RatedProblem, preferred: ReadonlySet<string>): Promise<Hunk[]> {
    const { hunks, comparison } = this;
    const views = [await comparison.view(hunks.after), await comparison.view(hunks.before)];
    const dependenciesOf = (path: string): string[] => views.flatMap((view) => view.dependencies(path));
    const near = [...dependenciesOf(file), ...reachable([file], dependenciesOf), ...hunks.all.map(({ path }) => path)];
    const named = new Set(wordsIn(`${symbol ?? ''} ${message}`));
    const isNamed = (hunk: Hunk): boolean => symbolsOf(hunk).some((name) => named.has(lastPart(name)));
    const paths = unique([...near.filter((path) => preferred.has(path)), ...near]);
    return unique(paths.flatMap((path) => [...hunks.of(path).filter(isNamed), ...hunks.of(path)]));
  }

  /** Drops what later hunks have made needless. */
  private async shrink(chosen: Hunk[], start: Hunk[], cured: RatedProblem[], left: RatedProblem[]): Promise<Hunk[]> {
    let kept = chosen;
    for (const hunk of chosen.slice(start.length)) {
      const rest = kept.filter((other) => other !== hunk);
      if (rest.length > 0 && (await this.cures(rest, cured)) && (await this.errorsWith(rest, left)).length === 0)
        kept = rest;
    }
    return kept;
  }

  private ban(errors: readonly RatedProblem[], chosen: readonly Hunk[]): undefined {
    const guilty = chosen.findLast(({ path }) => errors.some(({ file }) => file === path)) ?? chosen.at(-1);
    if (guilty) this.banned.add(guilty);
    return undefined;
  }

  private isAllowed(hunk: Hunk): boolean {
    return this.banned.size === 0 || !this.needs.closureInFiles([hunk]).some((needed) => this.banned.has(needed));
  }

  private async cures(hunks: Hunk[], problems: RatedProblem[]): Promise<boolean> {
    return (await this.comparison.curedIn(this.staging(hunks), problems)).length === problems.length;
  }

  private async errorsWith(hunks: Hunk[], known: RatedProblem[]): Promise<RatedProblem[]> {
    const { comparison, context } = this;
    const { findings, unfinished } = await findingsOf(
      comparison,
      this.staging(hunks),
      this.hunks.after,
      context,
      'errors',
    );
    if (unfinished) throw unfinished;
    return unmatchedPerFile(findings.filter(isError), known);
  }

  private staging(hunks: readonly Hunk[]): Snapshot {
    return this.hunks.snapshotWith([...this.given, ...this.needs.closureInFiles(hunks)]);
  }

  private fixOf(chosen: readonly Hunk[], left: RatedProblem[]): HunkFix {
    const taken = new Set(this.needs.closureInFiles(chosen));
    return {
      taken: this.hunks.all.filter((hunk) => taken.has(hunk) && !this.given.has(hunk)),
      snapshot: this.staging(chosen),
      left,
    };
  }
}
