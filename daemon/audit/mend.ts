import { sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { brokenCommits, type AuditedCommit, type AuditReport } from '../../common/reports/audit.ts';
import {
  whyNotMendable,
  type Mending,
  type Remedy,
  type Picked,
  type Amendment,
} from '../../common/reports/rebase-list.ts';
import { printable } from '../../common/terminal-text.ts';
import type { CommitSnapshots } from '../check/comparison.ts';
import { isError } from '../check/findings.ts';
import type { Tools } from '../check/tools.ts';
import { Snapshot } from '../repo/snapshot.ts';
import { historyPolicy } from './policy.ts';
import { readSteps } from './steps.ts';
import { TreeDiffs } from './tree-diffs.ts';

type IsBroken = (commit: CommitSnapshots, cure: Snapshot) => Promise<boolean>;

/** Such a commit says that it has no meaning by itself. */
const AFTERTHOUGHT = /^(fixup|squash|amend)!|\b(forg[eo]t|forgotten|missing|missed|oops)\b/i;

/** Rearranges a series so that each commit builds. Each move is checked on the snapshots that it would make. */
export async function planMending(
  { location, checker, facts }: Tools,
  report: AuditReport,
  types: boolean,
): Promise<Mending> {
  const obstacle = await whyNotMendable(location, report);
  if (obstacle) {
    throw new IntactError(
      `cannot make a rebase list: ${obstacle}`,
      'Check out the branch, and name its own commits, such as main..HEAD.',
    );
  }
  const series = report.commits.toReversed();
  const remedies: Remedy[] = [];
  const trees = new TreeDiffs(location);
  const options = { policy: historyPolicy(facts), types };
  const isBroken: IsBroken = async (commit, cure) => {
    const { result } = await checker.check(commit, options, (comparison) => checker.findings(comparison, cure));
    return result.findings.some(isError);
  };
  try {
    const steps = await readSteps(trees, series);
    const start = Snapshot.of()
      .with(steps[0]?.toBase ?? [])
      .compacted();
    let picks = series.map((commit, at): Picked => ({ commit, amendments: [], edits: new Map(steps[at]?.edits) }));
    for (const broken of brokenCommits(report).toReversed()) {
      const mended = await mend(isBroken, start, picks, broken);
      picks = mended.picks;
      if (mended.kind) remedies.push({ broken, kind: mended.kind });
    }
    return { onto: series[0]?.parents[0], picks, remedies };
  } finally {
    trees.close();
  }
}

/** `kind` is undefined when an earlier move has mended this commit too. */
async function mend(
  isBroken: IsBroken,
  start: Snapshot,
  picks: Picked[],
  broken: AuditedCommit,
): Promise<{ picks: Picked[]; kind?: Remedy['kind'] }> {
  const from = picks.findIndex(({ commit }) => commit === broken);
  if (from < 0) return { picks };
  const to = Math.max(
    from,
    picks.findIndex(({ commit }) => commit.commit === broken.healedBy),
  );
  const [before, part, after] = [picks.slice(0, from), picks.slice(from, to + 1), picks.slice(to + 1)];
  const base = applied(start, before);
  const cure = applied(base, part);
  const wasBroken = await brokenIn(isBroken, base, part, cure);
  if (!wasBroken.includes(broken)) return { picks };
  for (const { kind, moved } of movesFor(part)) {
    const left = await brokenIn(isBroken, base, moved, cure);
    if (left.every((commit) => commit !== broken && wasBroken.includes(commit)))
      return { picks: [...before, ...moved, ...after], kind };
  }
  return { picks, kind: 'edit' };
}

/** The moves that cannot conflict, best first. `part` runs from the broken commit to its healer. */
function movesFor([first, ...rest]: Picked[]): { kind: Remedy['kind']; moved: Picked[] }[] {
  const [between, healer] = [rest.slice(0, -1), rest.at(-1)];
  if (!first || !healer) return [];
  const needs = sortedUnique(first.commit.findings.flatMap((finding) => finding.needs));
  const paths = [...healer.edits.keys()];
  const passes = (moved: string[], others: Picked[]): boolean =>
    !others.some(({ edits }) => moved.some((path) => edits.has(path)));
  const amended = (amendments: Amendment[], taken: string[]): Picked => ({
    commit: first.commit,
    amendments: [...first.amendments, ...amendments],
    edits: new Map([...first.edits, ...taken.map((path) => [path, healer.edits.get(path)] as const)]),
  });
  const isAllNeeded = paths.every((path) => needs.includes(path));
  const canTake =
    needs.length > 0 && !isAllNeeded && needs.every((path) => healer.edits.has(path) && printable(path) === path);

  const reorder = passes(paths, [first, ...between]) && {
    kind: 'reorder' as const,
    moved: [healer, first, ...between],
  };
  const fixup = passes(paths, between) && {
    kind: 'fixup' as const,
    moved: [amended([{ fixup: healer.commit }, ...healer.amendments], paths), ...between],
  };
  const take = canTake &&
    passes(needs, between) && {
      kind: 'take' as const,
      moved: [amended([{ take: needs, from: healer.commit }], needs), ...rest],
    };
  const ranked = AFTERTHOUGHT.test(healer.commit.subject) ? [fixup, take, reorder] : [reorder, take, fixup];
  return ranked.filter((move) => move !== false);
}

async function brokenIn(
  isBroken: IsBroken,
  start: Snapshot,
  picks: Picked[],
  cure: Snapshot,
): Promise<AuditedCommit[]> {
  const broken: AuditedCommit[] = [];
  let base = start;
  for (const { commit, edits } of picks) {
    const candidate = base.with(edits);
    if (await isBroken({ base, candidate }, cure)) broken.push(commit);
    base = candidate;
  }
  return broken;
}

function applied(start: Snapshot, picks: Picked[]): Snapshot {
  return start.with(picks.flatMap(({ edits }) => [...edits]));
}
