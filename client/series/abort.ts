import { IntactError } from '../../common/errors.ts';
import { refuseDuringOperation } from '../../common/git/operation.ts';
import { git, type RepoLocation } from '../../common/git/run.ts';
import { gitWrite } from '../git-write.ts';
import { branchOf, headOf, restoreIndex, stagedAgainst, unstagedStates } from '../index-files.ts';
import { withInterruption } from './interruption.ts';
import { Journal } from './journal.ts';

export interface Undoing {
  schema: 1;
  status: 'undone';
  head: string | null;
  /** The commits that left the branch, newest first. */
  undone: string[];
  backedUp: string[];
}

/** Returns to the HEAD and the index that the last run started from. The working tree is not touched. */
export async function abortRun(location: RepoLocation): Promise<Undoing> {
  refuseDuringOperation(location);
  const journal = await Journal.ofStoppedRun(location);
  if (!journal) {
    const hint = 'A run that finished is undone like any commits: `git reflog` shows where it began.';
    throw new IntactError('no `intact commit` was left unfinished here', hint);
  }
  const { start, index, branch } = journal.state;
  const head = await headOf(location);
  // HEAD is back already if an earlier --abort died halfway.
  const isBack = head === start && (await branchOf(location)) === branch;
  if (!isBack && !(await journal.ownsHead())) {
    throw new IntactError(
      'HEAD has moved since `intact commit` stopped, and going back would drop other work',
      `That run began on ${branch ?? 'a detached HEAD'}, at ${start ?? 'no commit'}. Use \`git reset\` if you mean it.`,
    );
  }
  const undone = head ? (await git(location, ['rev-list', start ? `${start}..${head}` : head, '--'])).split('\n') : [];
  const moveBack = async (): Promise<void> => {
    await backUpLaterStaging(journal, head);
    if (!head || head === start) return;
    await gitWrite(journal.real, [
      'update-ref',
      '-m',
      'intact commit --abort',
      ...(start ? ['HEAD', start] : ['-d', 'HEAD']),
      head,
    ]);
  };
  // Ctrl-C must not leave the index locked.
  await withInterruption(() => restoreIndex(journal.file('index-before'), index, moveBack));
  journal.discard();
  return { schema: 1, status: 'undone', head: start, undone: undone.filter(Boolean), backedUp: journal.backup.paths };
}

/** What was staged after the run stopped, and then edited further, is in no other place. */
async function backUpLaterStaging(journal: Journal, head: string | null): Promise<void> {
  const before = { ...journal.real, index: journal.file('index-before') };
  const [now, then, unstaged] = await Promise.all([
    stagedAgainst(journal.real, head),
    stagedAgainst(before, head),
    unstagedStates(journal.real),
  ]);
  const restored = new Map(then.map(({ path, fresh }) => [path, fresh]));
  await journal.backup.keep(
    now.filter(({ path, fresh }) => fresh !== restored.get(path) && unstaged.has(path)),
    head,
  );
}
