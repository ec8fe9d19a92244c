import { readdirSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { remember } from '../../common/collections.ts';
import { git, splitNul, type RepoLocation } from '../../common/git/run.ts';
import { decodeText } from '../../common/text.ts';
import { FollowedFiles } from './followed-files.ts';

/** What no commit holds: installed packages and ignored files. Paths are relative to the repository's root. */
export interface Disk {
  isFile(path: string): boolean;
  exists(path: string): boolean;
  read(path: string): string | undefined;
  /** What a folder holds, sorted. */
  namesIn(folder: string): string[];
  /** Notes that a compiler has read these files by itself, so that answers are dropped when one is edited. */
  follow(absolutePaths: Iterable<string>): void;
  /** The rule by which git ignores `path`, as `file:line: pattern`. */
  ignoreRule(path: string): Promise<string | undefined>;
}

/** After a folder's path, it stands for the names in it. */
const LISTING = '\0';

/** For history, where nothing beside the commit exists. */
export const NO_DISK: Disk = {
  isFile: () => false,
  exists: () => false,
  read: () => undefined,
  namesIn: () => [],
  follow: () => {},
  ignoreRule: () => Promise.resolve(undefined),
};

/** Remembers what it was asked, so that answers built on it can be dropped when any of that changes. */
export class RecordingDisk implements Disk {
  private readonly signatures = new Map<string, string>();
  private readonly followed = new FollowedFiles();

  constructor(private readonly repo: RepoLocation) {}

  isFile(path: string): boolean {
    return this.look(path).startsWith('file');
  }

  exists(path: string): boolean {
    return this.look(path) !== '';
  }

  read(path: string): string | undefined {
    try {
      return this.isFile(path) ? decodeText(readFileSync(resolve(this.repo.root, path))) : undefined;
    } catch {
      return undefined;
    }
  }

  namesIn(folder: string): string[] {
    return this.look(folder + LISTING)
      .split('/')
      .filter(Boolean);
  }

  follow(absolutePaths: Iterable<string>): void {
    this.followed.add(absolutePaths);
  }

  async ignoreRule(path: string): Promise<string | undefined> {
    // 128 is git's answer for a path inside a submodule or behind a symbolic link.
    const options = { input: `./${path}\0`, okCodes: [1, 128] };
    const [source, line, pattern] = splitNul(await git(this.repo, ['check-ignore', '-v', '-z', '--stdin'], options));
    return pattern && !pattern.startsWith('!') ? `${source}:${line}: ${pattern}` : undefined;
  }

  /** Whether anything that was looked at differs now. If so, all of it is forgotten. */
  revalidate(): 'same' | 'changed' {
    const isSame = [...this.signatures].every(([path, signature]) => this.signatureOf(path) === signature);
    if (isSame && !this.followed.hasChanged()) return 'same';
    this.forget();
    return 'changed';
  }

  forget(): void {
    this.signatures.clear();
    this.followed.clear();
  }

  private look(path: string): string {
    return remember(this.signatures, path, () => this.signatureOf(path));
  }

  private signatureOf(path: string): string {
    try {
      if (path.endsWith(LISTING))
        return readdirSync(resolve(this.repo.root, path.slice(0, -LISTING.length)))
          .toSorted()
          .join('/');
      const stats = statSync(resolve(this.repo.root, path), { throwIfNoEntry: false });
      if (!stats) return '';
      return stats.isFile() ? `file ${stats.ino} ${stats.size} ${stats.mtimeMs}` : `folder ${stats.ino}`;
    } catch {
      return '';
    }
  }
}
