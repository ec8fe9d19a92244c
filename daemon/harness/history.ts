import { git, isPartialClone, type RepoLocation } from '../../common/git/run.ts';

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
  /** Why some or all of it is missing from this clone. */
  gap?: string;
}

export async function readHistory(location: RepoLocation, head: string | undefined): Promise<History> {
  const options = ['-z', '--name-status', '--no-renames', '--root', '--no-merges', '--no-show-signature', '--no-color'];
  const history: History = { commits: [], removals: new Map() };
  if (!head) return history;
  const shallow = await git(location, ['rev-parse', '--is-shallow-repository']);
  if (shallow.trim() === 'true') history.gap = 'this clone is shallow (git fetch --unshallow)';
  const log = await git(location, [
    'log',
    ...options,
    `--max-count=${MAX_COMMITS}`,
    '--format=%H %ct',
    head,
    '--',
  ]).catch((error: unknown) => {
    if (!isPartialClone(location)) throw error;
    history.gap = 'this clone lacks the trees of older commits';
    return '';
  });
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
