import { watch, type FSWatcher } from 'node:fs';
import { dirname } from 'node:path';
import { signatureOf } from '../../common/file-signature.ts';

/** How many files a request looks at without a reason. A small project's are all looked at every time. */
const FILES_A_ROUND = 200;

interface Folder {
  signatures: Map<string, string>;
  watcher?: FSWatcher;
  /** A watcher has been on it since its files were last looked at, and has reported nothing. */
  isQuiet: boolean;
}

/**
 * Notices an edit to any of the thousands of installed files that a compiler has read, as patch-package makes.
 *
 * To look at each on every request would cost more than most answers. So their folders are watched, and only those
 * with an event are looked at. A folder that cannot be watched is looked at every time. A few quiet folders are looked
 * at too, in turn, so that a lost event is made up for.
 */
export class FollowedFiles {
  /** Those that were looked at longest ago come first. */
  private readonly folders = new Map<string, Folder>();

  /** `paths` are absolute. */
  add(paths: Iterable<string>): void {
    for (const path of paths) {
      const folder: Folder = this.folders.get(dirname(path)) ?? { signatures: new Map(), isQuiet: false };
      this.folders.set(dirname(path), folder);
      if (!folder.signatures.has(path)) folder.signatures.set(path, signatureOf(path));
    }
  }

  hasChanged(): boolean {
    let allowance = FILES_A_ROUND;
    const due: [string, Folder][] = [];
    for (const [path, folder] of this.folders) {
      if (folder.isQuiet && allowance <= 0) continue;
      due.push([path, folder]);
      allowance -= folder.signatures.size;
    }
    return due.some(([path, folder]) => this.differs(path, folder));
  }

  clear(): void {
    for (const { watcher } of this.folders.values()) watcher?.close();
    this.folders.clear();
  }

  private differs(path: string, folder: Folder): boolean {
    this.folders.delete(path);
    this.folders.set(path, folder);
    // Watching starts here and not in `add`, so that a process which answers only once never pays for it.
    folder.watcher ??= watcherOn(path, folder);
    folder.isQuiet = folder.watcher !== undefined;
    return [...folder.signatures].some(([file, signature]) => signatureOf(file) !== signature);
  }
}

function watcherOn(path: string, folder: Folder): FSWatcher | undefined {
  try {
    const watcher = watch(path, { persistent: false }, () => (folder.isQuiet = false));
    return watcher.on('error', () => {
      watcher.close();
      Object.assign(folder, { watcher: undefined, isQuiet: false });
    });
  } catch {
    // The folder is gone, or the system has no watches left.
    return undefined;
  }
}
