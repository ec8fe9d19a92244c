import { IntactError } from '../../common/errors.ts';
import { refuseDuringOperation } from '../../common/git/operation.ts';
import { remoteBranchWith } from '../../common/git/remotes.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { gitWrite, setEntries, type GitTarget } from '../git-write.ts';
import { branchOf, headOf, unstagedStates } from '../index-files.ts';
import { withInterruption } from '../series/interruption.ts';
import { moveBranch, runPostRewrite } from './branch.ts';
import { withLockedIndex } from './index-lock.ts';
import { indexEntries, refresh } from './index-entries.ts';
import { readJournal, writeJournal, type Journal } from './journal.ts';

export interface Undone {
  schema: 1;
  status: 'undone';
  head: string;
  /** The paths that were staged anew since the mend, and stay so. */
  keptStaged: string[];
}

/** Takes back the last mend, from wherever it got to. It can be killed and run again. */
export async function undoMend(real: GitTarget): Promise<Undone> {
  const { location } = real;
  refuseDuringOperation(location);
  const { journal, keptStaged, hasMoved } = await withInterruption(() =>
    withLockedIndex(real, async ({ draft, publish }) => {
      const last = await readJournal(location);
      if (!last) throw new IntactError('there is no `intact mend` to undo here', 'Nothing was changed.');
      const isMended = await isStillMended(location, last);
      const kept = await restoreEntries(draft, last.index);
      if (isMended)
        await moveBranch(location, last, { from: last.after, to: last.before, reason: 'intact mend --undo' });
      if (last.index.length > 0) publish();
      writeJournal(location, undefined);
      return { journal: last, keptStaged: kept, hasMoved: isMended };
    }),
  );
  if (hasMoved) await runPostRewrite(location, reversed(journal.rewritten));
  return { schema: 1, status: 'undone', head: journal.before, keptStaged };
}

/** False if the branch never moved, or is back already. Anywhere else, going back would drop other work. */
async function isStillMended(location: RepoLocation, { branch, before, after, rewritten }: Journal): Promise<boolean> {
  if ((await branchOf(location)) !== branch) {
    const place = branch?.replace('refs/heads/', '') ?? `a detached HEAD at ${after}`;
    throw new IntactError(`the last mend was on ${place}`, 'Switch to it first.');
  }
  const head = await headOf(location);
  if (head === before) return false;
  if (head !== after) {
    throw new IntactError(
      'HEAD has moved since the last mend, and going back would drop other work',
      `Before the mend it was at ${before}. Use \`git reset\` if you mean it.`,
    );
  }
  const oldest = rewritten[0]?.[1];
  const remote = oldest && (await remoteBranchWith(location, oldest));
  if (remote) {
    throw new IntactError(
      `${remote} has the mended commits by now`,
      `Before the mend HEAD was at ${before}. Use \`git reset\` if you mean it.`,
    );
  }
  return true;
}

/** Returns the paths that were staged anew since, which it leaves alone. */
async function restoreEntries(draft: GitTarget, changes: Journal['index']): Promise<string[]> {
  if (changes.length === 0) return [];
  const now = await indexEntries(draft);
  const entryAt = (path: string): string | null => now.entries.get(path) ?? null;
  const ours = changes.filter(({ path, after }) => entryAt(path) === after);
  await setEntries(
    draft,
    ours.map(({ path, before }) => [path, before]),
  );
  const onDisk = ours.some(({ wasAnnounced }) => wasAnnounced) ? await unstagedStates(draft) : undefined;
  const announced = ours.filter(({ path, wasAnnounced }) => wasAnnounced && onDisk?.has(path));
  if (announced.length > 0) {
    const args = ['--literal-pathspecs', 'add', '--intent-to-add', '--pathspec-from-file=-', '--pathspec-file-nul'];
    await gitWrite(draft, args, announced.map(({ path }) => `${path}\0`).join(''));
  }
  await refresh(draft);
  return changes.filter(({ path, before, after }) => ![before, after].includes(entryAt(path))).map(({ path }) => path);
}

/** A new commit may stand for several old ones, of which the first is the one that it was made from. */
function reversed(rewritten: Journal['rewritten']): Journal['rewritten'] {
  const origins = new Map<string, string>();
  for (const [old, fresh] of rewritten) if (!origins.has(fresh)) origins.set(fresh, old);
  return [...origins];
}
