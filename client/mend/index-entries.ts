import { git, splitNul } from '../../common/git/run.ts';
import { gitWrite, type GitTarget } from '../git-write.ts';

export interface IndexEntries {
  /** "mode id" by path, as a commit would hold them. */
  entries: Map<string, string>;
  /** The paths of `git add -N`. */
  announced: Set<string>;
}

export async function indexEntries({ location, index }: GitTarget): Promise<IndexEntries> {
  const [listing, added] = await Promise.all([
    git(location, ['ls-files', '--stage', '-z'], { index }),
    git(location, ['diff-files', '--name-only', '--ita-invisible-in-index', '--diff-filter=A', '-z'], { index }),
  ]);
  const announced = new Set(splitNul(added));
  const entries = splitNul(listing)
    .map((line) => [line.slice(line.indexOf('\t') + 1), line.slice(0, line.indexOf(' ', 7))] as const)
    .filter(([path]) => !announced.has(path));
  return { entries: new Map(entries), announced };
}

/** An entry that was set by its id has no file times, so git's plumbing would call its file modified. */
export async function refresh(target: GitTarget): Promise<void> {
  await gitWrite(target, ['update-index', '-q', '--unmerged', '--refresh']);
}
