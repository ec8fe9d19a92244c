import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { GitTarget } from '../git-write.ts';

/** Shows what is staged in `target` as git would, with the user's pager and colours. */
export async function showDiff({ location, index }: GitTarget): Promise<void> {
  const env = { ...process.env, GIT_DIR: location.gitDir, GIT_WORK_TREE: location.root, GIT_INDEX_FILE: index };
  // Standard output is the summary's alone.
  const stdio = ['ignore' as const, process.stderr, process.stderr];
  await once(spawn('git', ['diff', '--cached'], { cwd: location.root, env, stdio }), 'exit');
}
