import { unique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { listOf } from '../../common/messages/format.ts';
import type { Contents } from '../../common/reports/plan.ts';
import type { Hunk } from '../check/hunks/file-hunks.ts';
import type { Hunks } from '../check/hunks/hunks.ts';

/**
 * The hunks of each commit of a plan that somebody wrote. A hunk goes to the commit that lists its id. A commit that
 * names a file and lists none of its hunks takes those that no commit lists. Any other hunk is left out.
 */
export function assignHunks(hunks: Hunks, commits: readonly Contents[]): Hunk[][] {
  const ids = commits.flatMap((commit) => unique(commit.hunks ?? []));
  const unknown = ids.filter((id) => !hunks.get(id));
  if (unknown.length > 0) {
    const hint = 'An id changes with the lines of its hunk. `intact plan --hunks --json` lists the present ones.';
    throw new IntactError(`the plan names hunks that the changes do not have: ${listOf(unknown, 5)}`, hint);
  }
  const listed = new Set(ids);
  // A rename is one hunk under two names, and goes to the first commit that has either.
  const moved = new Set<Hunk>();
  const assigned = commits.map(({ files, hunks: own = [] }) => {
    const taken = own.flatMap((id) => hunks.get(id) ?? []);
    const inPart = new Set(taken.map(({ path }) => path));
    const rest = files.flatMap((file) => (inPart.has(file) ? [] : hunks.of(file)));
    const held = unique([...taken, ...rest.filter((hunk) => !listed.has(hunk.id) && !moved.has(hunk))]);
    for (const hunk of held) if (hunk.whole === 'moved') moved.add(hunk);
    return held;
  });
  const seen = new Set<Hunk>();
  const repeated = assigned.flat().filter((hunk) => seen.has(hunk) || !seen.add(hunk));
  if (repeated.length > 0) {
    const names = unique(repeated.map(({ id, path }) => (listed.has(id) ? `hunk ${id}` : path)));
    const hint = 'To split a file, list the ids of its hunks under "hunks", each in one commit.';
    throw new IntactError(`the plan has ${listOf(names, 5)} in more than one commit`, hint);
  }
  return assigned;
}
