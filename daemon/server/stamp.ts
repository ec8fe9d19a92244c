import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { RepoLocation } from '../repo/git.ts';
import { SETTINGS_FILE } from '../settings/file.ts';
import { IndexFingerprints } from './index-fingerprint.ts';

/** Tells in microseconds, without git or the watcher, whether HEAD, an index or the settings have changed. */
export class Stamps {
  private readonly indexes: IndexFingerprints;
  private readonly files: Record<'head' | 'merge' | 'index' | 'settings', string>;
  private readonly refStores: string[];

  constructor(private readonly repo: RepoLocation) {
    const { root, gitDir, commonDir } = repo;
    this.indexes = new IndexFingerprints(repo.objectFormat === 'sha256' ? 32 : 20);
    this.files = {
      head: join(gitDir, 'HEAD'),
      merge: join(gitDir, 'MERGE_HEAD'),
      index: join(gitDir, 'index'),
      settings: join(root, SETTINGS_FILE),
    };
    this.refStores = [
      join(commonDir, 'packed-refs'),
      ...[commonDir, gitDir].map((folder) => join(folder, 'reftable/tables.list')),
    ];
  }

  of(index = this.files.index): string {
    return [this.head(), contentOf(this.files.merge), contentOf(this.files.settings), this.indexes.of(index)].join(
      '\0',
    );
  }

  private head(): string {
    let head = contentOf(this.files.head);
    for (let depth = 0; head.startsWith('ref: ') && depth < 5; depth++) {
      const loose = contentOf(join(this.repo.commonDir, head.slice(5).trim()));
      if (!loose) return head + this.refStores.map(signatureOf).join();
      head = loose;
    }
    return head;
  }
}

function signatureOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
}

function contentOf(file: string): string {
  try {
    // Most of these files are absent, and a thrown error costs more than a second system call.
    return statSync(file, { throwIfNoEntry: false }) ? readFileSync(file, 'utf8') : '';
  } catch {
    return '';
  }
}
