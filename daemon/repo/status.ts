import { entryOf, type Entry } from '../../common/git/entry.ts';
import { git, splitNul, type RepoLocation } from '../../common/git/run.ts';

/** HEAD, the index and the working tree, as one `git status` saw them. */
export interface GitStatus {
  /** Undefined before the first commit. */
  headId: string | undefined;
  /** How the index differs from HEAD. */
  staged: [path: string, entry: Entry | undefined][];
  /** The paths at which the working tree differs from the index. */
  unstaged: [path: string, isDeleted: boolean][];
  conflicts: string[];
}

const ARGS = [
  'status',
  '--porcelain=v2',
  '-z',
  '--branch',
  '--no-ahead-behind',
  '--untracked-files=all',
  '--no-renames',
  '--ignore-submodules=dirty',
];

/** One call, because starting a process from one with a large heap costs more than a small repository's answer. */
export async function readStatus(repo: RepoLocation, index?: string): Promise<GitStatus> {
  const status: GitStatus = { headId: undefined, staged: [], unstaged: [], conflicts: [] };
  for (const line of splitNul(await git(repo, ARGS, { index }))) {
    if (line[0] === '#') status.headId ??= /^# branch\.oid ([0-9a-f]+)$/.exec(line)?.[1];
    // A nested repository is listed with a final slash.
    else if (line[0] === '?') status.unstaged.push([line.slice(2).replace(/\/$/, ''), false]);
    else if (line[0] === 'u') {
      const path = line.split(' ').slice(10).join(' ');
      status.conflicts.push(path);
      status.unstaged.push([path, false]);
    } else if (line[0] === '1') addChanged(status, line);
  }
  return status;
}

/** A file added with `git add -N` counts as unstaged, as it would not be in the commit. */
function addChanged(status: GitStatus, line: string): void {
  const [, letters = '', , , mode = '', , , id = '', ...words] = line.split(' ');
  const path = words.join(' ');
  if (letters[0] !== '.') status.staged.push([path, letters[0] === 'D' ? undefined : entryOf(mode, id)]);
  if (letters[1] !== '.') status.unstaged.push([path, letters[1] === 'D']);
}
