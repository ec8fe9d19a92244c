import { spawn, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { outputOf, type RepoLocation } from '../common/git/run.ts';

/** A repository, and one of its index files. Undefined is the ordinary one. */
export interface GitTarget {
  location: RepoLocation;
  index: string | undefined;
}

/** Git deletes the shared files that the index it writes does not need, though another index may. */
export const KEEP_SHARED_INDEXES = ['-c', 'splitIndex.sharedIndexExpire=never'];

/** Runs a git command that may write, on the target's repository and index, with the user's own environment. */
export function gitWrite(target: GitTarget, args: string[], input?: string | Buffer): Promise<string> {
  return outputOf(spawn('git', [...KEEP_SHARED_INDEXES, ...args], writingOptions(target)), { input });
}

/** How to start a git that may write. `more` is added to its environment. */
export function writingOptions({ location, index }: GitTarget, more: NodeJS.ProcessEnv = {}): SpawnOptionsWithoutStdio {
  const env = {
    ...process.env,
    ...more,
    GIT_DIR: location.gitDir,
    GIT_WORK_TREE: location.root,
    GIT_INDEX_FILE: index,
  };
  return { cwd: location.root, env, windowsHide: true };
}

/** Stages exactly these paths as they are in the working tree, deletions included. No name is taken for a pattern. */
export async function stage(target: GitTarget, paths: readonly string[]): Promise<void> {
  await gitWrite(
    target,
    ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'],
    paths.map((path) => `${path}\0`).join(''),
  );
}

/** Writes index entries, each given as "mode id", without a look at the working tree. Null removes a path. */
export async function setEntries(
  target: GitTarget,
  entries: Iterable<readonly [string, string | null]>,
): Promise<void> {
  const removal = `0 ${'0'.repeat(target.location.objectFormat === 'sha256' ? 64 : 40)}`;
  // Removals go first, so that a file can take a folder's place.
  const sorted = [...entries].toSorted(([, a], [, b]) => Number(a !== null) - Number(b !== null));
  const input = sorted.map(([path, entry]) => `${entry ?? removal}\t${path}\0`).join('');
  if (input) await gitWrite(target, ['update-index', '-z', '--index-info'], input);
}

/** Stores exactly these bytes, past all of git's filters, and returns the blob's id. */
export async function writeBlob(target: GitTarget, bytes: Buffer): Promise<string> {
  return (await gitWrite(target, ['hash-object', '-w', '--no-filters', '--stdin'], bytes)).trim();
}
