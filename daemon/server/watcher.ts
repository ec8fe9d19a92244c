import { statSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { watch } from 'chokidar';
import { git, splitNul, type RepoLocation } from '../repo/git.ts';

/** Above an index of this size, some 2,000 files, chokidar's watch on every file costs too much time and memory. */
const LARGE_INDEX_BYTES = 200_000;
const NEVER_WATCHED = ['.git', 'node_modules'];

export interface WatchEvents {
  onChange(): void;
  onError(error: unknown): void;
}

export type StopWatching = () => Promise<void>;

/** Watches the index, HEAD and their neighbours. Moving the branch touches these too. */
export function watchGitDir({ gitDir }: RepoLocation, events: WatchEvents): StopWatching {
  const isWatched = (path: string): boolean =>
    path === gitDir || /^(index|HEAD|MERGE_HEAD|ORIG_HEAD)$/.test(basename(path));
  const watcher = watch(gitDir, { depth: 0, ignoreInitial: true, ignored: (path) => !isWatched(path) });
  watcher.on('raw', () => events.onChange()).on('error', (error) => events.onError(error));
  return () => watcher.close();
}

/** Watches what git does not ignore. It resolves once events are flowing. */
export async function watchWorktree(repo: RepoLocation, events: WatchEvents): Promise<StopWatching> {
  const listing = await git(repo, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']);
  const ignored = new Set(splitNul(listing).map((path) => join(repo.root, path.replace(/\/$/, ''))));
  const isLarge = (statSync(join(repo.gitDir, 'index'), { throwIfNoEntry: false })?.size ?? 0) > LARGE_INDEX_BYTES;
  return (isLarge ? watchWithParcel : watchWithChokidar)(repo.root, ignored, events);
}

async function watchWithChokidar(root: string, ignored: Set<string>, events: WatchEvents): Promise<StopWatching> {
  const isIgnored = (path: string): boolean =>
    ignored.has(path) ||
    relative(root, path)
      .split(sep)
      .some((name) => NEVER_WATCHED.includes(name));
  const watcher = watch(root, { ignoreInitial: true, followSymlinks: false, atomic: false, ignored: isIgnored });
  // Raw events come at once, where the others wait for a stat.
  watcher.on('raw', () => events.onChange()).on('all', () => events.onChange());
  watcher.on('error', (error) => events.onError(error));
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return () => watcher.close();
}

async function watchWithParcel(root: string, ignored: Set<string>, events: WatchEvents): Promise<StopWatching> {
  const { default: parcel } = await import('@parcel/watcher');
  const ignore = [...ignored, ...NEVER_WATCHED.flatMap((name) => [`**/${name}`, `**/${name}/**`])];
  // Naming the backend keeps it from looking for Watchman.
  const backend = process.platform === 'linux' ? 'inotify' : process.platform === 'win32' ? 'windows' : undefined;
  const subscription = await parcel.subscribe(root, (error) => (error ? events.onError(error) : events.onChange()), {
    ignore,
    backend,
  });
  return () => subscription.unsubscribe();
}
