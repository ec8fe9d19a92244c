import { join } from 'node:path';
import type { RepoLocation } from './git/run.ts';

/** Where the store and the log live. Linked worktrees share it, and it goes when the repository does. */
export function stateFolder({ commonDir }: RepoLocation): string {
  return join(commonDir, 'intact');
}
