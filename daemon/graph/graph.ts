import { Snapshot } from '../repo/snapshot.ts';
import { Change } from './change.ts';
import type { FactSource } from './language-view.ts';
import type { Languages } from './languages.ts';
import { View, type ViewContext } from './view.ts';
import { WatchIndex, type Watchers } from './watch-index.ts';

/**
 * The symbol graph. It keeps reverse edges for one snapshot, its base, and sees any other as a change to that, so an
 * answer costs what differs. It serves one question at a time.
 */
export class Graph implements Watchers {
  private readonly index = new WatchIndex();
  /** Files whose reverse edges are out of date. Many questions need none, so they are linked when one does. */
  private readonly unlinked = new Set<string>();
  /** A view of the base for linking alone, so that what it resolves is not kept in memory afterwards. */
  private linking?: View;
  /** The snapshot that was judged last is often the next base. */
  private lastChange?: Change;
  private current: View;

  constructor(
    private readonly facts: FactSource,
    private readonly context: ViewContext,
  ) {
    this.current = new View(Snapshot.of(), facts, context);
  }

  get languages(): Languages {
    return this.context.languages;
  }

  get base(): Snapshot {
    return this.current.snapshot;
  }

  /** Makes `snapshot` the base. Views and changes from before must not be used afterwards. */
  async moveTo(snapshot: Snapshot): Promise<View> {
    if (snapshot !== this.base) {
      const known = this.lastChange?.candidate.snapshot === snapshot ? this.lastChange : undefined;
      // The index as it stands will do: what it lacks is unlinked already.
      const change = known ?? (await this.changeWith(snapshot, this.index));
      for (const path of change.relinked) this.unlinked.add(path);
      this.current = change.candidate;
      this.linking = undefined;
    }
    this.lastChange = undefined;
    this.facts.keepOnly(snapshot);
    return this.current;
  }

  async view(snapshot: Snapshot): Promise<View> {
    return this.derive(snapshot, this.base.diff(snapshot));
  }

  async changeTo(snapshot: Snapshot): Promise<Change> {
    return (this.lastChange = await this.changeWith(snapshot, this));
  }

  *watching(keys: Iterable<string>): Generator<string> {
    const wanted = [...keys];
    if (wanted.length > 0) this.link();
    yield* this.index.watching(wanted);
  }

  /** Brings the reverse edges of at most `limit` files up to date. True if none is left. */
  link(limit = Infinity): boolean {
    let linked = 0;
    for (const path of this.unlinked) {
      if (linked++ >= limit) return false;
      this.linking ??= new View(this.base, this.facts, this.context, { view: this.current, changed: [] });
      this.index.set(path, this.linking.watches(path));
      this.unlinked.delete(path);
    }
    this.linking = undefined;
    return true;
  }

  private async changeWith(snapshot: Snapshot, watchers: Watchers): Promise<Change> {
    const changed = this.base.diff(snapshot);
    return new Change(this.current, await this.derive(snapshot, changed), changed, watchers);
  }

  private async derive(snapshot: Snapshot, changed: string[]): Promise<View> {
    if (snapshot === this.base) return this.current;
    await this.facts.load(snapshot, changed);
    return new View(snapshot, this.facts, this.context, { view: this.current, changed });
  }
}
