import { IntactError } from '../../common/errors.ts';
import { refuseDuringOperation } from '../../common/git/operation.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { listOf } from '../../common/messages/format.ts';
import type { ResultOf } from '../../common/protocol/methods.ts';
import { rewrittenIn, type Mending } from '../../common/reports/mend.ts';
import { Backup } from '../backup.ts';
import { setEntries, type GitTarget } from '../git-write.ts';
import { branchOf, headOf, stagedAgainst } from '../index-files.ts';
import { withInterruption } from '../series/interruption.ts';
import { copyNotes, moveBranch, runPostRewrite } from './branch.ts';
import { copyCommit, isSetToSign, signCommit } from './commits.ts';
import { indexEntries, refresh } from './index-entries.ts';
import { withLockedIndex } from './index-lock.ts';
import { readJournal, writeJournal, type Journal } from './journal.ts';
import { storeEntries, writeTrees, type StoredEntry } from './trees.ts';

export interface Applied {
  head: string;
  /** The new id of each commit that was rewritten and not dropped. */
  newIds: Map<string, string>;
  /** The paths whose staged version was replaced, and is kept under a ref. */
  backedUp: string[];
}

const AGAIN = 'Nothing was changed. Run `intact mend` again.';

/**
 * Writes the mended series beside the old one, which changes nothing that anybody sees, and then moves the branch and
 * the index. `branch` is where HEAD was when the mending was worked out.
 */
export async function applyMending(
  real: GitTarget,
  branch: string | null,
  mending: ResultOf<'mend'>,
): Promise<Applied> {
  const { location } = real;
  const stored = await storeEntries(real, mending, mending.fingerprint);
  const { head, newIds } = await writeCommits(location, mending, await writeTrees(location, mending, stored));
  const rewritten = rewrittenPairs(mending, newIds);
  const move = { branch, before: mending.head ?? '', after: head, rewritten };
  const backedUp = await withInterruption(() => moveBranchAndIndex(real, move, mending.index, stored));
  await copyNotes(location, rewritten);
  await runPostRewrite(location, rewritten);
  return { head, newIds, backedUp };
}

/** A mend that was killed halfway leaves an index that would look like work of the user's. */
export async function refuseAfterKilledMend(real: GitTarget): Promise<void> {
  const journal = await readJournal(real.location);
  if (!journal || journal.isSettled || journal.index.length === 0) return;
  if ((await branchOf(real.location)) !== journal.branch) return;
  const head = await headOf(real.location);
  if (head !== journal.before && head !== journal.after) return;
  const { entries } = await indexEntries(real);
  const other = head === journal.after ? 'before' : 'after';
  if (journal.index.some((change) => (entries.get(change.path) ?? null) === change[other]))
    throw new IntactError('the last `intact mend` was stopped halfway', 'Run `intact mend --undo` first.');
}

async function writeCommits(
  location: RepoLocation,
  mending: Mending,
  trees: ReadonlyMap<string, string>,
): Promise<Pick<Applied, 'head' | 'newIds'>> {
  const write = (await isSetToSign(location)) ? signCommit : copyCommit;
  const rewritten = rewrittenIn(mending);
  const newIds = new Map<string, string>();
  let parent = mending.commits.at(-rewritten.length - 1)?.commit ?? mending.onto ?? undefined;
  for (const { commit, isDropped } of rewritten) {
    if (isDropped) continue;
    parent = await write(location, commit, trees.get(commit) ?? '', parent);
    newIds.set(commit, parent);
  }
  if (!parent) throw new IntactError('the mend would leave no commit at all', 'Nothing was changed.');
  return { head: parent, newIds };
}

/** As after a `fixup`, a dropped commit is stood for by the commit that took its edits. */
function rewrittenPairs({ commits }: Mending, newIds: ReadonlyMap<string, string>): Journal['rewritten'] {
  return commits.flatMap(({ commit, isDropped }): Journal['rewritten'] => {
    const heir = isDropped
      ? commits.findLast(({ moves }) => moves.some(({ from }) => from.includes(commit)))
      : undefined;
    const fresh = newIds.get(heir?.commit ?? commit);
    return fresh ? [[commit, fresh]] : [];
  });
}

async function moveBranchAndIndex(
  real: GitTarget,
  move: Pick<Journal, 'branch' | 'before' | 'after' | 'rewritten'>,
  changes: Mending['index'],
  stored: StoredEntry,
): Promise<string[]> {
  const { location } = real;
  return withLockedIndex(real, async ({ draft, publish }) => {
    const earlier = await readJournal(location);
    refuseDuringOperation(location);
    if ((await branchOf(location)) !== move.branch || (await headOf(location)) !== move.before)
      throw new IntactError('HEAD moved while the mend was worked out', AGAIN);
    const { entries, announced } = await indexEntries(draft);
    const index = changes.map(({ path, before, after }) => ({
      path,
      before: stored(path, before),
      after: stored(path, after),
      wasAnnounced: announced.has(path),
    }));
    const restaged = index.filter(({ path, before }) => (entries.get(path) ?? null) !== before).map(({ path }) => path);
    if (restaged.length > 0) throw new IntactError(`${listOf(restaged, 5)} changed in the index meanwhile`, AGAIN);

    const backup = new Backup(location);
    if (index.length > 0) {
      const replaced = new Set(index.map(({ path }) => path));
      const staged = await stagedAgainst(draft, move.before);
      await backup.keep(
        staged.filter(({ path }) => replaced.has(path)),
        move.before,
      );
      await setEntries(
        draft,
        index.map(({ path, after }) => [path, after]),
      );
      await refresh(draft);
    }
    const journal: Journal = { schema: 1, ...move, index, isSettled: true };
    try {
      await moveBranch(location, journal, { from: move.before, to: move.after, reason: 'intact mend' });
    } catch (error) {
      if ((await headOf(location)) !== move.after) writeJournal(location, earlier);
      throw error;
    }
    if (index.length > 0) publish();
    writeJournal(location, journal);
    return backup.paths;
  });
}
