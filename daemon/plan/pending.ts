import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord, sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import { listOf } from '../../common/messages/format.ts';
import { checkParamsOf } from '../../common/protocol/params.ts';
import type { LeftOut } from '../../common/reports/plan.ts';
import { blobOf, isFile, isSubmodule } from '../../common/git/entry.ts';
import { git } from '../../common/git/run.ts';
import type { Repository, RepoState } from '../repo/repository.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { readStatus } from '../repo/status.ts';
import { fingerprintOf, type Fingerprint } from '../../common/git/fingerprint.ts';

const ATTEMPTS = 3;

/** The work that is not committed yet. */
export interface Pending extends RepoState {
  /** What HEAD will be once all of it is. */
  goal: Snapshot;
  fingerprint: Fingerprint;
  leftOut: LeftOut[];
}

/** The repository's state without conflicts. What we cannot stage looks as if it had no unstaged change. */
export async function readState(repository: Repository, params: unknown): Promise<RepoState & { unfit: LeftOut[] }> {
  const query = { index: checkParamsOf(params).index };
  const status = readStatus(repository.location, query.index);
  const state = await repository.state(query, status);
  const { index, worktree, conflicts } = state;
  if (conflicts.length > 0) {
    throw new IntactError(
      `there are unmerged files: ${listOf(conflicts, 5)}`,
      'Resolve the conflicts and stage the result first.',
    );
  }
  const nested = index
    .diff(worktree)
    .filter((path) => isSubmodule(worktree.get(path) ?? '') && !index.has(path) && !state.head.has(path));
  const { staged, unstaged } = await status;
  const garbled = sortedUnique([...staged, ...unstaged].map(([path]) => path)).filter((path) =>
    isGarbled(repository, path),
  );
  const unfit = [
    ...nested.map((file) => ({ file, reason: 'is a repository of its own; `git submodule add` records one' })),
    ...garbled.map((file) => ({ file, reason: 'has a name that is not UTF-8; commit it with git, or rename it' })),
  ];
  return { ...state, worktree: worktree.taking(index, [...nested, ...garbled]), unfit };
}

/** Decoding lost bytes of this name, so git would take it for another file. */
function isGarbled({ location }: Repository, path: string): boolean {
  return path.includes('\ufffd') && !existsSync(join(location.root, path));
}

/** `params.without` names a file that is no work of the user's: the plan's own. */
export async function readPending(repository: Repository, params: unknown): Promise<Pending> {
  const without = isRecord(params) && typeof params.without === 'string' ? [params.without] : [];
  let state = await readState(repository, params);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const { head, index, worktree, unfit } = state;
    const omitted = new Set(unfit.map(({ file }) => file));
    const goal = worktree.taking(head, [...without, ...omitted, ...(await editedBack(repository, state))]);
    const fingerprint = await fingerprintOf(repository.location, head.diff(goal));
    // The fingerprint must be of the very content that is verified.
    const after = await readState(repository, params);
    const moved = worktree.diff(after.worktree).filter((path) => !without.includes(path));
    if (after.headId === state.headId && moved.length === 0) {
      const onlyStaged = head.diff(index).filter((path) => head.get(path) === goal.get(path) && !omitted.has(path));
      const leftOut = [
        ...unfit,
        ...onlyStaged.map((file) => ({ file, reason: 'stays staged: its change is not in the working tree' })),
      ];
      return { ...after, goal, fingerprint, leftOut };
    }
    state = after;
  }
  throw new IntactError(
    'files keep changing while they are read',
    'Stop whatever writes them, or have git ignore them.',
  );
}

/** Files that were staged and then made like HEAD's again. The snapshot cannot tell: it knows some by time alone. */
async function editedBack({ location }: Repository, { head, index, worktree }: RepoState): Promise<string[]> {
  const suspects = head.diff(index).filter((path) => {
    const entry = worktree.get(path);
    return entry && isFile(entry) && head.has(path) && entry !== index.get(path) && entry !== head.get(path);
  });
  if (suspects.length === 0) return [];
  const quoted = suspects.map((path) => `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"\n`);
  const ids = (await git(location, ['hash-object', '--stdin-paths'], { input: quoted.join('') })).split('\n');
  return suspects.filter((path, at) => {
    const entry = worktree.get(path) ?? '';
    return entry.replace(blobOf(entry), ids[at] ?? '') === head.get(path);
  });
}
