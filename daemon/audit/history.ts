import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { IntactError, messageOf } from '../../common/errors.ts';
import { git, type RepoLocation } from '../../common/git/run.ts';
import { Ancestry, type Commit, type RangeQuery } from '../../common/reports/audit.ts';
import { plural } from '../../common/text.ts';

const DEFAULT_COUNT = 100;

/** The commits of a range, and the line of descent along which each one's cure is looked for. */
export class History {
  readonly ancestry: Ancestry;
  private readonly byId: Map<string, Commit>;
  private readonly successors = new Map<string, { commit: string; detours: number }>();

  private constructor(
    readonly description: string,
    /** Newest first, each commit before its parents. */
    readonly commits: readonly Commit[],
    /** The commits whose parents a shallow clone lacks. */
    readonly cutOff: ReadonlySet<string>,
  ) {
    this.ancestry = new Ancestry(commits);
    this.byId = new Map(commits.map((commit) => [commit.commit, commit]));
    // Of several children, the one nearest to the main line follows, since a cure gets there sooner or later.
    for (const { commit, parents } of commits) {
      for (const [position, parent] of parents.entries()) {
        const detours = (this.successors.get(commit)?.detours ?? 0) + Math.min(position, 1);
        if (detours < (this.successors.get(parent)?.detours ?? Infinity))
          this.successors.set(parent, { commit, detours });
      }
    }
  }

  static async read(repo: RepoLocation, query: RangeQuery): Promise<History> {
    const { description, commits } = await select(repo, query);
    return new History(description, commits, shallowCommits(repo));
  }

  parentsOf(commit: string): string[] {
    return this.byId.get(commit)?.parents ?? [];
  }

  /** At most `limit` commits that follow `commit`, each a child of the one before. */
  lineAfter(commit: string, limit: number): string[] {
    const line: string[] = [];
    for (let next = this.successors.get(commit); next && line.length < limit; next = this.successors.get(next.commit))
      line.push(next.commit);
    return line;
  }
}

async function select(repo: RepoLocation, query: RangeQuery): Promise<{ description: string; commits: Commit[] }> {
  const { revisions = [], notRemotes, maxCount } = query;
  if (revisions.length > 0 || notRemotes) {
    const named = revisions.length > 0 ? revisions : ['HEAD'];
    const words = [
      ...named,
      ...(notRemotes ? ['(not on a remote)'] : []),
      ...(maxCount ? [`(newest ${maxCount})`] : []),
    ];
    return { description: words.join(' '), commits: await list(repo, { ...query, revisions: named }) };
  }
  const exists = async (revision: string): Promise<boolean> =>
    (await git(repo, ['rev-parse', '--verify', '--quiet', revision], { okCodes: [1, 128] })) !== '';
  if (!(await exists('HEAD'))) return { description: 'a branch without commits', commits: [] };
  if (maxCount === undefined && (await exists('@{upstream}'))) {
    const commits = await list(repo, { revisions: ['@{upstream}..HEAD'] });
    if (commits.length > 0) return { description: 'what the upstream lacks', commits };
  }
  const commits = await list(repo, { revisions: ['HEAD'], maxCount: maxCount ?? DEFAULT_COUNT });
  return { description: `the last ${plural(commits.length, 'commit')}`, commits };
}

async function list(repo: RepoLocation, { revisions = [], notRemotes, maxCount }: RangeQuery): Promise<Commit[]> {
  const output = await git(repo, [
    'rev-list',
    '--topo-order',
    '--encoding=UTF-8',
    '--format=%x00%H%x00%P%x00%ct%x00%aN%x00%s%x00',
    ...(maxCount === undefined ? [] : [`--max-count=${maxCount}`]),
    ...(notRemotes ? ['--not', '--remotes', '--not'] : []),
    '--end-of-options',
    ...revisions,
    '--',
  ]).catch((error: unknown) => {
    throw new IntactError(
      `cannot list the commits of ${revisions.join(' ')}: ${
        messageOf(error)
          .replace(/^.*?fatal: /s, '')
          .split('\n')[0]
      }`,
      shallowCommits(repo).size > 0
        ? 'This clone is shallow: run `git fetch --unshallow`, or set `fetch-depth: 0` in GitHub Actions.'
        : 'Name commits as for `git log`, such as main..HEAD.',
    );
  });
  const fields = output.split('\0');
  return Array.from({ length: Math.floor(fields.length / 6) }, (_, at) => {
    const [commit = '', parents = '', seconds, author = '', subject = ''] = fields.slice(6 * at + 1, 6 * at + 6);
    const date = (new Date(Number(seconds) * 1000).toJSON() ?? new Date(0).toJSON()).replace('.000', '');
    return { commit, parents: parents.split(' ').filter(Boolean), subject, author, date };
  });
}

function shallowCommits({ commonDir }: RepoLocation): Set<string> {
  try {
    return new Set(readFileSync(join(commonDir, 'shallow'), 'utf8').split('\n').filter(Boolean));
  } catch {
    return new Set();
  }
}
