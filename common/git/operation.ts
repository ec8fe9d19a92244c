import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { IntactError } from '../errors.ts';
import type { RepoLocation } from './run.ts';

const MARKERS = [
  ['rebase-merge', 'rebase'],
  ['rebase-apply/applying', 'am'],
  ['rebase-apply', 'rebase'],
  ['MERGE_HEAD', 'merge'],
  ['CHERRY_PICK_HEAD', 'cherry-pick'],
  ['REVERT_HEAD', 'revert'],
  ['sequencer', 'cherry-pick'],
] as const;

/** No series may start during a merge, a rebase or the like: git would take its first commit as that one's result. */
export function refuseDuringOperation({ gitDir }: RepoLocation): void {
  const [, operation] = MARKERS.find(([marker]) => existsSync(join(gitDir, marker))) ?? [];
  if (!operation) return;
  throw new IntactError(
    `a git ${operation} is in progress`,
    `Finish it with \`git ${operation} --continue\`, or give it up with \`git ${operation} --abort\`.`,
  );
}
