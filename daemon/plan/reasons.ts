import { unique } from '../../common/collections.ts';
import { formatLabel, listOf } from '../../common/messages/format.ts';
import { explainFinding } from '../../common/reports/check.ts';
import type { Changes } from './changes.ts';
import type { Grouping } from './groups.ts';
import { explainLink } from './links.ts';
import type { Step } from './series.ts';
import { filesOf } from './units.ts';

const SHOWN = 2;

/** Why each step's files go together, and why the step stands where it does. */
export function explainSteps(
  steps: Step[],
  changes: Changes,
  grouping: Grouping,
): { reason: string; forced: boolean }[] {
  const numbers = new Map(steps.flatMap(({ units }, at) => filesOf(units).map((path) => [path, at + 1] as const)));
  return steps.map(({ units, causes, waitedFor }, at) => {
    const numberOf = (path: string): number => numbers.get(path) ?? Infinity;
    const links = changes.linksFrom(units);
    const labels = unique(units.map((unit) => formatLabel(grouping.labelOf([unit]))));
    const forced = labels.length > 1;
    const bonds = [
      ...units.flatMap(({ ties }) => ties),
      ...links.filter(({ earlier }) => numberOf(earlier.path) === at + 1).map(explainLink),
    ];
    const sentences: string[] = [];
    if (forced) {
      const cause = causes[0] ? `: ${explainFinding(causes[0])}` : '';
      sentences.push(`Building wins: ${listOf(labels, 4)} would break apart${cause}`);
    } else if (bonds.length > 0) sentences.push(`Together: ${some(unique(bonds))}`);
    else if (units.length > 1) sentences.push(`Together: all are ${labels.join('')}`);

    const earlier = new Map<number, string>();
    for (const link of links) earlier.set(numberOf(link.earlier.path), explainLink(link));
    for (const finding of waitedFor)
      for (const path of finding.needs) earlier.set(numberOf(path), `otherwise ${explainFinding(finding)}`);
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
