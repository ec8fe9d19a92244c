import { statSync, type Stats } from 'node:fs';

export function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    // With reftable, refs/heads is a file.
    return undefined;
  }
}

/** Differs after any rewrite of the file. Empty if there is none. */
export function signatureOf(file: string): string {
  const stats = statsOf(file);
  return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
}
