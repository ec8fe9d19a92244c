import { groupBy, sortedUnique } from '../../../common/collections.ts';
import { blobOf } from '../../../common/git/entry.ts';
import type { OnProgress } from '../../../common/protocol/messages.ts';
import type { Commit } from '../../../common/reports/audit.ts';
import { compareFindings, tidyUnchecked } from '../../../common/reports/check.ts';
import type { EntryEdits, MendedCommit, Mending, Move } from '../../../common/reports/mend.ts';
import { findingOf, type RatedProblem } from '../../check/findings.ts';
import { unmatchedPerFile } from '../../check/matching.ts';
import type { Tools } from '../../check/tools.ts';
import type { RepoState } from '../../repo/repository.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { PlacedMove } from './carry.ts';
import type { Judgement } from './judge.ts';
import { Mender, type Line, type MendedLine } from './mender.ts';
import { snapshotsOf } from './series.ts';

export interface MendRequest {
  range: string;
  /** Oldest first, ending at HEAD. */
  commits: readonly Commit[];
  types: boolean;
  /** Without it, cures come from later commits only. */
  state?: RepoState;
}

/** Works out a series in which each commit builds, for `intact mend` and for a rebase list. It writes nothing. */
export async function planMending(tools: Tools, request: MendRequest, onProgress: OnProgress): Promise<Mending> {
  const { range, commits, types, state } = request;
  const committed = await snapshotsOf(tools, commits);
  const mender = new Mender(tools, { committed, uncommitted: state && uncommittedOn(committed, state) }, types);
  const { original } = mender;
  const mended = await mender.run(onProgress);
  const edits = original.map((old, at) => editsBetween(old, mended.snapshots[at] ?? old));
  const index = original[committed.length];
  const changed = [...mended.repairs].filter(([at]) => [at - 1, at].some((place) => edits[place]?.length));
  return {
    range,
    head: commits.at(-1)?.commit ?? state?.headId ?? null,
    onto: commits[0]?.parents[0] ?? null,
    commits: commits.map((commit, at) => ({
      ...outcomeAt(at + 1, commits, original, mended),
      commit: commit.commit,
      subject: commit.subject,
      edits: edits[at + 1] ?? [],
    })),
    index: (edits[committed.length] ?? []).map(([path, after]) => ({ path, before: index?.get(path) ?? null, after })),
    warnings: changed
      .flatMap(([, { before, after }]) => unmatchedPerFile(after.warnings, before.warnings))
      .map((warning) => findingOf(warning)),
    unchecked: tidyUnchecked(changed.flatMap(([, { after }]) => after.unchecked)),
    ...(await unstoredAmong(tools, edits.flat(), original.slice(0, committed.length + 1), state?.worktree)),
  };
}

/** Built on the last commit's snapshot, since comparing two that share a tree is cheap. */
function uncommittedOn(committed: readonly Snapshot[], { head, index, worktree }: RepoState): Line['uncommitted'] {
  const tip = committed.at(-1) ?? head;
  return { index: tip.taking(index, head.diff(index)), worktree: tip.taking(worktree, head.diff(worktree)) };
}

function outcomeAt(
  at: number,
  commits: readonly Commit[],
  original: readonly Snapshot[],
  { snapshots, repairs }: MendedLine,
): Omit<MendedCommit, 'commit' | 'subject' | 'edits'> {
  const isEmptyIn = (line: readonly Snapshot[]): boolean => line[at - 1]?.diff(line[at] as Snapshot).length === 0;
  const nameOf = (place: number): string =>
    commits[place - 1]?.commit ?? (place === commits.length + 1 ? 'index' : 'worktree');
  const { before, after, moves = [], obstacle } = repairs.get(at) ?? {};
  const remaining = after && moves.length > 0 ? [...after.errors, ...ownTypeErrors(after, before)] : [];
  return {
    errors: (before?.errors ?? []).map((error) => findingOf(error)).toSorted(compareFindings),
    moves: Array.from(
      groupBy(moves, ({ file }) => file),
      ([file, own]) => joined(file, own, nameOf),
    ),
    obstacle,
    remaining: remaining.map((problem) => findingOf(problem)).toSorted(compareFindings),
    isDropped: isEmptyIn(snapshots) && !isEmptyIn(original),
  };
}

/** They only warn, as nothing cures them. Those that came with the moves are among the report's `warnings`. */
function ownTypeErrors({ warnings }: Judgement, before: Judgement | undefined): RatedProblem[] {
  const brought = unmatchedPerFile(warnings, before?.warnings ?? []);
  return warnings.filter((warning) => warning.source === 'compiler' && !brought.includes(warning));
}

/** Several rounds may take edits of one file. */
function joined(file: string, moves: readonly PlacedMove[], nameOf: (place: number) => string): Move {
  const places = [...new Set(moves.flatMap(({ from }) => from))].toSorted((a, b) => a - b);
  return {
    file,
    kind: moves.find(({ kind }) => kind !== 'part')?.kind ?? 'part',
    symbols: sortedUnique(moves.flatMap(({ symbols }) => symbols)),
    from: places.map(nameOf),
  };
}

function editsBetween(old: Snapshot, fresh: Snapshot): EntryEdits {
  return old === fresh ? [] : old.diff(fresh).map((path) => [path, fresh.get(path) ?? null]);
}

/** Sorts out the entries that git does not have yet: files of the working tree, and mixes of two versions. */
async function unstoredAmong(
  { repository }: Tools,
  edits: EntryEdits,
  stored: readonly Snapshot[],
  worktree: Snapshot | undefined,
): Promise<Pick<Mending, 'fromWorktree' | 'blobs'>> {
  const fromWorktree = new Map<string, string>();
  const blobs = new Map<string, Buffer>();
  for (const [path, entry] of edits) {
    if (!entry || blobs.has(entry) || stored.some((snapshot) => snapshot.get(path) === entry)) continue;
    const content = entry === worktree?.get(path) ? undefined : await repository.blobs.read(blobOf(entry));
    if (content === undefined) fromWorktree.set(path, entry);
    else if (typeof content === 'string') throw new Error(`the mended version of ${path} is ${content}`);
    else blobs.set(entry, content);
  }
  return { fromWorktree: Array.from(fromWorktree, ([path, entry]) => ({ path, entry })), blobs: [...blobs.values()] };
}
