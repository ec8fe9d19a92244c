import { remember } from '../collections.ts';

/** The graph's reverse edges: which files watch which key. */
export class WatchIndex {
  private readonly watchers = new Map<string, Set<string>>();
  private readonly watched = new Map<string, string[]>();

  set(path: string, keys: Iterable<string>): void {
    for (const key of this.watched.get(path) ?? []) {
      const files = this.watchers.get(key);
      if (files?.delete(path) && files.size === 0) this.watchers.delete(key);
    }
    const list = [...keys];
    if (list.length > 0) this.watched.set(path, list);
    else this.watched.delete(path);
    for (const key of list) remember(this.watchers, key, () => new Set()).add(path);
  }

  *watching(keys: Iterable<string>): Generator<string> {
    for (const key of keys) yield* this.watchers.get(key) ?? [];
  }
}
