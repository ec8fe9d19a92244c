import { compareText, groupBy } from '../../common/collections.ts';
import { CODE_TYPES } from '../../common/messages/conventions.ts';
import { formatLabel } from '../../common/messages/format.ts';
import { folderOf } from '../../common/paths.ts';
import type { Changes } from './changes.ts';
import type { Classified } from './classify.ts';
import type { Edit } from './edits.ts';
import { stemOf } from './stems.ts';
import { connected, filesOf, type Unit } from './units.ts';

/** Past this many unrelated changes of one type and scope, they are taken for one sweep. */
const MAX_COMMITS_PER_LABEL = 8;
/** Which type names a commit that has to hold several. Extended types come before the last three. */
const PRECEDENCE = ['revert', 'feat', 'fix', 'perf', 'refactor', 'build', 'ci', 'test', 'style', 'docs', 'chore'];
/** Groundwork first, and what describes the result last. */
const ORDER = [
  'revert',
  'build',
  'style',
  'refactor',
  'feat',
  'fix',
  'perf',
  'test',
  'ci',
  'extended',
  'chore',
  'docs',
];

/** Puts the units into the commits that one would make if everything built, in the order one would make them. */
export class Grouping {
  constructor(
    private readonly changes: Changes,
    private readonly labels: ReadonlyMap<Edit, Classified>,
  ) {}

  /** The label of the edit that the others follow. It is a guess only if it is one for all of its kind. */
  labelOf(units: readonly Unit[]): Classified {
    const edits = units.flatMap((unit) => unit.edits);
    const inside = new Set(edits);
    const links = this.changes
      .linksFrom(units)
      .filter(({ earlier, kind }) => inside.has(earlier) && kind !== 'removed');
    const followers = groupBy(links, ({ earlier }) => earlier);
    const ranked = edits
      .flatMap((edit) => {
        const label = this.labels.get(edit);
        if (!label) return [];
        // A move that its importers follow is no fix, whatever their own lines look like.
        const isOnlyFollowing =
          label.type === 'fix' && links.some(({ later }) => later === edit) && !followers.has(edit);
        // Code that switches packages is told as the change of dependencies that it is.
        const isSwitch = edit.kind === 'manifest' && label.scope === 'deps' && followers.has(edit);
        const rank = isSwitch
          ? PRECEDENCE.indexOf('feat') + 0.5
          : isOnlyFollowing
            ? PRECEDENCE.indexOf('refactor') + 0.5
            : PRECEDENCE.indexOf(label.type);
        const weight = edit.kind === 'lockfile' ? 1 : (followers.get(edit)?.length ?? 0);
        return [{ label, rank: rank < 0 ? PRECEDENCE.indexOf('test') + 0.5 : rank, weight }];
      })
      .toSorted((a, b) => a.rank - b.rank || b.weight - a.weight);
    const lead = ranked[0]?.label ?? { type: 'chore', scope: null, guessed: true };
    return { ...lead, guessed: ranked.every(({ label }) => label.type !== lead.type || label.guessed) };
  }

  groups(): Unit[][] {
    const byLabel = groupBy(this.changes.units, (unit) => {
      const label = this.labelOf([unit]);
      return label.reverts?.id ?? formatLabel(label);
    });
    const isTest = (units: Unit[]): boolean => this.labelOf(units).type === 'test';
    const others = this.sorted(
      [...byLabel.values()].filter((units) => !isTest(units)).flatMap((units) => this.split(units)),
    );
    const code = others.filter((units) => CODE_TYPES.includes(this.labelOf(units).type));
    const tests = [...byLabel.values()].filter(isTest).flatMap((units) => [...this.byTested(units, code)]);
    const testsOf = groupBy(tests, ([tested]) => tested);
    const withTests = (units: Unit[] | undefined): Unit[][] => (testsOf.get(units) ?? []).map(([, own]) => own);
    const wished = this.sorted([...others, ...withTests(undefined)]).flatMap((units) => [units, ...withTests(units)]);
    return this.afterTheirNeeds(wished, new Map(tests.map(([tested, own]) => [own, tested])));
  }

  /** Code of one type and scope goes together as far as the symbol graph connects it. */
  private split(units: Unit[]): Unit[][] {
    const { type } = this.labelOf(units);
    if (!CODE_TYPES.includes(type) || type === 'style') return [units];
    const inside = new Set(units);
    const linked = this.changes.linksFrom(units).flatMap(({ later, earlier }): [Unit, Unit][] => {
      const [a, b] = this.changes.unitsOf([later.path, earlier.path]);
      return a && b && inside.has(b) ? [[a, b]] : [];
    });
    // Such as Button.tsx and Button.css.
    const namesakes = groupBy(units, ({ paths: [path = ''] }) => `${folderOf(path)}/${stemOf(path)}`);
    const named = [...namesakes.values()].flatMap(([first, ...rest]) =>
      first ? rest.map((unit): [Unit, Unit] => [first, unit]) : [],
    );
    const parts = connected(units, [...linked, ...named]);
    if (parts.length <= MAX_COMMITS_PER_LABEL) return parts;
    const clusters = parts.filter((part) => part.length > 1);
    if (clusters.length >= MAX_COMMITS_PER_LABEL) return [units];
    return [...clusters, parts.filter((part) => part.length === 1).flat()];
  }

  /** Tests by the group that they are named after, or else the last one whose symbols they use. */
  private byTested(tests: Unit[], code: Unit[][]): Map<Unit[] | undefined, Unit[]> {
    const scope = this.labelOf(tests).scope;
    const near = code.filter((units) => this.labelOf(units).scope === scope);
    return groupBy(tests, (test) => {
      const stems = new Set(test.paths.map(stemOf));
      const used = new Set(this.changes.linksFrom([test]).map(({ earlier }) => earlier.path));
      return (
        near.findLast((units) => filesOf(units).some((path) => stems.has(stemOf(path)))) ??
        near.findLast((units) => filesOf(units).some((path) => used.has(path))) ??
        (near.length === 1 ? near[0] : undefined)
      );
    });
  }

  private sorted(groups: Unit[][]): Unit[][] {
    const keyed = groups.map((units) => {
      const { type, scope } = this.labelOf(units);
      const place = scope === 'release' ? ORDER.length : ORDER.indexOf(ORDER.includes(type) ? type : 'extended');
      return { units, place, name: `${scope ?? ''}\0${units[0]?.paths[0]}` };
    });
    return keyed.toSorted((a, b) => a.place - b.place || compareText(a.name, b.name)).map(({ units }) => units);
  }

  /** Keeps the wished order as far as the links allow. In a cycle, a link to a mere change gives way first. */
  private afterTheirNeeds(wished: Unit[][], tested: Map<Unit[], Unit[] | undefined>): Unit[][] {
    const groupOf = new Map(wished.flatMap((units) => filesOf(units).map((path) => [path, units] as const)));
    const left = new Set(wished);
    const nodes = wished.map((units) => {
      const links = this.changes.linksFrom(units).filter(({ earlier }) => groupOf.get(earlier.path) !== units);
      const needs = (hard: boolean): (Unit[] | undefined)[] => [
        ...new Set(
          links.filter(({ kind }) => hard === (kind !== 'changed')).map(({ earlier }) => groupOf.get(earlier.path)),
        ),
      ];
      return { units, hard: needs(true), soft: [...needs(false), tested.get(units)] };
    });
    const areDone = (needs: (Unit[] | undefined)[]): boolean => needs.every((units) => !units || !left.has(units));
    const ordered: Unit[][] = [];
    for (;;) {
      const open = nodes.filter(({ units }) => left.has(units));
      const possible = open.filter(({ hard }) => areDone(hard));
      const next = possible.find(({ soft }) => areDone(soft)) ?? possible[0] ?? open[0];
      if (!next) return ordered;
      left.delete(next.units);
      ordered.push(next.units);
    }
  }
}
