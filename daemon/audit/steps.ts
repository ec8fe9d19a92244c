import { IntactError, messageOf } from '../errors.ts';
import type { Entry } from '../repo/entry.ts';
import { git, splitNul, type RepoLocation } from '../repo/git.ts';
import { entryOfRawDiff, RAW_DIFF } from '../repo/repository.ts';
import type { Commit } from './report.ts';

export type EditList = [path: string, entry: Entry | undefined][];

/** How the walk gets to one commit and its parents. */
export interface Step {
  commit: Commit;
  /** From the commit of the step before to this one's first parent. */
  toBase: EditList;
  /** From the first parent to the commit. */
  edits: EditList;
  /** From the commit to each further parent. */
  toOtherParents: EditList[];
}

/** Two commits. Undefined stands for no files at all. */
type Pair = readonly [from: string | undefined, to: string | undefined];

/** The steps through `commits` in their order, starting at the commit `start`, from one git process. */
export async function readSteps(repo: RepoLocation, commits: readonly Commit[], start?: string): Promise<Step[]> {
  const pairs = commits.flatMap(({ commit, parents: [first, ...others] }, at): Pair[] => [
    [commits[at - 1]?.commit ?? start, first],
    [first, commit],
    ...others.map((other): Pair => [commit, other]),
  ]);
  const lists = (await readEdits(repo, pairs)).values();
  const next = (): EditList => lists.next().value ?? [];
  return commits.map((commit) => ({
    commit,
    toBase: next(),
    edits: next(),
    toOtherParents: commit.parents.slice(1).map(next),
  }));
}

/** For each pair, the edits that lead from the one commit to the other. */
export async function readEdits(repo: RepoLocation, pairs: readonly Pair[]): Promise<EditList[]> {
  const isDiff = ([from, to]: Pair): boolean => from !== undefined && to !== undefined && from !== to;
  const input = pairs.filter(isDiff).map(([from, to]) => `${to} ${from}\n`);
  const diffs = (input.length > 0 ? await diffTrees(repo, input.join('')) : []).values();
  const lists: EditList[] = [];
  for (const pair of pairs) {
    const [from, to] = pair;
    if (isDiff(pair)) lists.push(diffs.next().value ?? []);
    else if (from === to) lists.push([]);
    else lists.push((await filesOf(repo, to ?? from ?? '')).map(([path, entry]) => [path, to && entry]));
  }
  return lists;
}

async function diffTrees(repo: RepoLocation, input: string): Promise<EditList[]> {
  return parseDiffs(await readTrees(repo, ['diff-tree', '--stdin', '--always', '-r', ...RAW_DIFF], input));
}

async function filesOf(repo: RepoLocation, commit: string): Promise<EditList> {
  const emptyTree = (await git(repo, ['hash-object', '-t', 'tree', '--stdin'])).trim();
  const output = await readTrees(repo, ['diff-tree', '-r', ...RAW_DIFF, emptyTree, commit]);
  return parseDiffs(`${commit}\0${output}`).flat();
}

function readTrees(repo: RepoLocation, args: string[], input?: string): Promise<string> {
  return git(repo, args, { input }).catch((error: unknown) => {
    throw new IntactError(
      `the files of some commits cannot be listed: ${messageOf(error)}`,
      'An audit fetches nothing. Clone without --filter, or run `git fsck` if this clone should be complete.',
    );
  });
}

/** Each diff is a commit's id, then pairs of a raw line and a path. */
function parseDiffs(output: string): EditList[] {
  const diffs: EditList[] = [];
  const fields = splitNul(output).values();
  for (const field of fields) {
    if (field.startsWith(':')) diffs.at(-1)?.push([fields.next().value ?? '', entryOfRawDiff(field)]);
    else diffs.push([]);
  }
  return diffs;
}
