import type { Finding } from '../../common/reports/check.ts';
import type { Blocked, Move } from '../../common/reports/plan.ts';
import type { Checker } from '../check/checker.ts';
import { isError } from '../check/findings.ts';
import type { Hunk } from '../check/hunks/file-hunks.ts';
import type { Hunks } from '../check/hunks/hunks.ts';
import { listingOf } from '../check/hunks/listing.ts';
import { HunkSearch } from '../check/hunks/search.ts';
import { INDEX_POLICY } from '../check/policy.ts';
import { judgeStep } from './verify.ts';

/**
 * Moves hunks until every commit of a series builds. A commit that does not build takes the fewest hunks that cure it,
 * from later commits or from what was left out. If nothing cures it, the hunks at fault leave the series. A commit may
 * end up empty.
 */
export async function repairSeries(checker: Checker, hunks: Hunks, commits: readonly Hunk[][]): Promise<Hunk[][]> {
  const repaired: Hunk[][] = [];
  const dropped = new Set<Hunk>();
  for (const commit of commits) {
    const mender = new CommitRepair(checker, hunks, repaired.flat());
    const wished = commit.filter((hunk) => !mender.done.has(hunk));
    const own = await mender.repair(wished);
    for (const hunk of wished) dropped.add(hunk);
    for (const hunk of own) dropped.delete(hunk);
    repaired.push(own);
  }
  // The search can miss a set that builds, so what was dropped gets a last chance all together.
  const last = [...(repaired.at(-1) ?? []), ...dropped];
  const earlier = repaired.slice(0, -1);
  const mender = new CommitRepair(checker, hunks, earlier.flat());
  return dropped.size > 0 && (await mender.errorsOf(last)).length === 0 ? [...earlier, last] : repaired;
}

export function movesBetween(hunks: Hunks, before: readonly Hunk[][], after: readonly Hunk[][]): Move[] {
  const placesIn = (commits: readonly Hunk[][]): Map<Hunk, number> =>
    new Map(commits.flatMap((commit, at) => commit.map((hunk) => [hunk, at] as const)));
  const [old, fresh] = [placesIn(before), placesIn(after)];
  return hunks.all
    .map((hunk) => ({ hunk: hunk.id, file: hunk.path, from: old.get(hunk) ?? null, to: fresh.get(hunk) ?? null }))
    .filter(({ from, to }) => from !== to);
}

/** The errors that the hunks which left the series would bring on top of the `kept` ones. */
export async function whyDropped(
  checker: Checker,
  hunks: Hunks,
  kept: readonly Hunk[],
  moves: readonly Move[],
): Promise<Blocked | null> {
  const dropped = moves.flatMap(({ hunk, to }) => (to === null && hunks.get(hunk)) || []);
  if (dropped.length === 0) return null;
  return {
    files: listingOf(hunks, dropped).files,
    findings: await new CommitRepair(checker, hunks, kept).errorsOf(dropped),
  };
}

class CommitRepair {
  readonly done: ReadonlySet<Hunk>;

  constructor(
    private readonly checker: Checker,
    private readonly hunks: Hunks,
    done: readonly Hunk[],
  ) {
    this.done = new Set(done);
  }

  async repair(wished: Hunk[]): Promise<Hunk[]> {
    const errors = await this.errorsOf(wished);
    if (errors.length === 0) return wished;
    const needed = errors.flatMap(({ needs }) => needs);
    const wholeFiles = needed.flatMap((path) => this.hunks.of(path)).filter((hunk) => !this.done.has(hunk));
    for (const cure of [await this.search(wished, needed), wholeFiles]) {
      const widened = [...new Set([...wished, ...cure])];
      if (widened.length > wished.length && (await this.errorsOf(widened)).length === 0) return widened;
    }
    const incurable = errors.filter(({ needs }) => needs.length === 0);
    const faulty = new Set((incurable.length > 0 ? incurable : errors).map(({ file }) => file));
    const sound = wished.filter(({ path }) => !faulty.has(path));
    return sound.length < wished.length ? this.repair(sound) : [];
  }

  async errorsOf(own: readonly Hunk[]): Promise<Finding[]> {
    if (own.length === 0) return [];
    const { hunks, done } = this;
    const step = {
      base: hunks.snapshotWith(done),
      candidate: hunks.snapshotWith([...done, ...own]),
      cure: hunks.after,
    };
    return (await judgeStep(this.checker, step)).errors;
  }

  private async search(own: readonly Hunk[], preferred: string[]): Promise<Hunk[]> {
    const { checker, hunks, done } = this;
    const given = [...done, ...own];
    const commit = { base: hunks.snapshotWith(done), candidate: hunks.snapshotWith(given) };
    const { result } = await checker.check(commit, { policy: INDEX_POLICY, types: true }, async (comparison) => {
      const { findings } = await checker.findings(comparison, hunks.after);
      const search = await HunkSearch.among(hunks, given, comparison, checker);
      return search.run(findings.filter(isError), { preferred });
    });
    return result.taken;
  }
}
