import { groupBy, unique } from '../../common/collections.ts';
import { formatLabel, listOf } from '../../common/messages/format.ts';
import { explainFinding } from '../../common/reports/check.ts';
import type { Changes } from './changes.ts';
import type { Labels } from './labels.ts';
import { explainLink } from './links.ts';
import type { Step } from './series.ts';
import type { Evidence } from './topics/evidence.ts';
import { explainTopic } from './topics/explain.ts';
import { filesOf, type Unit } from './units.ts';

const SHOWN = 2;

interface Wish {
  /** The commits that would have been made if everything built. */
  groups: readonly Unit[][];
  evidence: Evidence;
}

/** Why each step's files go together, and why the step stands where it does. */
export function explainSteps(
  steps: Step[],
  changes: Changes,
  labels: Labels,
  { groups, evidence }: Wish,
): { reason: string; forced: boolean }[] {
  const numbers = new Map(steps.flatMap(({ units }, at) => units.map((unit) => [unit, at + 1] as const)));
  const numberOf = (unit: Unit | undefined): number => (unit && numbers.get(unit)) ?? Infinity;
  const groupOf = new Map(groups.flatMap((units) => units.map((unit) => [unit, units] as const)));
  return steps.map(({ units, causes, waitedFor }, at) => {
    const links = changes.linksFrom(units);
    const wishes = [...groupBy(units, (unit) => groupOf.get(unit)).values()];
    const forced = wishes.length > 1;
    const bonds = [
      ...units.flatMap(({ ties }) => ties),
      ...links
        .filter(({ later, earlier }) => later.path !== earlier.path && numberOf(changes.unitOf(earlier)) === at + 1)
        .map(explainLink),
    ];
    const facts =
      bonds.length > 0
        ? unique(bonds)
        : explainTopic(
            units.flatMap(({ edits }) => edits),
            evidence,
          );
    const sentences: string[] = [];
    if (forced) {
      const names = unique(wishes.map((own) => formatLabel(labels.of(own))));
      const cause = causes[0] ? `: ${explainFinding(causes[0])}` : '';
      sentences.push(
        `Building wins: ${names.length > 1 ? listOf(names, 4) : 'these changes'} would break apart${cause}`,
      );
    } else if (facts.length > 0) sentences.push(`Together: ${some(facts)}`);
    else if (filesOf(units).length > 1) sentences.push('Together: they are alike in kind and place');

    const earlier = new Map<number, string>();
    for (const link of links) earlier.set(numberOf(changes.unitOf(link.earlier)), explainLink(link));
    for (const finding of waitedFor)
      for (const unit of changes.unitsOf(finding.needs))
        earlier.set(numberOf(unit), `otherwise ${explainFinding(finding)}`);
    const latest = [...earlier].filter(([number]) => number <= at).toSorted(([a], [b]) => b - a);
    sentences.push(...latest.slice(0, SHOWN).map(([number, why]) => `After commit ${number}: ${why}`));
    if (sentences.length === 0) sentences.push('It builds by itself');
    return { reason: sentences.map((sentence) => `${sentence}.`).join(' '), forced };
  });
}

function some(facts: string[]): string {
  const hidden = facts.length - SHOWN;
  return [...facts.slice(0, SHOWN), ...(hidden > 0 ? [`and ${hidden} more`] : [])].join('; ');
}
