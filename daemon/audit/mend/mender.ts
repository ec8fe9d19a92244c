// Mends a list of snapshots: the start of a series, its commits, and perhaps the index and the working tree.
//
// It goes through the commits, oldest first. For a broken one it looks for the nearest later snapshot that is rid of
// some of its errors, takes the fewest hunks from there that cure them, and repeats until no error is left. A mend
// changes only that commit and later ones, so each commit is judged in its final form when its turn comes. If one then
// stays broken in a way that it was not before, the mend that is to blame is given up, and all starts again without it.
import { IntactError } from '../../../common/errors.ts';
import type { OnProgress } from '../../../common/protocol/messages.ts';
import type { Obstacle } from '../../../common/reports/mend.ts';
import { looksLikeSecret } from '../../../common/secrets.ts';
import type { Comparison } from '../../check/comparison.ts';
import type { RatedProblem } from '../../check/findings.ts';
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
        if (unmatchedPerFile(attempt.after.errors, errors).length > 0) return blamed;
      }
      for (const [place, snapshot] of attempt.snapshots.entries())
        if (snapshot !== snapshots[place]) lastChangedBy.set(place, at);
      ({ snapshots } = attempt);
      repairs.set(at, attempt);
    }
    return { snapshots, repairs };
  }

  /** A commit is mended whole, or left as it is. */
  private async mend(given: readonly Snapshot[], at: number, isGivenUp: boolean): Promise<Attempt> {
    const before = await this.judged(given, at);
    const left = (obstacle: Obstacle): Attempt => ({ snapshots: given, before, after: before, moves: [], obstacle });
    if (isGivenUp && before.errors.length > 0) return left('breaks-later-commit');
    const attempt: Attempt = { snapshots: given, before, after: before, moves: [] };
    // Each round brings the commit nearer to `source`, which never goes back, so the rounds end.
    for (let source = at + 1; attempt.after.errors.length > 0;) {
      const round = await this.check(attempt.snapshots, at, (comparison) =>
        this.cureSome(comparison, attempt, at, source),
      );
      if (typeof round === 'string') return left(round);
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
  ): Promise<{ snapshots: Snapshot[]; moves: PlacedMove[]; source: number } | Obstacle> {
    const { repository, checker } = this.tools;
    let obstacle: Obstacle = 'no-cure';
    for (const [source, cure] of snapshots.entries()) {
      if (source < firstSource || (source > firstSource && cure.key === snapshots[source - 1]?.key)) continue;
      const cured = await comparison.curedIn(cure, errors);
      if (cured.length === 0) continue;
      const rated = errors.map((error): RatedProblem => ({ ...error, isCurable: cured.includes(error) }));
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
