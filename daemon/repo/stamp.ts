import { readdirSync, readFileSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { statsOf, signatureOf } from '../../common/file-signature.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { SETTINGS_FILE } from '../../common/settings/file.ts';
import { IndexFingerprints } from './index-fingerprint.ts';

/** A file this young can change again without its times changing. Some file systems keep whole seconds only. */
const RACY_MS = { fine: 50, coarse: 2000 };
const MAX_REF_DEPTH = 5;

interface Reading {
  index: string;
  sources: { file: string; stats: Stats | undefined }[];
  stamp: string;
}

/** Tells in microseconds, without git or the watcher, whether HEAD, an index or the settings have changed. */
export class Stamps {
  private readonly indexes: IndexFingerprints;
  private readonly ordinaryIndex: string;
  private settled?: Reading;

  constructor(private readonly repo: RepoLocation) {
    this.indexes = new IndexFingerprints(repo.objectFormat === 'sha256' ? 32 : 20);
    this.ordinaryIndex = join(repo.gitDir, 'index');
  }

  /** Equal for equal content, however often the files were rewritten. */
  of(index = this.ordinaryIndex): string {
    const { settled } = this;
    if (settled?.index === index && settled.sources.every(({ file, stats }) => isSame(stats, statsOf(file))))
      return settled.stamp;
    const now = Date.now();
    const { small, large } = this.files();
    const sources = [...small, ...large, index].map((file) => ({ file, stats: statsOf(file) }));
    const stamp = [...small.map(contentOf), ...large.map(signatureOf), this.indexes.of(index)].join('\0');
    if (!sources.some(({ stats }) => stats && isRacy(stats, now))) this.settled = { index, sources, stamp };
    return stamp;
  }

  /** Differs after any rewrite, so it also shows a change that was undone. */
  revision(index = this.ordinaryIndex): string {
    const { small, large } = this.files();
    return [...small, ...large, index].map(signatureOf).join();
  }

  /** The same without the index. */
  ofHead(): string {
    const { small, large } = this.files();
    return [...small.map(contentOf), ...large.map(signatureOf)].join('\0');
  }

  /** Differs once a remote-tracking branch has moved, since git renames a file into its folder. `ofHead` covers packed ones. */
  ofRemotes(): string {
    return foldersUnder(join(this.repo.commonDir, 'refs/remotes')).map(signatureOf).join();
  }

  private files(): { small: string[]; large: string[] } {
    const { root, gitDir, commonDir } = this.repo;
    const small = [join(root, SETTINGS_FILE), join(gitDir, 'MERGE_HEAD')];
    for (let file = join(gitDir, 'HEAD'), depth = 0; depth < MAX_REF_DEPTH; depth++) {
      small.push(file);
      const content = contentOf(file);
      if (!content) break;
      if (!content.startsWith('ref: ')) return { small, large: [] };
      file = join(commonDir, content.slice(5).trim());
    }
    const tables = [commonDir, gitDir].map((folder) => join(folder, 'reftable/tables.list'));
    return { small, large: [join(commonDir, 'packed-refs'), ...tables] };
  }
}

function isSame(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.ino === b?.ino && a?.size === b?.size && a?.ctimeMs === b?.ctimeMs && a?.mtimeMs === b?.mtimeMs;
}

function isRacy({ ctimeMs }: Stats, now: number): boolean {
  return now - ctimeMs < (ctimeMs % 1000 === 0 ? RACY_MS.coarse : RACY_MS.fine);
}

function foldersUnder(folder: string): string[] {
  try {
    const children = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    return [folder, ...children.flatMap(({ name }) => foldersUnder(join(folder, name)))];
  } catch {
    // There is no remote, or the refs are in a reftable.
    return [];
  }
}

function contentOf(file: string): string {
  try {
    return statsOf(file)?.isFile() ? readFileSync(file, 'utf8') : '';
  } catch {
    return '';
  }
}
