import { git, type RepoLocation } from '../../common/git/run.ts';

/** Enough for any question about staleness, and bounded on the largest repositories. */
const MAX_COMMITS = 5000;

export interface PastCommit {
  id: string;
  /** Seconds since 1970. */
  time: number;
  paths: string[];
}

export interface History {
  /** Newest first, without merges. */
  commits: PastCommit[];
  /** The commit that last removed each path. */
  removals: Map<string, string>;
  isShallow: boolean;
}

export async function readHistory(location: RepoLocation, head: string | undefined): Promise<History> {
  const options = ['-z', '--name-status', '--no-renames', '--root', '--no-merges', '--no-show-signature', '--no-color'];
  const [log, shallow] = await Promise.all([
    head ? git(location, ['log', ...options, `--max-count=${MAX_COMMITS}`, '--format=%H %ct', head, '--']) : '',
    git(location, ['rev-parse', '--is-shallow-repository']),
  ]);
  const history: History = { commits: [], removals: new Map(), isShallow: shallow.trim() === 'true' };
  const fields = log.split('\0');
  for (let at = 0; at < fields.length - 1; at++) {
    const [word = '', time] = (fields[at] ?? '').trim().split(' ');
    const commit = history.commits.at(-1);
    if (time !== undefined) history.commits.push({ id: word, time: Number(time), paths: [] });
    else if (commit) {
      const path = fields[++at] ?? '';
      commit.paths.push(path);
      if (word === 'D' && !history.removals.has(path)) history.removals.set(path, commit.id);
    }
  }
  return history;
}
