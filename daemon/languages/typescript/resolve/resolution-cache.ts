import { remember } from '../../../../common/collections.ts';
import { isInside } from '../../../../common/paths.ts';
import { folderOfKey } from '../../../graph/watch-index.ts';
import type { Resolution } from './resolver.ts';

/** By specifier. */
export type Resolutions = Map<string, Resolution>;

/** What imports mean in one snapshot. It starts from a nearby snapshot's answers, less those that the step disturbs. */
export class ResolutionCache {
  /** `known` may belong to other snapshots too, and is not added to while there are `stale` keys. */
  constructor(
    private known = new Map<string, Resolutions>(),
    private stale: readonly string[] = [],
  ) {}

  after(disturbed: readonly string[]): ResolutionCache {
    return new ResolutionCache(this.known, [...new Set([...this.stale, ...disturbed])]);
  }

  /** The answers for all importers of one kind, whose name starts with their folder and a NUL, to read and to add to. */
  of(importers: string): Resolutions {
    if (this.stale.length > 0) this.dropStale();
    return remember(this.known, importers, () => new Map());
  }

  private dropStale(): void {
    const stale = new Set(this.stale);
    const isStale = (key: string): boolean => stale.has(key);
    const folders = this.stale.flatMap((key) => folderOfKey(key) ?? []);
    const kept = new Map<string, Resolutions>();
    for (const [importers, resolutions] of this.known) {
      const home = importers.slice(0, importers.indexOf('\0'));
      if (folders.some((folder) => isInside(folder, `${home}/`))) continue;
      const own = new Map(resolutions);
      for (const [specifier, { keys }] of resolutions) if (keys.some(isStale)) own.delete(specifier);
      if (own.size > 0) kept.set(importers, own);
    }
    this.known = kept;
    this.stale = [];
  }
}
