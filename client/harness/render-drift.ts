import picocolors from 'picocolors';
import {
  some,
  type DriftReport,
  type PackageUse,
  type ExportDrift,
  type AreaDrift,
} from '../../common/reports/harness.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import { listing, type ListingOptions } from './listing.ts';

const SHOWN = 12;

export function renderDrift(
  { from, to, files, packages, exports, areas }: DriftReport,
  options: ListingOptions,
): string[] {
  const colors = picocolors.createColors(options.color);
  const section = (title: string, rows: string[]): string[] =>
    rows.length > 0 ? ['', colors.bold(title), ...listing(rows, SHOWN, options, (row) => `  ${printable(row)}`)] : [];
  const counts = Object.entries(files).map(([how, list]) => `${list.length} ${how}`);
  const neglected = areas.filter(({ undocumented }) => undocumented);
  return [
    `Files from ${from.slice(0, 10)} to ${to.slice(0, 10)}: ${counts.join(', ')}.`,
    ...section('Files', [
      ...files.removed.map((path) => `- ${path}`),
      ...files.renamed.map((rename) => `> ${rename.from} → ${rename.to}`),
      ...files.added.map((path) => `+ ${path}`),
      ...files.modified.map((path) => `~ ${path}`),
    ]),
    ...section('Package imports', [
      ...packages.added.map((use) => packageRow('+', use)),
      ...packages.removed.map((use) => packageRow('-', use)),
    ]),
    ...section(
      'Exports',
      exports.map((entry) => exportRow(entry, options)),
    ),
    ...section('Areas', areas.filter(({ undocumented }) => !undocumented).map(areaRow)),
    ...section('Areas that changed much, with no change to their docs', neglected.map(areaRow)),
    ...(neglected.length === 0 ? ['', `${colors.green('✓')} No area changed much without its docs.`] : []),
  ];
}

function packageRow(sign: string, { name, files }: PackageUse): string {
  return `${sign} ${name}  (${some(files, 1)})`;
}

function exportRow({ file, added, removed, changed }: ExportDrift, { verbose }: ListingOptions): string {
  const names = [
    ...removed.map((name) => `-${name}`),
    ...added.map((name) => `+${name}`),
    ...changed.map((name) => `~${name}`),
  ];
  return `${file}  ${some(names, verbose ? Infinity : 5)}`;
}

function areaRow({ area, files, lines, exports, docs }: AreaDrift): string {
  const size = [plural(files, 'file'), plural(lines, 'line'), plural(exports, 'export')].join(', ');
  return `${area}  ${size}${docs.length > 0 ? `; docs: ${some(docs, 1)}` : ''}`;
}
