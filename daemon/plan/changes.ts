import { groupBy, unique } from '../../common/collections.ts';
import type { Hunk } from '../check/hunks/file-hunks.ts';
import { Hunks, type HunkSource } from '../check/hunks/hunks.ts';
import type { Graph } from '../graph/graph.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { readEdits, type Edit } from './edits.ts';
import { findImportUses } from './import-pieces.ts';
import { findLinks, type Link } from './links.ts';
import { withPackageNames } from './package-names.ts';
import { cutEdit } from './pieces.ts';
import { filesOf, findUnits, type Unit } from './units.ts';

/** All that differs between two snapshots, as plain data that outlives the graph's next move. */
export class Changes {
  private readonly unitsByPath: Map<string, { unit: Unit }[]>;
  private readonly unitsByEdit: Map<Edit, Unit>;
  private readonly linksByLater: Map<Edit, Link[]>;
  private readonly linksByEarlier: Map<Edit, Link[]>;

  private constructor(
    readonly goal: Snapshot,
    readonly edits: Edit[],
    readonly links: Link[],
    readonly units: Unit[],
    /** Undefined where files stay whole. */
    readonly hunks: Hunks | undefined,
  ) {
    const places = units.flatMap((unit) => unit.paths.map((path) => ({ path, unit })));
    this.unitsByPath = groupBy(places, ({ path }) => path);
    this.unitsByEdit = new Map(units.flatMap((unit) => unit.edits.map((edit) => [edit, unit] as const)));
    this.linksByLater = groupBy(links, ({ later }) => later);
    this.linksByEarlier = groupBy(links, ({ earlier }) => earlier);
  }

  /** With `cutter`, each hunk is an edit of its own. */
  static async of(
    graph: Graph,
    blobs: BlobSource,
    base: Snapshot,
    goal: Snapshot,
    cutter?: HunkSource,
  ): Promise<Changes> {
    const before = await graph.moveTo(base);
    const after = await graph.view(goal);
    const files = await withPackageNames(await readEdits(before, after, blobs), after, blobs);
    // A manifest goes with its lockfile, which cannot be cut.
    const cuttable = files.filter(({ kind }) => kind !== 'manifest' && kind !== 'lockfile').map(({ path }) => path);
    const hunks = cutter && (await Hunks.between(cutter, before, after, cuttable));
    const edits = hunks ? files.flatMap((edit) => cutEdit(edit, hunks.of(edit.path))) : files;
    const importUses = findImportUses(edits);
    const links = findLinks(edits, importUses, before, after);
    return new Changes(goal, edits, links, findUnits(edits, links, importUses, after.languages.kinds), hunks);
  }

  unitsOf(paths: Iterable<string>): Unit[] {
    return unique([...paths].flatMap((path) => this.unitsByPath.get(path) ?? []).map(({ unit }) => unit));
  }

  unitOf(edit: Edit): Unit | undefined {
    return this.unitsByEdit.get(edit);
  }

  /** `start` with these units. `done` are the units that it has already. */
  applied(start: Snapshot, units: readonly Unit[], done: ReadonlySet<Unit>): Snapshot {
    if (!this.hunks) return start.taking(this.goal, filesOf(units));
    const paths = new Set(filesOf(units));
    const earlier = this.unitsOf(paths).filter((unit) => done.has(unit));
    const taken = hunksOf([...earlier, ...units]).filter(({ path }) => paths.has(path));
    return this.hunks.snapshotWith(taken, start);
  }

  /** Whether any other unit belongs after these. */
  isLeanedOn(units: readonly Unit[]): boolean {
    const own = new Set(units.flatMap(({ edits }) => edits));
    return [...own].some((edit) => this.linksByEarlier.get(edit)?.some(({ later }) => !own.has(later)));
  }

  /** The units that should come before these. A soft need is a mere change of something that they use. */
  neededBy(units: readonly Unit[], strength: 'hard' | 'soft'): Unit[] {
    const links = this.linksFrom(units).filter(({ kind }) => (kind === 'changed') === (strength === 'soft'));
    return unique(links.flatMap(({ earlier }) => this.unitOf(earlier) ?? []));
  }

  /** The links to what should come before these units, or with them. */
  linksFrom(units: readonly Unit[]): Link[] {
    return units.flatMap(({ edits }) => edits).flatMap((edit) => this.linksByLater.get(edit) ?? []);
  }
}

export function hunksOf(units: readonly Unit[]): Hunk[] {
  return units.flatMap(({ edits }) => edits).flatMap(({ hunk }) => hunk ?? []);
}
