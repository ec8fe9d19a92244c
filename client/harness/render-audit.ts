import picocolors from 'picocolors';
import { groupBy } from '../../common/collections.ts';
import type { AreaGrade, HarnessReport, HarnessFinding } from '../../common/reports/harness.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import { listing, type ListingOptions } from './listing.ts';

const SHOWN_FINDINGS = 5;
const SHOWN_AREAS = 20;

export const GUIDANCE: Record<AreaGrade['guidance'], string> = {
  own: 'its own instructions',
  'repository-wide': 'repository-wide instructions only',
  none: 'no instructions',
};

export function renderAudit(report: HarnessReport, options: ListingOptions): string[] {
  const rules = groupBy(report.findings, ({ rule, severity }) => `${rule} ${severity}`);
  const blocks = [
    [headline(report, options)],
    ...Array.from(rules.values(), (findings) => ruleBlock(findings, options)),
    uncheckedBlock(report, options),
    gradeBlock(report, options),
    maturityBlock(report, options),
  ];
  return blocks.filter((lines) => lines.length > 0).flatMap((lines, at) => (at > 0 ? [''].concat(lines) : lines));
}

function headline({ artifacts, findings }: HarnessReport, { color }: ListingOptions): string {
  const colors = picocolors.createColors(color);
  const files = plural(artifacts.length, 'instruction file');
  if (findings.length === 0)
    return artifacts.length > 0 ? `${colors.green('✓')} ${files}, no findings.` : 'There are no instruction files.';
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const counts = `${files}: ${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}.`;
  return errors > 0 ? colors.red(`✗ ${counts}`) : colors.yellow(`! ${counts}`);
}

function ruleBlock(findings: HarnessFinding[], options: ListingOptions): string[] {
  const colors = picocolors.createColors(options.color);
  const [first] = findings;
  if (!first) return [];
  const severity = first.severity === 'error' ? colors.red('error') : colors.yellow('warning');
  const sharesRemedy = findings.every(({ remedy }) => remedy === first.remedy);
  return [
    `${severity} ${colors.bold(`${first.pass}/${first.rule}`)}  ${first.invariant}`,
    ...listing(findings, SHOWN_FINDINGS, options, ({ artifact, line, evidence, remedy }) => [
      `  ${colors.cyan(`${printable(artifact)}:${line}`)}  ${printable(evidence)}`,
      ...(sharesRemedy ? [] : [`    To fix: ${printable(remedy)}`]),
    ]),
    ...(sharesRemedy ? [`  To fix: ${printable(first.remedy)}`] : []),
    colors.dim(`  Rerun after ${first.rerunOn}.`),
  ];
}

function uncheckedBlock({ unchecked }: HarnessReport, options: ListingOptions): string[] {
  return [...groupBy(unchecked, ({ reason }) => reason)].flatMap(([reason, entries]) => [
    `Not checked (${reason}):`,
    ...listing(entries, 2, options, ({ file }) => `  ${printable(file)}`),
  ]);
}

function gradeBlock({ areas }: HarnessReport, options: ListingOptions): string[] {
  if (areas.length === 0) return [];
  const width = Math.max(...areas.map(({ area }) => printable(area).length));
  const worstFirst = areas.toSorted((a, b) => a.score - b.score);
  return [
    'Grades',
    ...listing(worstFirst, SHOWN_AREAS, options, ({ area, grade, score, guidance, errors, warnings }) => {
      const counts = [errors && plural(errors, 'error'), warnings && plural(warnings, 'warning')].filter(Boolean);
      return `  ${grade} ${String(score).padStart(3)}  ${printable(area).padEnd(width)}  ${[GUIDANCE[guidance], ...counts].join(', ')}`;
    }),
  ];
}

function maturityBlock(
  { maturity: { level, name, evidence, next } }: HarnessReport,
  { color }: ListingOptions,
): string[] {
  return [
    picocolors.createColors(color).bold(`Maturity: level ${level} of 5, ${name}`),
    ...evidence.map((fact) => `  ${printable(fact)}`),
    `  Next: ${printable(next)}`,
  ];
}
