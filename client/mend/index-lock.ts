import { constants, copyFileSync, linkSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { codeOf } from '../../common/errors.ts';
import { parseJson } from '../../common/json.ts';
import type { GitTarget } from '../git-write.ts';
import { copyIndex, indexFileOf, patiently } from '../index-files.ts';
import { identify, isRunning } from '../series/processes.ts';

const lockSchema = z.object({ intactMend: z.object({ pid: z.int().min(1), started: z.string() }) });

export interface LockedIndex {
  /** A copy of the index to edit. */
  draft: GitTarget;
  /** Puts the draft in the index's place. */
  publish: () => void;
}

/**
 * Runs `work` under git's own lock on the index. The lock file names our process, so a lock that a killed run left
 * behind can be told from that of a running git, and is removed.
 */
export async function withLockedIndex<T>(real: GitTarget, work: (locked: LockedIndex) => Promise<T>): Promise<T> {
  const index = indexFileOf(real);
  const lock = `${index}.lock`;
  const draft = `${index}.intact-mend`;
  if (isAbandoned(lock)) rmSync(lock, { force: true });
  await patiently(index, async () => takeLock(lock));
  try {
    rmSync(`${draft}.lock`, { force: true });
    copyIndex(index, draft);
    return await work({ draft: { ...real, index: draft }, publish: () => renameSync(draft, index) });
  } finally {
    rmSync(draft, { force: true });
    rmSync(lock, { force: true });
  }
}

/** The lock appears with its content, so that no death leaves one without a name. */
function takeLock(lock: string): void {
  const named = `${lock}.${process.pid}`;
  writeFileSync(named, JSON.stringify({ intactMend: identify(process.pid) }));
  try {
    linkSync(named, lock);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw error;
    // Some file systems have no hard links.
    copyFileSync(named, lock, constants.COPYFILE_EXCL);
  } finally {
    rmSync(named, { force: true });
  }
}

function isAbandoned(lock: string): boolean {
  try {
    const owner = lockSchema.safeParse(parseJson(readFileSync(lock, 'utf8')).value).data?.intactMend;
    return owner !== undefined && !isRunning(owner);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    return false;
  }
}
