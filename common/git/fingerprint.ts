import { createHash } from 'node:crypto';
import { createReadStream, lstatSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, IntactError, messageOf } from '../errors.ts';
import { entryOf, MAX_BLOB_BYTES, type Entry } from './entry.ts';
import { git, type RepoLocation } from './run.ts';

/** What is on the disk at each path, before any of git's filters. Null where there is no file. */
export type Fingerprint = Record<string, Entry | null>;

export async function fingerprintOf(location: RepoLocation, paths: Iterable<string>): Promise<Fingerprint> {
  const entries: [string, Entry | null][] = [];
  for (const path of paths) entries.push([path, await entryOnDisk(location, path)]);
  return Object.fromEntries(entries);
}

/** Those of `paths` that are no longer as the fingerprint has them. */
export async function changedSince(location: RepoLocation, before: Fingerprint, paths: string[]): Promise<string[]> {
  const now = await fingerprintOf(location, paths);
  return paths.filter((path) => now[path] !== before[path]);
}

async function entryOnDisk(location: RepoLocation, path: string): Promise<Entry | null> {
  const file = join(location.root, path);
  const hash = createHash(location.objectFormat);
  const idOf = (bytes: Buffer): string => hash.update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
  try {
    const stats = lstatSync(file);
    if (stats.isSymbolicLink()) return entryOf('120000', idOf(readlinkSync(file, 'buffer')));
    if (!stats.isFile()) return await submoduleAt(location, file);
    const mode = stats.mode & 0o100 ? '100755' : '100644';
    if (stats.size <= MAX_BLOB_BYTES) return entryOf(mode, idOf(readFileSync(file)));
    hash.update(`blob ${stats.size}\0`);
    for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
    return entryOf(mode, hash.digest('hex'));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ELOOP'].includes(codeOf(error) ?? '')) return null;
    throw new IntactError(`${path} cannot be read: ${messageOf(error)}`, 'Make it readable, or have git ignore it.');
  }
}

async function submoduleAt(location: RepoLocation, folder: string): Promise<Entry | null> {
  const gitDir = join(folder, '.git');
  if (!lstatSync(gitDir, { throwIfNoEntry: false })) return null;
  const args = ['rev-parse', '--verify', '--quiet', 'HEAD'];
  const id = (await git({ ...location, root: folder, gitDir }, args, { okCodes: [1, 128] })).trim();
  return id ? entryOf('160000', id) : null;
}
