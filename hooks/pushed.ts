import { git, type RepoLocation } from '../common/git/run.ts';

const SHORT_ID = 12;

/**
 * The commits that a push sends, as revisions for `git rev-list`, or none. Each of git's lines is
 * `LOCAL_REF LOCAL_ID REMOTE_REF REMOTE_ID`, with zeros for the missing side of a deletion or a new branch.
 */
export async function pushedRevisions(repo: RepoLocation, refLines: string): Promise<string[]> {
  const updates = refLines.trim() ? refLines.trim().split('\n').map(idsOf) : updatesFromPreCommit();
  const [tips = [], known = []] = await Promise.all(
    [0, 1].map((side) =>
      commitsAmong(
        repo,
        updates.flatMap((ids) => ids[side] ?? []),
      ),
    ),
  );
  return tips.length > 0 ? [...tips, ...known.map((commit) => `^${commit}`)] : [];
}

/** Counted from the end, because the local side is as it was typed and may hold spaces. */
function idsOf(line: string): (string | undefined)[] {
  const words = line.trim().split(' ');
  return [words.at(-3), words.at(-1)];
}

/** pre-commit.com reads the lines itself, and passes on the first. */
function updatesFromPreCommit(): (string | undefined)[][] {
  const { PRE_COMMIT_TO_REF, PRE_COMMIT_LOCAL_BRANCH, PRE_COMMIT_FROM_REF } = process.env;
  return [[PRE_COMMIT_TO_REF ?? PRE_COMMIT_LOCAL_BRANCH, PRE_COMMIT_FROM_REF]];
}

/** Peels tags, and drops zeros, tags of blobs and what only the remote has. */
async function commitsAmong(repo: RepoLocation, names: string[]): Promise<string[]> {
  const input = names.map((name) => `${name}^{commit}\n`).join('');
  const lines = (await git(repo, ['cat-file', '--batch-check=%(objectname)'], { input })).split('\n');
  return Array.from(new Set(lines.filter((line) => /^[0-9a-f]+$/.test(line))), (id) => id.slice(0, SHORT_ID));
}
