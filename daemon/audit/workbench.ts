import { join } from 'node:path';
import { FactStore } from '../../store/fact-store.ts';
import { buildId } from '../../common/build.ts';
import { Boundaries } from '../check/boundaries.ts';
import { Compilers } from '../check/compilers.ts';
import { pathMatcher } from '../../common/path-matcher.ts';
import { FactCache } from '../graph/facts/fact-cache.ts';
import { Graph } from '../graph/graph.ts';
import { BlobReader } from '../repo/blobs.ts';
import { NO_DISK, RecordingDisk, type Disk } from '../repo/disk.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { stateFolder } from '../../common/state-folder.ts';
import { TreeDiffs } from './tree-diffs.ts';

/** What an audit works with. It shares the store of facts with the daemon, and nothing else. */
export class Workbench {
  readonly blobs: BlobReader;
  readonly trees: TreeDiffs;
  readonly facts: FactCache;
  readonly disk: Disk;
  readonly graph: Graph;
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
    this.graph = new Graph(this.facts, context);
    this.compilers = types ? new Compilers(context) : undefined;
    this.boundaries = new Boundaries(settings.boundaries);
    this.isIgnored = pathMatcher(settings.ignore);
  }

  async close(): Promise<void> {
    await this.compilers?.close();
    this.blobs.close();
    this.trees.close();
    this.store.close();
  }
}
