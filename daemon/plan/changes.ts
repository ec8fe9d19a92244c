import { groupBy } from '../../common/collections.ts';
import type { FileKinds } from '../graph/file-kinds.ts';
import type { Graph } from '../graph/graph.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { readEdits, type Edit } from './edits.ts';
import { findLinks, type Link } from './links.ts';
import { findUnits, type Unit } from './units.ts';

/** All that differs between two snapshots, as plain data that outlives the graph's next move. */
export class Changes {
  readonly units: Unit[];
  private readonly unitsByPath: Map<string, Unit>;
  private readonly linksByLater: Map<Edit, Link[]>;

  private constructor(
    readonly edits: Edit[],
    readonly links: Link[],
    kinds: FileKinds,
  ) {
    this.units = findUnits(edits, links, kinds);
    this.unitsByPath = new Map(this.units.flatMap((unit) => unit.paths.map((path) => [path, unit] as const)));
    this.linksByLater = groupBy(links, ({ later }) => later);
  }

  static async of(graph: Graph, blobs: BlobSource, base: Snapshot, goal: Snapshot): Promise<Changes> {
    const before = await graph.moveTo(base);
    const after = await graph.view(goal);
    const edits = await readEdits(before, after, blobs);
    return new Changes(edits, findLinks(edits, before, after), after.languages.kinds);
  }

  unitsOf(paths: Iterable<string>): Unit[] {
    return [...new Set(Array.from(paths, (path) => this.unitsByPath.get(path)))].filter((unit) => unit !== undefined);
  }

  /** Whether any other unit belongs after these. */
  isLeanedOn(units: readonly Unit[]): boolean {
    const own = new Set(units.flatMap(({ edits }) => edits));
    return this.links.some(({ later, earlier }) => own.has(earlier) && !own.has(later));
  }

  /** The units that should come before these. A soft need is a mere change of something that they use. */
  neededBy(units: readonly Unit[], strength: 'hard' | 'soft'): Unit[] {
    const links = this.linksFrom(units).filter(({ kind }) => (kind === 'changed') === (strength === 'soft'));
    return this.unitsOf(links.map(({ earlier }) => earlier.path));
  }

  /** The links to what should come before these units, or with them. */
  linksFrom(units: readonly Unit[]): Link[] {
    return units.flatMap(({ edits }) => edits).flatMap((edit) => this.linksByLater.get(edit) ?? []);
  }
}
