import { copyFileSync, existsSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { IntactError, codeOf } from '../common/errors.ts';
import { RAW_DIFF, emptyTreeOf, linesOfRawDiff } from '../common/git/raw-diff.ts';
import { git, splitNul, type RepoLocation } from '../common/git/run.ts';
import { gitWrite, setEntries, stage, type GitTarget } from './git-write.ts';

const LOCK_PATIENCE_MS = 3000;

/** Both sides as "mode id", or null where the path is absent. */
export interface Difference {
  path: string;
  old: string | null;
  fresh: string | null;
}

export function indexFileOf({ location, index }: GitTarget): string {
  return index ?? join(location.gitDir, 'index');
}

export async function headOf(location: RepoLocation): Promise<string | null> {
  return (await git(location, ['rev-parse', '--verify', '--quiet', 'HEAD'], { okCodes: [1] })).trim() || null;
}

/** Null when HEAD is detached. */
export async function branchOf(location: RepoLocation): Promise<string | null> {
  return (await git(location, ['symbolic-ref', '--quiet', 'HEAD'], { okCodes: [1] })).trim() || null;
}

/** No index is a state too: that of a new repository. */
export function copyIndex(from: string, to: string): void {
  const stats = statSync(from, { throwIfNoEntry: false });
  if (!stats) return rmSync(to, { force: true });
  copyFileSync(from, to);
  // A newer time would make git trust entries whose files changed within the same tick.
  utimesSync(to, stats.atime, Math.floor(stats.mtimeMs / 1000));
}

/** A copy to keep. A split index would need its shared file, which git deletes once the real index has moved on. */
export async function saveIndex(real: GitTarget, to: string): Promise<void> {
  copyIndex(indexFileOf(real), to);
  if (!existsSync(to)) return;
  await gitWrite({ ...real, index: to }, ['-c', 'core.splitIndex=false', 'update-index', '--no-split-index']);
}

/** Puts a saved index in the place of the real one, under git's own lock. */
export async function restoreIndex(saved: string, target: string, whileLocked: () => Promise<void>): Promise<void> {
  const lock = `${target}.lock`;
  await patiently(target, async () => writeFileSync(lock, '', { flag: 'wx' }));
  try {
    await whileLocked();
    copyIndex(saved, lock);
  } catch (error) {
    rmSync(lock, { force: true });
    throw error;
  }
  if (existsSync(saved)) renameSync(lock, target);
  else rmSync(target, { force: true });
}

/** Editors run `git status` whenever a file moves, and hold the lock for a moment. */
export async function patiently(index: string, write: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + LOCK_PATIENCE_MS;
  for (let failuresWithoutLock = 0; ; await sleep(50)) {
    try {
      return await write();
    } catch (error) {
      // The lock may have gone between the failure and this look, so one such failure proves nothing.
      const isLocked = codeOf(error) === 'EEXIST' || existsSync(`${index}.lock`);
      if (!isLocked && ++failuresWithoutLock === 3) throw error;
      if (isLocked && Date.now() > deadline) throw lockedError(index);
    }
  }
}

/** So that no commit is made which the index then cannot follow. */
export async function waitUntilUnlocked(index: string): Promise<void> {
  for (const deadline = Date.now() + LOCK_PATIENCE_MS; existsSync(`${index}.lock`); await sleep(50))
    if (Date.now() > deadline) throw lockedError(index);
}

function lockedError(index: string): IntactError {
  return new IntactError(`the index is locked by ${index}.lock`, 'If no other git is running, delete that file.');
}

export async function stagedAgainst({ location, index }: GitTarget, commit: string | null): Promise<Difference[]> {
  const args = [
    'diff-index',
    '--cached',
    '--ita-invisible-in-index',
    ...RAW_DIFF,
    commit ?? emptyTreeOf(location),
    '--',
  ];
  return differencesIn(await git(location, args, { index }));
}

export async function changesBetween(location: RepoLocation, from: string | null, to: string): Promise<Difference[]> {
  const args = ['diff-tree', '-r', ...RAW_DIFF, from ?? emptyTreeOf(location), to, '--'];
  return differencesIn(await git(location, args));
}

/** How each path of the working tree differs from the index, by git's letter. */
export async function unstagedStates({ location, index }: GitTarget): Promise<Map<string, string>> {
  const args = ['status', '--porcelain', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=dirty'];
  const lines = splitNul(await git(location, args, { index })).filter((line) => line[1] !== ' ');
  return new Map(lines.map((line) => [line.slice(3).replace(/\/$/, ''), line.charAt(1)]));
}

/**
 * What `git add` would make of `paths`, worked out in `scratch`. A path with no unstaged edit stays as it is staged,
 * which keeps a `git rm --cached` of an ignored file, a `git add -f` and a staged mode.
 */
export async function entriesToCommit(real: GitTarget, scratch: string, paths: string[]): Promise<Map<string, string>> {
  copyIndex(indexFileOf(real), scratch);
  const target = { location: real.location, index: scratch };
  const states = await unstagedStates(target);
  await setEntries(
    target,
    paths.filter((path) => states.get(path) === 'D').map((path) => [path, null]),
  );
  await stage(
    target,
    paths.filter((path) => (states.get(path) ?? 'D') !== 'D'),
  );
  const lines = splitNul(await git(real.location, ['ls-files', '--stage', '-z'], { index: scratch }));
  return new Map(lines.map((line) => [line.slice(line.indexOf('\t') + 1), line.slice(0, line.indexOf(' ', 7))]));
}

function differencesIn(raw: string): Difference[] {
  const side = (mode = '', id = ''): string | null => (mode === '000000' ? null : `${mode} ${id}`);
  return linesOfRawDiff(raw).map(([path, line]) => {
    const [oldMode, mode, oldId, id] = line.slice(1).split(' ');
    return { path, old: side(oldMode, oldId), fresh: side(mode, id) };
  });
}
