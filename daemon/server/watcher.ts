import { existsSync, watch } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { ancestorsOf, nameOf } from '../../common/paths.ts';
import { git, splitNul, type RepoLocation } from '../../common/git/run.ts';
import { Serial } from '../../common/serial.ts';
import { Debounce } from './debounce.ts';
import { NEVER_WATCHED, startWatching, type StopWatching } from './watch-backends.ts';

const REVIEW_MS = { quiet: 150, longest: 2000 };
const RETRY_MS = 60_000;
const REMEMBERED_PATHS = 5000;

export interface WatchEvents {
  onGitChange(): void;
  onEdit(): void;
  /** Whether edits are reported from now on. */
  setWatched(isWatched: boolean): void;
}

/** Watches the git folder, and what git does not ignore of the working tree. */
export class Watcher {
  private readonly serial = new Serial();
  private readonly reviewing = new Debounce(() => void this.review(), REVIEW_MS.longest);
  /** Paths that git has been asked about, so that saving a file again costs no call. */
  private readonly reviewed = new Set<string>();
  /** Paths with events that may be new and ignored; undefined when all that is ignored must be listed anew. */
  private unreviewed?: string[];
  private ignored = new Set<string>();
  /** The folders that the running watch leaves out; undefined if none runs or it has failed. */
  private watchedWithout?: string;
  private hasBlindSpot = false;
  private failedAt?: number;
  private stopWorktree?: StopWatching;
  private stopGitDir?: () => void;

  constructor(
    private readonly repo: RepoLocation,
    private readonly events: WatchEvents,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Starts watching, or starts again if other folders are ignored by now. */
  review(): Promise<void> {
    return this.serial.run(() => this.rewatch()).catch((error: unknown) => this.fail(error));
  }

  /** Gives a watcher that failed a while ago another try: the system may have watches to spare again. */
  revive(): void {
    if (!this.failedAt || Date.now() - this.failedAt < RETRY_MS) return;
    this.failedAt = undefined;
    this.unreviewed = undefined;
    void this.review();
  }

  async stop(): Promise<void> {
    this.stopGitDir?.();
    await this.stopWorktree?.();
  }

  private async rewatch(): Promise<void> {
    const paths = this.unreviewed;
    this.unreviewed = [];
    if (paths && !(await isAnyIgnored(this.repo, paths))) return;
    this.failedAt = undefined;
    // Moving the branch touches this folder too, with HEAD.lock.
    if (!this.stopGitDir) {
      const watcher = watch(this.repo.gitDir, () => this.events.onGitChange()).on('error', (error) => this.fail(error));
      this.stopGitDir = () => watcher.close();
    }
    const ignored = await listIgnored(this.repo);
    const folders = ignored.filter((path) => path.endsWith('/'));
    const wasIgnored = this.ignored;
    this.ignored = new Set(ignored.map((path) => path.replace(/\/$/, '')));
    // What is no longer ignored needs a watch.
    const hasFreed = [...wasIgnored].some((path) => !this.ignored.has(path) && existsSync(join(this.repo.root, path)));
    if (this.watchedWithout === folders.join('\0') && !hasFreed && !this.hasBlindSpot) return;

    if (this.stopWorktree) this.events.setWatched(false);
    await this.stopWorktree?.();
    this.stopWorktree = undefined;
    this.hasBlindSpot = false;
    this.stopWorktree = await startWatching(this.repo, {
      ignoredFolders: folders.map((folder) => join(this.repo.root, folder.slice(0, -1))),
      isIgnored: (file) => this.isIgnored(this.pathOf(file)),
      onChange: (file) => this.onChange(this.pathOf(file)),
      onBlindSpot: () => {
        this.hasBlindSpot = true;
        this.unreviewed = undefined;
        this.reviewing.after(REVIEW_MS.quiet);
      },
      onError: (error) => this.fail(error),
    });
    if (this.failedAt) return;
    this.watchedWithout = folders.join('\0');
    this.events.setWatched(true);
  }

  private onChange(path: string): void {
    if (this.isIgnored(path)) return;
    this.events.onEdit();
    if (this.failedAt || this.reviewed.has(path)) return;
    if (nameOf(path) === '.gitignore' || this.reviewed.size >= REMEMBERED_PATHS) {
      this.reviewed.clear();
      this.unreviewed = undefined;
    } else {
      this.reviewed.add(path);
      if (path) this.unreviewed?.push(path);
    }
    this.reviewing.after(REVIEW_MS.quiet);
  }

  private fail(error: unknown): void {
    if (this.failedAt) return;
    this.failedAt = Date.now();
    this.watchedWithout = undefined;
    this.events.setWatched(false);
    this.onFailure(error);
  }

  private isIgnored(path: string): boolean {
    return ancestorsOf(path).some((part) => this.ignored.has(part) || NEVER_WATCHED.includes(nameOf(part)));
  }

  private pathOf(file: string): string {
    return relative(this.repo.root, file).replaceAll(sep, '/');
  }
}

/** Far cheaper than the listing, which walks the whole tree. */
async function isAnyIgnored(repo: RepoLocation, paths: string[]): Promise<boolean> {
  if (paths.length === 0) return false;
  const input = paths.map((path) => `./${path}\0`).join('');
  // Git refuses a path inside a submodule or behind a link, and then the listing decides.
  return git(repo, ['check-ignore', '-z', '--stdin'], { input, okCodes: [1] }).then(Boolean, () => true);
}

/** Folders end with a slash. One that merely holds nothing but ignored files is not listed: others may join them. */
async function listIgnored(repo: RepoLocation): Promise<string[]> {
  const args = ['status', '--porcelain', '-z', '--no-renames', '--ignore-submodules', '--ignored=matching', '-unormal'];
  return splitNul(await git(repo, args)).flatMap((line) => (line.startsWith('!!') ? [line.slice(3)] : []));
}
