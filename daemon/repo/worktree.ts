import { createHash } from 'node:crypto';
import { lstatSync, readFileSync, readlinkSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { blobOf, entryOf, MAX_BLOB_BYTES, type Entry } from '../../common/git/entry.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { BlobReader } from './blobs.ts';
import type { Edits } from './snapshot.ts';
import type { GitStatus } from './status.ts';

/** A file this young can change again without its timestamps changing. */
const RACY_MS = 2000;

interface Reading {
  /** Undefined when the timestamps cannot be trusted yet. */
  signature: string | undefined;
  entry: Entry;
  content: Buffer | string | undefined;
}

/** Finds how the working tree differs from an index. */
export class WorktreeReader {
  private readings = new Map<string, Reading>();

  constructor(
    private readonly repo: RepoLocation,
    private readonly blobs: BlobReader,
    private readonly needsContent: (path: string) => boolean,
  ) {}

  edits({ unstaged }: GitStatus): Edits {
    const edits = new Map<string, Entry | undefined>();
    const readings = new Map<string, Reading>();
    const unstored = new Map<string, Buffer | string>();
    for (const [path, isDeleted] of unstaged) {
      const reading = isDeleted ? undefined : this.read(path);
      edits.set(path, reading?.entry);
      if (reading) readings.set(path, reading);
      if (reading?.content !== undefined) unstored.set(blobOf(reading.entry), reading.content);
    }
    this.readings = readings;
    this.blobs.setUnstored(unstored);
    return edits;
  }

  private read(path: string): Reading | undefined {
    const file = join(this.repo.root, path);
    try {
      const stats = lstatSync(file);
      const signature = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
      const known = this.readings.get(path);
      if (known?.signature === signature) return known;
      const content = this.contentOf(path, file, stats);
      const id = this.hash(Buffer.isBuffer(content) ? content : Buffer.from(`unread ${path} ${signature}`));
      const isRacy = Date.now() - stats.ctimeMs < RACY_MS;
      return { signature: isRacy ? undefined : signature, entry: entryOf(modeOf(stats), id), content };
    } catch {
      // Gone since git listed it, or unreadable: either way it cannot be staged.
      return undefined;
    }
  }

  private contentOf(path: string, file: string, stats: Stats): Reading['content'] {
    if (stats.isSymbolicLink()) return readlinkSync(file, 'buffer');
    if (!stats.isFile() || stats.size > MAX_BLOB_BYTES) return undefined;
    return this.needsContent(path) ? readFileSync(file) : file;
  }

  private hash(content: Buffer): string {
    return createHash(this.repo.objectFormat).update(`blob ${content.length}\0`).update(content).digest('hex');
  }
}

function modeOf(stats: Stats): string {
  if (stats.isSymbolicLink()) return '120000';
  if (stats.isDirectory()) return '160000';
  return stats.mode & 0o100 ? '100755' : '100644';
}
