/** What a snapshot holds at a path: a blob id, behind a one-letter prefix unless it is a plain file. */
export type Entry = string;

const PREFIXES: Record<string, string> = { '100755': 'x:', '120000': 'l:', '160000': 's:' };

export function entryOf(mode: string, id: string): Entry {
  return (PREFIXES[mode] ?? '') + id;
}

export function modeOf(entry: Entry): string {
  return Object.keys(PREFIXES).find((mode) => PREFIXES[mode] === entry.slice(0, 2)) ?? '100644';
}

export function blobOf(entry: Entry): string {
  return entry[1] === ':' ? entry.slice(2) : entry;
}

export function isSymlink(entry: Entry): boolean {
  return entry.startsWith('l:');
}

export function isSubmodule(entry: Entry): boolean {
  return entry.startsWith('s:');
}

export function isFile(entry: Entry): boolean {
  return !isSymlink(entry) && !isSubmodule(entry);
}

/** Larger blobs are passed over, so that one huge file cannot exhaust memory. */
export const MAX_BLOB_BYTES = 32 * 1024 * 1024;
