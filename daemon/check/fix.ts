import { reachable, sortedUnique, unique } from '../../common/collections.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Comparison } from './comparison.ts';
import { isError, findingsOf, type RatingContext, type RatedProblem } from './findings.ts';
import { unmatchedPerFile } from './matching.ts';
import { neededAmong } from './needed-among.ts';

export interface Fix {
  paths: string[];
  /** What cures each problem by itself, also where that cannot be staged without a new error. */
  needs: Map<RatedProblem, string[]>;
}

/** Paths that are staged together: one file, or both halves of a rename. */
type Unit = readonly string[];

interface Step {
  units: Unit[];
  cures: RatedProblem[];
}

const MAX_ATTEMPTS = 6;

/**
 * Searches for a set of paths whose staging cures the errors, brings no new one, and has no path to spare.
 *
 * It takes one error at a time, ranks the unstaged paths by how near they are to it, and finds the shortest start of
 * that list that cures it. The last path of that start is needed; the search repeats before it until nothing more is.
 * Staging those paths can bring errors of their own, which are cured in turn. A path whose errors nothing cures is
 * banned, and the search starts again without it. Last, it drops each path that later ones have made needless. Every
 * step is verified by checking the index that it would make.
 */
export class FixSearch {
  private readonly units = new Map<string, Unit>();
  /** What is known so far to cure each problem. */
  readonly needs = new Map<RatedProblem, string[]>();
  /** Units that cure one error only by bringing another. */
  private readonly banned = new Set<Unit>();

  private readonly candidate: Snapshot;

  /** `cure` holds all that could be staged, and `renames` the files that have moved in it. */
  constructor(
    private readonly comparison: Comparison,
    private readonly cure: Snapshot,
    private readonly context: RatingContext,
    renames: ReadonlyMap<string, string>,
  ) {
    this.candidate = comparison.commit.candidate;
    for (const path of this.candidate.diff(cure)) this.units.set(path, [path]);
    for (const pair of renames) for (const path of pair) this.units.set(path, pair);
  }

  /** `wanted` are further paths to stage, if that can be done without an error. */
  async run(findings: readonly RatedProblem[], wanted: readonly string[] = []): Promise<Fix> {
    const errors = findings.filter(isError);
    const warnings = findings.filter((finding) => !isError(finding) && finding.isCurable);
    await this.cureAll(warnings, []);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const start = this.unitsOf(wanted).filter((unit) => !this.banned.has(unit));
      const units = await this.attempt(errors, start);
      if (units) return { paths: sortedUnique(units.flat()), needs: this.needs };
    }
    return { paths: [], needs: this.needs };
  }

  /** The unstaged paths that can bear on a problem, nearest first. */
  async suspects({ file, line, pointsTo = [], lookedFor = [] }: RatedProblem): Promise<string[]> {
    const views = await Promise.all([this.cure, this.candidate].map((snapshot) => this.comparison.view(snapshot)));
    const dependenciesOf = (path: string): string[] => views.flatMap((view) => view.dependencies(path));
    const influences = (path: string): boolean => views.some((view) => view.influences(path, file));
    const used = await this.comparison.context.graph.completingFor(() => {
      const around = views[1]?.declarations(file).findLast((declaration) => declaration.line <= line);
      return around ? views.flatMap((view) => view.uses({ file, symbol: around.name })) : [];
    });
    // What the file uses comes before the file itself: its staged version is the one that the user meant.
    const ranked = [
      ...[...lookedFor, ...pointsTo, ...used.map((symbol) => symbol.file)].filter((path) => path !== file),
      ...dependenciesOf(file),
      ...reachable([file], dependenciesOf),
      ...[...this.units.keys()].filter(influences),
    ];
    return this.unitsOf(ranked).flat();
  }

  /** Undefined when the result had an error of its own, whose source is then banned. */
  private async attempt(errors: RatedProblem[], start: Unit[]): Promise<Unit[] | undefined> {
    const steps: Step[] = [];
    const hopeless = errors.filter(({ isCurable }) => !isCurable);
    const chosen = (): Unit[] => [...start, ...steps.flatMap(({ units }) => units)];
    let pending = errors.filter(({ isCurable }) => isCurable);
    for (let isFirstRound = true; isFirstRound || pending.length > 0; isFirstRound = false) {
      const round = await this.cureAll(pending, chosen());
      const isStuck = !isFirstRound && (round.left.length > 0 || round.steps.every(({ units }) => units.length === 0));
      if (isStuck) return this.ban(pending, chosen());
      hopeless.push(...round.left);
      steps.push(...round.steps);
      if (chosen().length === 0) return [];
      pending = await this.errorsWith(chosen(), hopeless);
      const incurable = pending.filter(({ isCurable }) => !isCurable);
      if (incurable.length > 0) return this.ban(incurable, chosen());
    }
    return this.shrink(start, steps, hopeless);
  }

  private async cureAll(problems: RatedProblem[], given: Unit[]): Promise<{ steps: Step[]; left: RatedProblem[] }> {
    const steps: Step[] = [];
    const left: RatedProblem[] = [];
    let chosen = given;
    let pending = problems;
    for (let [problem] = pending; problem; [problem] = pending) {
      const units = await this.smallestCure(problem, chosen);
      let cures = [problem];
      if (units) {
        chosen = [...chosen, ...units];
        // A file's own edit seldom cures other files, and asking is costly when there are many.
        const { file } = problem;
        const isOwnEdit = units.length === 1 && units[0]?.includes(file);
        const others = pending.slice(1).filter((other) => !isOwnEdit || other.file === file);
        const cured = new Set(await this.comparison.curedIn(this.staging(chosen), others));
        cures = [problem, ...others.filter((other) => cured.has(other))];
        steps.push({ units, cures });
        const paths =
          units.length > 0
            ? units.flat()
            : (await this.suspects(problem)).filter((path) => chosen.flat().includes(path)).slice(0, 1);
        for (const cure of cures) this.needs.set(cure, sortedUnique(paths));
      } else left.push(problem);
      pending = pending.filter((other) => !cures.includes(other));
    }
    return { steps, left };
  }

  /** The units that cure one problem on top of `given`. Undefined if none do. */
  private async smallestCure(problem: RatedProblem, given: Unit[]): Promise<Unit[] | undefined> {
    const pool = this.unitsOf([...(await this.suspects(problem)), ...this.units.keys()]).filter(
      (unit) =>
        !given.includes(unit) &&
        !this.banned.has(unit) &&
        !(problem.proof === 'another file' && unit.includes(problem.file)),
    );
    return neededAmong(pool, (units) => this.cures([...given, ...units], [problem]), given.length > 0);
  }

  /** Drops what later cures made needless, and prefers one file's own edit to several others. */
  private async shrink(start: Unit[], steps: Step[], hopeless: RatedProblem[]): Promise<Unit[]> {
    let kept = steps.flatMap(({ units }) => units);
    const suffices = async (units: Unit[], likelyToFail: RatedProblem[]): Promise<boolean> =>
      (await this.cures([...start, ...units], likelyToFail)) &&
      (await this.errorsWith([...start, ...units], hopeless)).length === 0;
    for (const { units, cures } of steps) {
      for (const unit of units) {
        const rest = kept.filter((other) => other !== unit);
        if (rest.length > 0 && (await suffices(rest, cures))) kept = rest;
      }
    }
    const firstCures = steps[0]?.cures ?? [];
    const own = this.unitsOf(firstCures.filter(({ proof }) => proof !== 'another file').map(({ file }) => file));
    if (own.length > 0 && own.flat().length < kept.flat().length && (await suffices(own, firstCures))) kept = own;
    for (const [problem, paths] of this.needs) {
      const isStale =
        isError(problem) && !hopeless.includes(problem) && !paths.every((path) => kept.flat().includes(path));
      if (isStale) this.needs.set(problem, sortedUnique([...start, ...kept].flat()));
    }
    return [...start, ...kept];
  }

  private ban(errors: RatedProblem[], chosen: Unit[]): undefined {
    const guilty = chosen.filter((unit) => errors.some(({ file }) => unit.includes(file)));
    for (const unit of guilty.length > 0 ? guilty : chosen.slice(-1)) this.banned.add(unit);
    return undefined;
  }

  private async cures(units: Unit[], problems: RatedProblem[]): Promise<boolean> {
    return (await this.comparison.curedIn(this.staging(units), problems)).length === problems.length;
  }

  private async errorsWith(units: Unit[], known: RatedProblem[]): Promise<RatedProblem[]> {
    const { findings, unfinished } = await findingsOf(
      this.comparison,
      this.staging(units),
      this.cure,
      this.context,
      'errors',
    );
    if (unfinished) throw unfinished;
    return unmatchedPerFile(findings.filter(isError), known);
  }

  private staging(units: Unit[]): Snapshot {
    return this.candidate.taking(this.cure, units.flat());
  }

  private unitsOf(paths: readonly string[]): Unit[] {
    return unique(paths.map((path) => this.units.get(path)).filter((unit) => unit !== undefined));
  }
}
