import { git, type RepoLocation } from './run.ts';

/** A remote-tracking branch that holds `commit`, such as `origin/main`. */
export async function remoteBranchWith(location: RepoLocation, commit: string): Promise<string | undefined> {
  const args = ['for-each-ref', '--format=%(refname:lstrip=2)', `--contains=${commit}`, 'refs/remotes'];
  const names = (await git(location, args)).split('\n').filter(Boolean);
  return names.find((name) => !name.endsWith('/HEAD')) ?? names[0];
}
