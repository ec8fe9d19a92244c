import { Snapshot } from '../repo/snapshot.ts';
import { Change } from './change.ts';
import { View, type FactSource, type ViewContext } from './view.ts';
import { WatchIndex } from './watch-index.ts';

/**
 * The symbol graph. It keeps reverse edges for one snapshot, its base, and sees any other as a change to that, so an
 * answer costs what differs. It serves one question at a time.
 */
export class Graph {
  private readonly index = new WatchIndex();
  private current: View;

  constructor(
    private readonly facts: FactSource,
    private readonly context: ViewContext,
  ) {
    this.current = new View(Snapshot.of(), facts, context);
  }

  /** Makes `snapshot` the base. Views and changes from before must not be used afterwards. */
  async moveTo(snapshot: Snapshot): Promise<View> {
    if (snapshot !== this.current.snapshot) {
      const change = await this.changeTo(snapshot);
      change.applyTo(this.index);
      this.current = change.candidate;
    }
    this.facts.keepOnly(snapshot);
    return this.current;
  }

  async view(snapshot: Snapshot): Promise<View> {
    return this.derive(snapshot, this.current.snapshot.diff(snapshot));
  }

  async changeTo(snapshot: Snapshot): Promise<Change> {
    const changed = this.current.snapshot.diff(snapshot);
    return new Change(this.current, await this.derive(snapshot, changed), changed, this.index);
  }

  private async derive(snapshot: Snapshot, changed: string[]): Promise<View> {
    if (snapshot === this.current.snapshot) return this.current;
    await this.facts.load(snapshot, changed);
    return new View(snapshot, this.facts, this.context, { view: this.current, changed });
  }
}
