import { remember } from '../../common/collections.ts';
import type { Language } from './language.ts';

const FOLDER_KEY = '\0all under ';

/** Every file below the folder counts as watching this key. */
export function folderKey(folder: string): string {
  return FOLDER_KEY + folder;
}

export function folderOfKey(key: string): string | undefined {
  return key.startsWith(FOLDER_KEY) ? key.slice(FOLDER_KEY.length) : undefined;
}

/** Finds the files that watch any of some keys. */
export interface Watchers {
  /** A cold graph first asks the language whose keys they are which of its files to parse. */
  watching(keys: readonly string[], language: Language): Iterable<string>;
}

interface Watched {
  key: string;
  files: Set<string>;
}

/** The graph's reverse edges: which files watch which key. */
export class WatchIndex implements Watchers {
  private readonly byKey = new Map<string, Watched>();
  private readonly byFile = new Map<string, Watched[]>();

  set(path: string, keys: Iterable<string>): void {
    const [old, wanted] = [this.byFile.get(path) ?? [], [...keys]];
    if (old.length === wanted.length && old.every(({ key }, at) => key === wanted[at])) return;
    for (const { key, files } of old) {
      if (files.delete(path) && files.size === 0) this.byKey.delete(key);
    }
    const list = wanted.map((key) => remember(this.byKey, key, () => ({ key, files: new Set<string>() })));
    if (list.length > 0) this.byFile.set(path, list);
    else this.byFile.delete(path);
    for (const { files } of list) files.add(path);
  }

  *watching(keys: Iterable<string>): Generator<string> {
    for (const key of keys) yield* this.byKey.get(key)?.files ?? [];
  }
}
