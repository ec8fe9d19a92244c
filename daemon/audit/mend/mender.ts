// Mends a list of snapshots: the start of a series, its commits, and perhaps the index and the working tree.
//
// It goes through the commits, oldest first. For a broken one it looks for the nearest later snapshot that is rid of
// some of its errors, takes the fewest hunks from there that cure them, and repeats until no error is left. A mend
// changes only that commit and later ones, so each commit is judged in its final form when its turn comes. If one then
// stays broken in a way that it was not before, the mend that is to blame is given up, and all starts again without it.
//
// The commit that holds a cure may be broken itself, so that the cure cannot be had without one of its errors. If there is
// no better way, the cure moves all the same. The series then has one break less, and the other is named.
import { IntactError } from '../../../common/errors.ts';
import type { OnProgress } from '../../../common/protocol/messages.ts';
import type { Obstacle } from '../../../common/reports/mend.ts';
import { looksLikeSecret } from '../../../common/secrets.ts';
import type { Comparison } from '../../check/comparison.ts';
import { findingsOf, isError, type RatedProblem } from '../../check/findings.ts';
import { HunkSearch } from '../../check/hunks/search.ts';
import { unmatchedPerFile } from '../../check/matching.ts';
import type { Policy } from '../../check/policy.ts';
import type { Tools } from '../../check/tools.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { CURE_DISTANCE, historyPolicy } from '../policy.ts';
import { carry, type PlacedMove } from './carry.ts';
import { judge, type Judgement } from './judge.ts';

export interface Line {
  /** The start of the series, and then each commit. */
  committed: readonly Snapshot[];
  uncommitted?: { index: Snapshot; worktree: Snapshot };
}

export interface Repair {
  /** Of the commit as its turn found it, and as it is left. */
  before: Judgement;
  after: Judgement;
  moves: PlacedMove[];
  obstacle?: Obstacle;
}

export interface MendedLine {
  /** The start, the commits, and then the index and the working tree if they were given. */
  snapshots: readonly Snapshot[];
  /** By the commit's place among the snapshots. */
  repairs: ReadonlyMap<number, Repair>;
}

interface Attempt extends Repair {
  snapshots: readonly Snapshot[];
}

export class Mender {
  readonly original: readonly Snapshot[];
  private readonly tip: number;
  private readonly policy: Policy;
  private readonly judgements = new Map<string, Judgement>();

  constructor(
    private readonly tools: Tools,
    { committed, uncommitted }: Line,
    private readonly types: boolean,
  ) {
    this.original = [...committed, ...(uncommitted ? [uncommitted.index, uncommitted.worktree] : [])];
    this.tip = committed.length - 1;
    this.policy = historyPolicy(tools.facts);
  }

  async run(onProgress: OnProgress): Promise<MendedLine> {
    const givenUp = new Set<number>();
    for (;;) {
      const result = await this.pass(givenUp, onProgress);
      if (typeof result !== 'number') return result;
      givenUp.add(result);
    }
  }

  /** A number is the place of a commit whose mend harms a later one. */
  private async pass(givenUp: ReadonlySet<number>, onProgress: OnProgress): Promise<MendedLine | number> {
    let snapshots = this.original;
    const repairs = new Map<number, Repair>();
    const lastChangedBy = new Map<number, number>();
    for (let at = 1; at <= this.tip; at++) {
      onProgress({ task: 'Mending', done: at - 1, total: this.tip });
      const attempt = await this.mend(snapshots, at, givenUp.has(at));
      const blamed = lastChangedBy.get(at - 1);
      if (attempt.obstacle && blamed !== undefined) {
        const { errors } = await this.judged(this.original, at);
        if (unmatchedPerFile(attempt.before.errors, errors).length > 0) return blamed;
      }
      for (const [place, snapshot] of attempt.snapshots.entries())
        if (snapshot !== snapshots[place]) lastChangedBy.set(place, at);
      ({ snapshots } = attempt);
      repairs.set(at, attempt);
    }
    return { snapshots, repairs };
  }

  /** A commit is rid of all its own errors, or left as it is. */
  private async mend(given: readonly Snapshot[], at: number, isGivenUp: boolean): Promise<Attempt> {
    const before = await this.judged(given, at);
    const start: Attempt = { snapshots: given, before, after: before, moves: [] };
    if (isGivenUp && before.errors.length > 0) return { ...start, obstacle: 'breaks-later-commit' };
    const safe = await this.cureAll(start, at, false);
    if (!safe.obstacle) return safe;
    if (safe.obstacle === 'no-safe-cure') {
      const other = await this.cureAll(start, at, true);
      if (!other.obstacle) return other;
      const isRidOfOwn = unmatchedPerFile(before.errors, other.after.errors).length === before.errors.length;
      if (isRidOfOwn && other.moves.length > 0) return { ...other, obstacle: 'broken-cure' };
    }
    return { ...start, obstacle: safe.obstacle };
  }

  /** Goes on until no error is left or an obstacle is met. */
  private async cureAll(start: Attempt, at: number, takesBrokenCures: boolean): Promise<Attempt> {
    const attempt: Attempt = { ...start, moves: [] };
    // Each round brings the commit nearer to `source`, which never goes back, so the rounds end.
    for (let source = at + 1; attempt.after.errors.length > 0;) {
      const round = await this.check(attempt.snapshots, at, (comparison) =>
        this.cureSome(comparison, attempt, at, source, takesBrokenCures),
      );
      if (typeof round === 'string') return { ...attempt, obstacle: round };
      source = round.source;
      attempt.snapshots = round.snapshots;
      attempt.moves.push(...round.moves);
      attempt.after = await this.judged(attempt.snapshots, at);
    }
    return attempt;
  }

  private async cureSome(
    comparison: Comparison,
    { snapshots, after: { errors } }: Attempt,
    at: number,
    firstSource: number,
    takesBrokenCures: boolean,
  ): Promise<{ snapshots: Snapshot[]; moves: PlacedMove[]; source: number } | Obstacle> {
    const { repository, checker } = this.tools;
    let obstacle: Obstacle = 'no-cure';
    for (const [source, cure] of snapshots.entries()) {
      if (source < firstSource || (source > firstSource && cure.key === snapshots[source - 1]?.key)) continue;
      const cured = await comparison.curedIn(cure, errors);
      if (cured.length === 0) continue;
      const rated = errors.map((error): RatedProblem => ({ ...error, isCurable: cured.includes(error) }));
      // Only what is committed already may be moved with an error. Uncommitted work is just not finished.
      if (takesBrokenCures && source <= this.tip)
        rated.push(...unmatchedPerFile(await this.errorsOf(comparison, cure), rated));
      const search = await HunkSearch.of(repository, comparison, cure, checker);
      const { taken } = await search.run(rated);
      if (taken.length === 0) {
        const secrets = search.hunks.all.map(({ path }) => path).filter(looksLikeSecret);
        const isCuredWithout = (await comparison.curedIn(cure.taking(search.hunks.before, secrets), cured)).length > 0;
        obstacle = isCuredWithout ? 'no-safe-cure' : 'secret';
        continue;
      }
      const carried = await carry(repository, comparison, snapshots.slice(at, source), search.hunks, taken);
      return {
        snapshots: snapshots.toSpliced(at, source - at, ...carried.snapshots),
        moves: carried.moves.map((move) => Object.assign(move, { from: move.from.map((place) => at + place) })),
        source,
      };
    }
    return obstacle;
  }

  /** The errors that a later snapshot has for certain, and that the commit's parent has not. */
  private async errorsOf(comparison: Comparison, later: Snapshot): Promise<RatedProblem[]> {
    return (await findingsOf(comparison, later, later, this.tools.checker, 'errors')).findings.filter(isError);
  }

  /** The cures are the audit's, so that both call the same commits broken, and then the uncommitted work. */
  private async judged(snapshots: readonly Snapshot[], at: number): Promise<Judgement> {
    const ahead = Math.min(at + CURE_DISTANCE, this.tip);
    const cures = snapshots.filter((_, place) => place === ahead || place > this.tip);
    const key = [...snapshots.slice(at - 1, at + 1), ...cures].map((snapshot) => snapshot.key).join();
    const judgement =
      this.judgements.get(key) ??
      (await this.check(snapshots, at, (comparison) => judge(this.tools.checker, comparison, cures)));
    this.judgements.set(key, judgement);
    return judgement;
  }

  private async check<Result>(
    snapshots: readonly Snapshot[],
    at: number,
    decide: (comparison: Comparison) => Promise<Result>,
  ): Promise<Result> {
    const [base, candidate] = snapshots.slice(at - 1, at + 1) as [Snapshot, Snapshot];
    const options = { policy: this.policy, types: this.types };
    const { result, typesFailure } = await this.tools.checker.check({ base, candidate }, options, decide);
    if (typesFailure === undefined) return result;
    throw new IntactError(
      `cannot verify the series: ${typesFailure}`,
      'Nothing was changed. Without types, the import graph alone is asked.',
    );
  }
}
