import { join } from 'node:path';
import { sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { git, splitNul, type RepoLocation } from '../../common/git/run.ts';
import { listOf } from '../../common/messages/format.ts';
import type { MendedCommit, Mending } from '../../common/reports/mend.ts';
import { printable, shellQuote } from '../../common/terminal-text.ts';
import { exists } from '../../hooks/files.ts';
import { changesBetween, type Difference } from '../index-files.ts';
import { describeMove, OBSTACLES } from '../mend/render.ts';
import { storeEntries, writeTrees } from '../mend/trees.ts';
import { shortId } from './text.ts';

/** A commit, with the trees that it has and follows in the mended series. Null is no tree at all. */
interface Step extends MendedCommit {
  tree: string;
  parentTree: string | null;
  /** Its changes in the old series. */
  changes: Difference[];
}

/**
 * A list for `git rebase -i` that makes the mended series. It picks and folds commits where that cannot conflict, and
 * otherwise takes files from the mended trees, which are stored for it. It has no comments, as their sign is a setting.
 */
export async function renderTodo(location: RepoLocation, mending: Mending): Promise<string[]> {
  const trees = await writeTrees(location, mending, await storeEntries({ location, index: undefined }, mending));
  const steps: Step[] = [];
  for (const entry of mending.commits) {
    const previous = steps.at(-1);
    const changes = await changesBetween(location, previous?.commit ?? mending.onto, entry.commit);
    const tree = trees.get(entry.commit) ?? entry.commit;
    steps.push({ ...entry, tree, parentTree: previous?.tree ?? mending.onto, changes });
  }
  const unplaced = new Set(steps.filter(({ isDropped }) => isDropped));
  const lines: string[] = [];
  for (const step of steps) {
    if (!step.isDropped) lines.push(...(await linesFor(location, step, unplaced)));
    else if (unplaced.delete(step)) lines.push(todoLine('drop', step));
  }
  if (lines.some((line) => line.startsWith('exec '))) await refuseToOverwrite(location, steps);
  return lines;
}

/** A file that the series removes may live on untracked. A pick stops at it, but `git restore` overwrites it. */
async function refuseToOverwrite(location: RepoLocation, steps: readonly Step[]): Promise<void> {
  const removed = steps.flatMap(({ changes }) => changes.filter(({ fresh }) => !fresh).map(({ path }) => path));
  const onDisk = sortedUnique(removed).filter((path) => exists(join(location.root, path)));
  if (onDisk.length === 0) return;
  const untracked = splitNul(
    await git(location, ['--literal-pathspecs', 'ls-files', '--others', '-z', '--', ...onDisk]),
  );
  if (untracked.length === 0) return;
  throw new IntactError(
    `the rebase would overwrite ${listOf(untracked, 5)}, which git no longer tracks`,
    'Move that away until the rebase is done, or use `intact mend`, which leaves the working tree alone.',
  );
}

/** What the list does and how to apply it, for the terminal. */
export function explainTodo({ onto, commits }: Mending): string[] {
  const remedies = commits.flatMap(explain);
  if (remedies.length === 0) return ['Nothing needs mending: this list keeps the series as it is.'];
  return [
    ...remedies.map(printable),
    'Save the list as FILE, then run:',
    // The check keeps a commit that was made since from being dropped.
    `  git -c rebase.missingCommitsCheck=error -c sequence.editor='cp FILE' rebase -i ${onto ?? '--root'}`,
  ];
}

function explain({ commit, moves, obstacle, isDropped }: MendedCommit): string[] {
  const id = shortId(commit);
  return [
    ...moves.map((move) => `${id} takes ${describeMove(move)} from ${listOf(move.from.map(shortId))}.`),
    ...(isDropped ? [`${id} has no change left, and is dropped.`] : []),
    ...(obstacle ? [`The rebase stops at ${id} for you to amend it: ${OBSTACLES[obstacle]}.`] : []),
  ];
}

/** The dropped commits that it folds in are taken out of `unplaced`. */
async function linesFor(location: RepoLocation, step: Step, unplaced: Set<Step>): Promise<string[]> {
  const { commit, tree, parentTree, changes, obstacle, moves } = step;
  const wanted = await changesBetween(location, parentTree, tree);
  const wantedByPath = new Map(wanted.map((change) => [change.path, change]));
  const isWanted = ({ path, old, fresh }: Difference): boolean =>
    wantedByPath.get(path)?.old === old && wantedByPath.get(path)?.fresh === fresh;
  // A pick cannot conflict if it finds each of its files as its old parent had it.
  if (!changes.every(({ path, old }) => wantedByPath.get(path)?.old === old)) {
    const remake = `${restoreCommand(tree, wanted)} && git commit --quiet --reuse-message=${commit}`;
    return [todoLine('drop', step), `exec ${remake}`, ...(obstacle ? ['break'] : [])];
  }
  const done = new Set(changes.filter(isWanted).map(({ path }) => path));
  const picked = new Set(changes.map(({ path }) => path));
  const fixups: Step[] = [];
  for (const other of unplaced) {
    const isSource = moves.some(({ from }) => from.includes(other.commit));
    if (!isSource || !other.changes.every((change) => isWanted(change) && !picked.has(change.path))) continue;
    unplaced.delete(other);
    fixups.push(other);
    for (const { path } of other.changes) for (const paths of [done, picked]) paths.add(path);
  }
  const rest = wanted.filter(({ path }) => !done.has(path));
  return [
    todoLine(obstacle && moves.length === 0 ? 'edit' : 'pick', step),
    ...fixups.map((other) => todoLine('fixup', other)),
    ...(rest.length > 0 ? [`exec ${restoreCommand(tree, rest)} && git commit --quiet --amend --no-edit`] : []),
    // The stop comes after the moves, which would otherwise overwrite what was amended by hand.
    ...(obstacle && moves.length > 0 ? ['break'] : []),
  ];
}

/** A line of the list cannot hold a name with a line break, so then the whole tree is taken. */
function restoreCommand(tree: string, changes: readonly Difference[]): string {
  const paths = changes.map(({ path }) => path);
  const named = paths.every((path) => printable(path) === path) ? paths.map(shellQuote).join(' ') : '.';
  return `git --literal-pathspecs restore --source=${tree} --staged --worktree -- ${named}`;
}

function todoLine(verb: string, { commit, subject }: MendedCommit): string {
  return `${verb} ${commit} ${printable(subject)}`;
}
