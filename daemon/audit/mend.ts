import { sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import type { Entry } from '../../common/git/entry.ts';
import { git, type RepoLocation } from '../../common/git/run.ts';
import { Snapshot } from '../repo/snapshot.ts';
import { printable } from '../../common/terminal-text.ts';
import { loadSettings } from '../../common/settings/load.ts';
import { brokenCommits, type AuditedCommit, type AuditReport } from '../../common/reports/audit.ts';
import { readSteps } from './steps.ts';
import { Trial } from './trial.ts';
import { Workbench } from './workbench.ts';

/** What is done to a commit after it is picked. */
export type Amendment = { fixup: AuditedCommit } | { take: string[]; from: AuditedCommit };

/** One commit of the mended series. */
export interface Picked {
  commit: AuditedCommit;
  amendments: Amendment[];
  edits: ReadonlyMap<string, Entry | undefined>;
}

export interface Remedy {
  broken: AuditedCommit;
  /** `edit`: nothing mends it without a conflict or a new break, so the rebase stops there. */
  kind: 'reorder' | 'fixup' | 'take' | 'edit';
}

export interface Mending {
  /** The commit to rebase onto; undefined when the series starts at the root. */
  onto: string | undefined;
  /** Oldest first. */
  picks: Picked[];
  remedies: Remedy[];
}

/** Such a commit says that it has no meaning by itself. */
const AFTERTHOUGHT = /^(fixup|squash|amend)!|\b(forg[eo]t|forgotten|missing|missed|oops)\b/i;

/** Why a rebase list for this report would lose or flatten commits, if it would. */
export async function whyNotMendable(location: RepoLocation, { commits }: AuditReport): Promise<string | undefined> {
  const head = (await git(location, ['rev-parse', '--verify', '--quiet', 'HEAD'], { okCodes: [1] })).trim();
  if (commits.length === 0) return 'the range is empty';
  if (commits[0]?.commit !== head) return 'the range does not end at HEAD';
  if (commits.some(({ verdict }) => verdict === 'skipped')) return 'the range reaches the end of a shallow clone';
  const isChained = ({ parents }: AuditedCommit, at: number): boolean =>
    parents.length <= 1 &&
    (commits[at + 1]?.commit ?? parents[0]) === parents[0] &&
    (parents.length === 1 || !commits[at + 1]);
  return commits.every(isChained) ? undefined : 'the range holds a merge, or more than one branch';
}

/** Rearranges a series so that each commit builds. Each move is checked on the snapshots that it would make. */
export async function planMending(location: RepoLocation, report: AuditReport, types: boolean): Promise<Mending> {
  const obstacle = await whyNotMendable(location, report);
  if (obstacle) {
    throw new IntactError(
      `cannot make a rebase list: ${obstacle}`,
      'Check out the branch, and name its own commits, such as main..HEAD.',
    );
  }
  const series = report.commits.toReversed();
  const remedies: Remedy[] = [];
  const bench = new Workbench(location, loadSettings(location.root), types);
  try {
    const steps = await readSteps(bench.trees, series);
    const start = Snapshot.of()
      .with(steps[0]?.toBase ?? [])
      .compacted();
    let picks = series.map((commit, at): Picked => ({ commit, amendments: [], edits: new Map(steps[at]?.edits) }));
    for (const broken of brokenCommits(report).toReversed()) {
      const mended = await mend(bench, start, picks, broken);
      picks = mended.picks;
      if (mended.kind) remedies.push({ broken, kind: mended.kind });
    }
    return { onto: series[0]?.parents[0], picks, remedies };
  } finally {
    await bench.close();
  }
}

/** `kind` is undefined when an earlier move has mended this commit too. */
async function mend(
  bench: Workbench,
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
  const wasBroken = await brokenIn(bench, base, part, cure);
  if (!wasBroken.includes(broken)) return { picks };
  for (const { kind, moved } of movesFor(part)) {
    const left = await brokenIn(bench, base, moved, cure);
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

async function brokenIn(bench: Workbench, start: Snapshot, picks: Picked[], cure: Snapshot): Promise<AuditedCommit[]> {
  const broken: AuditedCommit[] = [];
  let base = start;
  for (const { commit, edits } of picks) {
    const candidate = base.with(edits);
    const { findings } = await (await Trial.open(bench, { base, candidate, otherParents: [] })).assess(cure);
    if (findings.some(({ severity }) => severity === 'error')) broken.push(commit);
    base = candidate;
  }
  return broken;
}

function applied(start: Snapshot, picks: Picked[]): Snapshot {
  return start.with(picks.flatMap(({ edits }) => [...edits]));
}
