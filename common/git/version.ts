import { git, type RepoLocation } from './run.ts';

/** The first with `git config --type=bool-or-str`. */
export const OLDEST_GIT = '2.29';

/** Such as "2.39". */
export async function gitVersion(repo: RepoLocation): Promise<string> {
  return /\d+\.\d+/.exec(await git(repo, ['version']))?.[0] ?? OLDEST_GIT;
}

export function isAtLeast(version: string, wanted: string): boolean {
  return version.localeCompare(wanted, 'en', { numeric: true }) >= 0;
}
