import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writingOptions, type GitTarget } from '../git-write.ts';

/** Shows what is staged in `target` as git would, with the user's pager and colours. */
export async function showDiff(target: GitTarget): Promise<void> {
  // Standard output is the summary's alone.
  const stdio = ['ignore' as const, process.stderr, process.stderr];
  await once(spawn('git', ['diff', '--cached'], { ...writingOptions(target), stdio }), 'exit');
}
