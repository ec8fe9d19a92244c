import { compareText, groupBy, remember, unique } from '../../common/collections.ts';
import { CODE_TYPES } from '../../common/messages/conventions.ts';
import { formatLabel } from '../../common/messages/format.ts';
import type { Changes } from './changes.ts';
import type { Classified } from './classify.ts';
import type { Edit } from './edits.ts';
import { isOpen, isRelease, type Labels } from './labels.ts';
import { testTitles } from './messages/wording.ts';
import { isChangeset } from './notes.ts';
import { afterTheirNeeds } from './order.ts';
import { headLines } from './pieces.ts';
import { filesOf, type Unit } from './units.ts';

/** Past this many unrelated changes of one type and scope, they are taken for one sweep. */
const MAX_COMMITS_PER_LABEL = 8;
/** Groundwork first, and what describes the result last. */
const ORDER = 'revert build style refactor feat fix perf test ci extended chore docs'.split(' ');

/** Turns topics into the commits that one would make if everything built, in the order one would make them. */
export class Grouping {
  /** A group is gathered and sorted by its label, and finding that reads all of its code. */
  private readonly known = new Map<readonly Unit[], Classified>();

  constructor(
    private readonly changes: Changes,
    private readonly labels: Labels,
  ) {}

  groups(topics: readonly Unit[][], by: 'type' | 'topic'): Unit[][] {
    const ordered = this.inOrder(this.sorted(this.gathered(topics)));
    return by === 'topic' ? ordered : this.inOrder(ordered.flatMap((topic) => this.sorted(this.byType(topic))));
  }

  /** Small matters share a commit: those without code that have one label, and many one-file changes of one label. */
  private gathered(topics: readonly Unit[][]): Unit[][] {
    const byLabel = groupBy(topics, (units) => {
      const label = this.labelOf(units);
      return label.reverts?.id ?? formatLabel(label);
    });
    return [...byLabel.values()].flatMap((alike) => {
      const { type } = this.labelOf(alike[0] ?? []);
      if (!CODE_TYPES.includes(type) || type === 'style') return [alike.flat()];
      if (alike.length <= MAX_COMMITS_PER_LABEL) return alike;
      const large = alike.filter((units) => filesOf(units).length > 1);
      if (large.length >= MAX_COMMITS_PER_LABEL) return [alike.flat()];
      return [...large, alike.filter((units) => !large.includes(units)).flat()];
    });
  }

  /** Tests that had to change stay with the code, or else its commit would hold the old expectations. */
  private byType(topic: Unit[]): Unit[][] {
    const keyOf = (unit: Unit): string => {
      const label = this.labels.ofEdit(this.labels.leadOf([unit]));
      if (isOpen(label)) return 'code';
      return CODE_TYPES.includes(label.type) || /^(test|docs)$/.test(label.type) ? label.type : formatLabel(label);
    };
    const parts = groupBy(topic, keyOf);
    const [code, tests = []] = [parts.get('code') ?? parts.get('refactor'), parts.get('test')];
    if (!code) return [...parts.values()];
    const paths = new Set(filesOf(code));
    const staysWithCode = new Set([
      ...(tests.some(({ edits }) => edits.some(isAdapted)) ? tests : []),
      // So do a comment in the same file, and the changeset, which a release looks for in the commit of its change.
      ...(parts.get('docs') ?? []).filter(
        (unit) => unit.paths.some((path) => paths.has(path)) || unit.edits.some(isChangeset),
      ),
    ]);
    return [...parts.values()]
      .map((units) => (units === code ? [...code, ...staysWithCode] : units.filter((unit) => !staysWithCode.has(unit))))
      .filter((units) => units.length > 0);
  }

  private sorted(groups: Unit[][]): Unit[][] {
    const keyed = groups.map((units) => {
      const label = this.labelOf(units);
      const { type, scope } = label;
      const place = isRelease(label) ? ORDER.length : ORDER.indexOf(ORDER.includes(type) ? type : 'extended');
      return { units, place, name: `${scope ?? ''}\0${units[0]?.paths[0]}` };
    });
    return keyed.toSorted((a, b) => a.place - b.place || compareText(a.name, b.name)).map(({ units }) => units);
  }

  private labelOf(units: readonly Unit[]): Classified {
    return remember(this.known, units, () => this.labels.of(units));
  }

  private inOrder(wished: Unit[][]): Unit[][] {
    const groupOf = new Map(wished.flatMap((units) => units.map((unit) => [unit, units] as const)));
    const needs = (units: Unit[], strength: 'hard' | 'soft'): Unit[][] =>
      unique(this.changes.neededBy(units, strength).map((unit) => groupOf.get(unit) ?? units));
    return afterTheirNeeds(wished, (units) => ({ hard: needs(units, 'hard'), soft: needs(units, 'soft') }));
  }
}

/** Whether an edit changes what an existing test or snapshot expects, as opposed to adding new ones. */
function isAdapted({ status, before, after, symbols }: Edit): boolean {
  if (status === 'added') return false;
  const belowImports = (version: Edit['before']): number =>
    version.ownLines.length - (version.declarations.length > 0 ? headLines(version).length : 0);
  if (status !== 'changed' || belowImports(before) > 0) return true;
  const addsCases =
    testTitles(after.ownLines).length > 0 ||
    symbols.added.length > 0 ||
    after.ownLines.some(({ text }) => text.startsWith('exports['));
  return !addsCases && belowImports(after) > 0;
}
