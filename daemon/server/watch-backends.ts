import { lstatSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { RepoLocation } from '../../common/git/run.ts';

/** Above an index of this size, some 2,000 files, chokidar's watch on every file costs too much time and memory. */
const LARGE_INDEX_BYTES = 200_000;
export const NEVER_WATCHED = ['.git', 'node_modules'];

export type StopWatching = () => Promise<void>;

/** Paths are absolute. */
export interface Watch {
  ignoredFolders: string[];
  isIgnored: (path: string) => boolean;
  onChange: (path: string) => void;
  /** A folder has appeared, and edits inside it will not be reported until the watch starts again. */
  onBlindSpot: () => void;
  onError: (error: unknown) => void;
}

/** Watches the working tree with what suits it. It resolves once events are flowing. */
export async function startWatching({ root, gitDir }: RepoLocation, watch: Watch): Promise<StopWatching> {
  const isLarge = (statSync(join(gitDir, 'index'), { throwIfNoEntry: false })?.size ?? 0) > LARGE_INDEX_BYTES;
  // On macOS chokidar holds a descriptor for each file, and on Windows its watches keep folders from being renamed.
  if (isLarge || process.platform !== 'linux') {
    // Its native part may be missing.
    const parcel = await import('@parcel/watcher').catch(() => undefined);
    if (parcel) return watchWithParcel(parcel.default, root, watch);
  }
  return watchWithChokidar(root, watch);
}

async function watchWithChokidar(root: string, { isIgnored, onChange, onError }: Watch): Promise<StopWatching> {
  const { watch } = await import('chokidar');
  const watcher = watch(root, { ignoreInitial: true, followSymlinks: false, atomic: false, ignored: isIgnored });
  // Raw events come at once, where the others wait for a stat.
  watcher.on('raw', (_event, name, details) => {
    const { watchedPath = root } = details as { watchedPath?: string };
    onChange(join(watchedPath, name || ''));
  });
  watcher.on('all', (_event, path) => onChange(path)).on('error', onError);
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  return () => watcher.close();
}

async function watchWithParcel(
  parcel: Pick<typeof import('@parcel/watcher'), 'subscribe'>,
  root: string,
  { ignoredFolders, isIgnored, onChange, onBlindSpot, onError }: Watch,
): Promise<StopWatching> {
  const ignore = [...ignoredFolders, ...NEVER_WATCHED.flatMap((name) => [`**/${name}`, `**/${name}/**`])];
  // Naming the backend keeps it from looking for Watchman.
  const backends = { linux: 'inotify', darwin: 'fs-events', win32: 'windows' } as const;
  const subscription = await parcel.subscribe(
    root,
    (error, events) => {
      if (error) return onError(error);
      for (const { path, type } of events) {
        onChange(path);
        // With inotify it watches a new folder, but not those that are in it by then.
        if (type === 'create' && process.platform === 'linux' && !isIgnored(path) && hasSubfolder(path)) onBlindSpot();
      }
    },
    { ignore, backend: backends[process.platform as keyof typeof backends] },
  );
  return () => subscription.unsubscribe();
}

function hasSubfolder(path: string): boolean {
  try {
    return (
      lstatSync(path).isDirectory() && readdirSync(path, { withFileTypes: true }).some((entry) => entry.isDirectory())
    );
  } catch {
    return false;
  }
}
