import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { IntactError } from '../../common/errors.ts';
import { blobOf, modeOf, type Entry } from '../../common/git/entry.ts';
import { changedSince, type Fingerprint } from '../../common/git/fingerprint.ts';
import { git, type RepoLocation } from '../../common/git/run.ts';
import { listOf } from '../../common/messages/format.ts';
import { rewrittenIn, type Mending } from '../../common/reports/mend.ts';
import { gitWrite, setEntries, writeBlob, type GitTarget } from '../git-write.ts';
import { entriesToCommit } from '../index-files.ts';

/** Turns an entry of a mending into git's "mode id". */
export type StoredEntry = (path: string, entry: Entry | null) => string | null;

/** A scratch index must hold every file, and must leave no shared part behind in the repository. */
const PLAIN_INDEX = ['-c', 'core.splitIndex=false', '-c', 'core.sparseCheckout=false', '-c', 'core.fsmonitor=false'];

/** Gives git the blobs that it lacks. Files of the working tree go through its filters, as with `git add`. */
export async function storeEntries(
  real: GitTarget,
  { blobs, fromWorktree }: Mending,
  fingerprint: Fingerprint = {},
): Promise<StoredEntry> {
  for (const bytes of blobs) await writeBlob(real, bytes);
  const onDisk = new Map(fromWorktree.map(({ path, entry }) => [path, entry]));
  const paths = [...onDisk.keys()];
  const added =
    paths.length > 0 ? await withScratchFile((scratch) => entriesToCommit(real, scratch, paths)) : undefined;
  const edited = await changedSince(real.location, fingerprint, paths);
  const stale = paths.filter((path) => edited.includes(path) || !added?.has(path));
  if (stale.length > 0) {
    const hint = 'Nothing was changed. Run `intact mend` again.';
    throw new IntactError(`${listOf(stale, 5)} changed since the mend was worked out`, hint);
  }
  return (path, entry) =>
    entry && (entry === onDisk.get(path) ? (added?.get(path) ?? null) : `${modeOf(entry)} ${blobOf(entry)}`);
}

/** The new tree of each commit that is rewritten, by the commit's old id. */
export function writeTrees(
  location: RepoLocation,
  mending: Mending,
  stored: StoredEntry,
): Promise<Map<string, string>> {
  return withScratchFile(async (index) => {
    const scratch = { location, index };
    const trees = new Map<string, string>();
    for (const { commit, edits } of rewrittenIn(mending)) {
      if (edits.length === 0) {
        trees.set(commit, (await git(location, ['rev-parse', `${commit}^{tree}`])).trim());
        continue;
      }
      await gitWrite(scratch, [...PLAIN_INDEX, 'read-tree', '--no-recurse-submodules', commit]);
      await setEntries(
        scratch,
        edits.map(([path, entry]) => [path, stored(path, entry)]),
      );
      // A partial clone may lack the blobs of files that nobody touched.
      trees.set(commit, (await gitWrite(scratch, [...PLAIN_INDEX, 'write-tree', '--missing-ok'])).trim());
    }
    return trees;
  });
}

async function withScratchFile<T>(work: (file: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'intact-mend-'));
  try {
    return await work(join(folder, 'index'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
