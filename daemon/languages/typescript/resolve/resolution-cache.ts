import { isFile } from '../../../repo/entry.ts';
import type { Snapshot } from '../../../repo/snapshot.ts';
import type { Resolution } from './resolver.ts';

/** Under one layout, what an import means depends only on which files exist, and most changes leave that alone. */
export class ResolutionCache {
  private last?: { snapshot: Snapshot; resolutions: Map<string, Resolution> };

  /** The resolutions that are known to hold in `snapshot`, to be added to. */
  validIn(snapshot: Snapshot): Map<string, Resolution> {
    const { last } = this;
    const holds = last?.snapshot.diff(snapshot).every((path) => kindAt(last.snapshot, path) === kindAt(snapshot, path));
    this.last = { snapshot, resolutions: last && holds ? last.resolutions : new Map<string, Resolution>() };
    return this.last.resolutions;
  }
}

function kindAt(snapshot: Snapshot, path: string): boolean | undefined {
  const entry = snapshot.get(path);
  return entry === undefined ? undefined : isFile(entry);
}
