import { join } from 'node:path';
import picomatch from 'picomatch';
import { FactStore } from '../../store/fact-store.ts';
import { buildId } from '../build.ts';
import { Boundaries } from '../check/boundaries.ts';
import { Compilers } from '../check/compilers.ts';
import { FactCache } from '../facts/fact-cache.ts';
import type { Change } from '../graph/change.ts';
import { Graph } from '../graph/graph.ts';
import type { View } from '../graph/view.ts';
import { BlobReader } from '../repo/blobs.ts';
import { NO_DISK, RecordingDisk, type Disk } from '../repo/disk.ts';
import type { RepoLocation } from '../repo/git.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Settings } from '../settings/schema.ts';
import { stateFolder } from '../state-folder.ts';
import { TreeDiffs } from './tree-diffs.ts';

/** The commit that was just judged is usually the next base, so its change is worked out once. */
class WalkingGraph extends Graph {
  private last?: Change;

  async step(snapshot: Snapshot): Promise<Change> {
    return (this.last = await super.changeTo(snapshot));
  }

  override async changeTo(snapshot: Snapshot): Promise<Change> {
    return this.last?.candidate.snapshot === snapshot ? this.last : super.changeTo(snapshot);
  }

  override async moveTo(snapshot: Snapshot): Promise<View> {
    const view = await super.moveTo(snapshot);
    this.last = undefined;
    return view;
  }
}

/** What an audit works with. It shares the store of facts with the daemon, and nothing else. */
export class Workbench {
  readonly blobs: BlobReader;
  readonly trees: TreeDiffs;
  readonly facts: FactCache;
  readonly disk: Disk;
  readonly graph: WalkingGraph;
  /** Present with `types`. */
  readonly compilers: Compilers | undefined;
  readonly isIgnored: (path: string) => boolean;
  readonly boundaries: Boundaries;
  private readonly store: FactStore;

  constructor(
    location: RepoLocation,
    readonly settings: Settings,
    types: boolean,
  ) {
    this.blobs = new BlobReader(location);
    this.trees = new TreeDiffs(location);
    this.store = new FactStore(join(stateFolder(location), 'facts.db'), buildId);
    this.facts = new FactCache(this.blobs, this.store);
    this.disk = types ? new RecordingDisk(location) : NO_DISK;
    const context = { root: location.root, blobs: this.blobs, disk: this.disk, settings };
    this.graph = new WalkingGraph(this.facts, context);
    this.compilers = types ? new Compilers(context) : undefined;
    this.boundaries = new Boundaries(settings.boundaries);
    const globs = settings.ignore.map((glob) => glob.replace(/^\.?\/|\/$/g, '')).filter(Boolean);
    this.isIgnored = picomatch(
      globs.flatMap((glob) => [glob, `${glob}/**`]),
      { dot: true },
    );
  }

  async close(): Promise<void> {
    await this.compilers?.close();
    this.blobs.close();
    this.trees.close();
    this.store.close();
  }
}
