import type { PastCommit } from './history.ts';
import type { Fingerprint } from '../../common/git/fingerprint.ts';

/** The files that take back a whole commit, the last one that touched them. */
export function findReverts(history: readonly PastCommit[], fingerprint: Fingerprint): Map<string, PastCommit> {
  const reverted = new Map<string, PastCommit>();
  const touchedSince = new Set<string>();
  for (const commit of history) {
    const files = [...commit.before];
    const isUndone = files.every(([path, entry]) => !touchedSince.has(path) && fingerprint[path] === entry);
    // To delete what a commit added is a plain removal.
    const restores = files.some(([, entry]) => entry !== null);
    for (const [path] of files) {
      if (isUndone && restores) reverted.set(path, commit);
      touchedSince.add(path);
    }
  }
  return reverted;
}
