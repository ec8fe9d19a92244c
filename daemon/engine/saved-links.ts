import type { FactStore } from '../../store/fact-store.ts';
import type { Graph } from '../graph/graph.ts';
import type { PackedIndex } from '../graph/watch-index.ts';
import type { RecordingDisk } from '../repo/disk.ts';
import type { Repository } from '../repo/repository.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Settings } from '../../common/settings/schema.ts';

/** Linking fewer files than this is as quick as reading their links back. */
const FILES_WORTH_SAVING = 300;

/** All that the links depend on. */
interface Conditions {
  commit: string;
  settings: string;
  disk: [path: string, signature: string][];
}

/** Keeps a graph's reverse edges in the store, which spares a restart the resolving of every import. */
export class SavedLinks {
  private readonly key: string;
  private saved?: Snapshot;

  constructor(
    private readonly graph: Graph,
    private readonly from: { store: FactStore; repository: Repository; disk: RecordingDisk; settings: Settings },
  ) {
    this.key = `links:${from.repository.location.root}`;
  }

  /** Starts the graph where it was last saved, if it has not started yet and those links still hold. */
  async resume(): Promise<void> {
    const { store, repository, disk, settings } = this.from;
    const row = this.graph.base.hasAny() ? undefined : store.get(this.key);
    if (!row) return;
    const conditions = JSON.parse(row.summary) as Conditions;
    if (conditions.settings !== JSON.stringify(settings) || !disk.adopt(conditions.disk)) return;
    // The commit may have been pruned since.
    const snapshot = await repository.commit(conditions.commit).catch(() => undefined);
    // Far from HEAD, starting afresh is quicker.
    if (!snapshot || snapshot.compacted() !== snapshot) return;
    await this.graph.resume(snapshot, JSON.parse(row.declarations) as PackedIndex);
    this.saved = snapshot;
  }

  save(): void {
    const { store, repository, disk, settings } = this.from;
    const { head } = repository;
    if (head?.snapshot !== this.graph.base) return;
    // A few files are linked again faster than all are written.
    if (this.saved && this.saved.diff(head.snapshot).length < FILES_WORTH_SAVING) return;
    const packed = this.graph.pack();
    if (!packed || packed.files.length < FILES_WORTH_SAVING) return;
    const conditions: Conditions = { commit: head.id, settings: JSON.stringify(settings), disk: disk.recorded() };
    store.put([[this.key, { summary: JSON.stringify(conditions), declarations: JSON.stringify(packed) }]]);
    this.saved = head.snapshot;
  }
}
