import { isInside } from '../../../../common/paths.ts';
import { folderOfKey } from '../../../graph/watch-index.ts';
import type { Resolution } from './resolver.ts';

/** By specifier. */
export type Resolutions = Map<string, Resolution>;

interface Answers {
  resolutions: Resolutions;
  /** The step of the snapshot in which they were all right. */
  step: number;
}

/** Past this many disturbed keys, copying them at each step costs more than resolving everything anew. */
const MAX_DISTURBED = 4000;

/**
 * What imports mean in one snapshot. It starts from a nearby snapshot's answers, less those that the steps since then
 * have disturbed. Those are weeded out only in the folders that are asked about.
 */
export class ResolutionCache {
  constructor(
    private readonly known = new Map<string, Answers>(),
    private readonly step = 0,
    /** The last step that disturbed each key, and each folder. */
    private readonly keys: ReadonlyMap<string, number> = new Map(),
    private readonly folders: ReadonlyMap<string, number> = new Map(),
  ) {}

  after(disturbed: readonly string[]): ResolutionCache {
    if (disturbed.length === 0) return this;
    if (this.keys.size > MAX_DISTURBED) return new ResolutionCache();
    const [step, keys, folders] = [this.step + 1, new Map(this.keys), new Map(this.folders)];
    for (const key of disturbed) {
      const folder = folderOfKey(key);
      if (folder === undefined) keys.set(key, step);
      else folders.set(folder, step);
    }
    return new ResolutionCache(new Map(this.known), step, keys, folders);
  }

  /** The answers for all importers of one kind in one folder, to read and to add to. */
  of(folder: string, kind: string): Resolutions {
    const importers = `${folder}\0${kind}`;
    const old = this.known.get(importers);
    if (old?.step === this.step) return old.resolutions;
    const resolutions = old ? this.stillRight(old, folder) : new Map();
    this.known.set(importers, { resolutions, step: this.step });
    return resolutions;
  }

  /** A copy, since the old answers belong to another snapshot too. */
  private stillRight({ resolutions, step }: Answers, home: string): Resolutions {
    const kept: Resolutions = new Map();
    for (const [folder, disturbedAt] of this.folders)
      if (disturbedAt > step && isInside(folder, `${home}/`)) return kept;
    const isStale = (key: string): boolean => (this.keys.get(key) ?? 0) > step;
    for (const [specifier, resolution] of resolutions)
      if (!resolution.keys.some(isStale)) kept.set(specifier, resolution);
    return kept;
  }
}
