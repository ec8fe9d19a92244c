import { createHash } from 'node:crypto';
import { closeSync, constants, fstatSync, openSync, readFileSync, readSync } from 'node:fs';

const HEADER_BYTES = 12;
/** Times, device, inode, mode, owner and size. */
const STAT_BYTES = 40;
const MODE_OFFSET = 24;
const EXTENDED_FLAG = 0x4000;

interface Reading {
  signature: string;
  /** The file up to the end of its entries. */
  entries: Buffer;
  entriesHash: string;
  fingerprint: string;
}

/**
 * Names what an index file stages. `git commit` and `git status` rewrite the file without changing that, so neither
 * its times nor its checksum will do. This only tells versions apart: their meaning is always read through git.
 */
export class IndexFingerprints {
  private last?: Reading;

  constructor(private readonly idBytes: number) {}

  of(file: string): string {
    let descriptor: number;
    try {
      // Opening a named pipe would otherwise block the thread that answers everybody.
      descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    } catch {
      return 'no index';
    }
    try {
      const stats = fstatSync(descriptor, { bigint: true });
      if (!stats.isFile()) return 'no index';
      const checksum = Buffer.allocUnsafe(this.idBytes).fill(0);
      readSync(descriptor, checksum, 0, this.idBytes, Math.max(0, Number(stats.size) - this.idBytes));
      const signature = `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs} ${checksum.toString('latin1')}`;
      if (this.last?.signature !== signature) this.last = this.read(readFileSync(descriptor), signature);
      return this.last.fingerprint;
    } finally {
      closeSync(descriptor);
    }
  }

  private read(bytes: Buffer, signature: string): Reading {
    try {
      const { last } = this;
      const isSame = last && last.entries.length > 0 && last.entries.equals(bytes.subarray(0, last.entries.length));
      const { entries, entriesHash } = isSame ? last : this.hashEntries(bytes);
      return { signature, entries, entriesHash, fingerprint: entriesHash + this.hashExtensions(bytes, entries.length) };
    } catch {
      // A format from the future, or damage: git will say which.
      return { signature, entries: Buffer.alloc(0), entriesHash: '', fingerprint: signature };
    }
  }

  private hashEntries(bytes: Buffer): Pick<Reading, 'entries' | 'entriesHash'> {
    const version = bytes.readUInt32BE(4);
    if (version < 2 || version > 4) throw new RangeError('unknown index version');
    const withoutStats = Buffer.from(bytes);
    let at = HEADER_BYTES;
    for (let count = bytes.readUInt32BE(8); count > 0; count--) {
      const flagsAt = at + STAT_BYTES + this.idBytes;
      let end = flagsAt + (bytes.readUInt16BE(flagsAt) & EXTENDED_FLAG ? 4 : 2);
      // Version 4 starts a name with a number: how much of the previous name to drop.
      if (version === 4) while ((bytes[end++] ?? 0) & 0x80);
      while (bytes[end++]);
      for (let byte = 0; byte < STAT_BYTES; byte++)
        if (byte < MODE_OFFSET || byte >= MODE_OFFSET + 4) withoutStats[at + byte] = 0;
      at = version === 4 ? end : at + ((end - at + 7) & ~7);
    }
    return { entries: bytes.subarray(0, at), entriesHash: sha1(withoutStats.subarray(0, at)) };
  }

  /** Extensions with a lowercase name, such as a split index's `link`, carry meaning; the others are caches. */
  private hashExtensions(bytes: Buffer, start: number): string {
    let hashes = '';
    for (let at = start; at + 8 <= bytes.length - this.idBytes;) {
      const end = at + 8 + bytes.readUInt32BE(at + 4);
      if (!/^[A-Z]/.test(bytes.toString('latin1', at, at + 1))) hashes += sha1(bytes.subarray(at, end));
      at = end;
    }
    return hashes;
  }
}

function sha1(bytes: Buffer): string {
  return createHash('sha1').update(bytes).digest('base64');
}
