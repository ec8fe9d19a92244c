import { remember } from '../../../collections.ts';
import type { Resolution } from './resolver.ts';

/** What imports mean in one snapshot. It starts from a nearby snapshot's answers, less those that the step disturbs. */
export class ResolutionCache {
  /** `known` may belong to other snapshots too, and is not added to while there are `stale` keys. */
  constructor(
    private known = new Map<string, Resolution>(),
    private stale: readonly string[] = [],
  ) {}

  after(disturbed: readonly string[]): ResolutionCache {
    return new ResolutionCache(this.known, [...new Set([...this.stale, ...disturbed])]);
  }

  get(request: string, resolve: () => Resolution): Resolution {
    if (this.stale.length > 0) this.dropStale();
    return remember(this.known, request, resolve);
  }

  private dropStale(): void {
    const stale = new Set(this.stale);
    const kept = new Map<string, Resolution>();
    for (const [request, resolution] of this.known)
      if (!resolution.keys.some((key) => stale.has(key))) kept.set(request, resolution);
    this.known = kept;
    this.stale = [];
  }
}
