import { spawn } from 'node:child_process';
import { outputOf } from '../daemon/repo/git.ts';
import type { Context } from './context.ts';

/** Runs a git command that may write, on the context's repository and index, with the user's own environment. */
export function gitWrite({ location, index }: Context, args: string[], input?: string): Promise<string> {
  const env = { ...process.env, GIT_DIR: location.gitDir, GIT_WORK_TREE: location.root, GIT_INDEX_FILE: index };
  return outputOf(spawn('git', args, { cwd: location.root, env, windowsHide: true }), { input });
}

/** Stages exactly these paths as they are in the working tree, deletions included. No name is taken for a pattern. */
export async function stage(context: Context, paths: readonly string[]): Promise<void> {
  await gitWrite(
    context,
    ['update-index', '--add', '--remove', '--replace', '-z', '--stdin'],
    paths.map((path) => `${path}\0`).join(''),
  );
}
