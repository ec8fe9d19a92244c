import picocolors from 'picocolors';
import { sortedUnique } from '../../common/collections.ts';
import { brokenCommits, type AuditedCommit, type AuditReport } from '../../common/reports/audit.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';

export interface TextOptions {
  color: boolean;
  /** Show every finding, warnings in whole commits, and all that was not checked. */
  verbose?: boolean;
  /** The command that mends the series, where it may be rewritten. */
  mendCommand?: string;
}

type Colors = ReturnType<typeof picocolors.createColors>;

const SHOWN_FINDINGS = 5;
const SHOWN_NEEDS = 4;

export function shortId(commit: string): string {
  return commit.slice(0, 9);
}

export function renderText(report: AuditReport, options: TextOptions): string[] {
  const colors = picocolors.createColors(options.color);
  const subjects = new Map(report.commits.map(({ commit, subject }) => [commit, subject]));
  const isShown = ({ verdict, findings, unchecked }: AuditedCommit): boolean =>
    verdict === 'broken' || (options.verbose === true && findings.length + unchecked.length > 0);
  const blocks = report.commits
    .filter(isShown)
    .toReversed()
    .flatMap((commit) => [...details(commit, options, colors), ...healing(commit, subjects, colors), '']);
  return [...blocks, ...summary(report, options, colors)];
}

function details(entry: AuditedCommit, { verbose }: TextOptions, colors: Colors): string[] {
  const { commit, subject, author, date, verdict, findings, unchecked } = entry;
  const mark = verdict === 'broken' ? colors.red('✗') : colors.yellow('!');
  const shown = verbose || findings.length <= SHOWN_FINDINGS + 1 ? findings : findings.slice(0, SHOWN_FINDINGS);
  return [
    `${mark} ${colors.yellow(shortId(commit))} ${colors.bold(printable(subject))} ${colors.dim(`(${printable(author)}, ${date.slice(0, 10)})`)}`,
    ...shown.map(
      ({ severity, file, line, message }) =>
        `    ${colors.cyan(`${printable(file)}:${line}`)}  ${severity === 'warning' ? 'warning: ' : ''}${printable(message)}`,
    ),
    ...(shown.length < findings.length ? [`    … and ${findings.length - shown.length} more (-v shows all)`] : []),
    ...(verbose
      ? unchecked.map(({ file, reason }) => colors.dim(printable(`    not checked in ${file}: ${reason}`)))
      : []),
  ];
}

function healing(entry: AuditedCommit, subjects: Map<string, string>, colors: Colors): string[] {
  const { healedBy, stretch, findings } = entry;
  if (stretch === undefined) return [];
  const extent = colors.dim(`(broken for ${plural(stretch, 'commit')})`);
  const commands = sortedUnique(findings.flatMap(({ run }) => run ?? []));
  if (!healedBy)
    return [`  not healed in this range ${extent}`, ...commands.map((run) => `  to fix: ${printable(run)}`)];
  const needs = sortedUnique(findings.flatMap((finding) => finding.needs));
  const more = needs.length > SHOWN_NEEDS ? ` and ${needs.length - SHOWN_NEEDS} more` : '';
  return [
    ...(needs.length > 0 ? [`  needed ${printable(needs.slice(0, SHOWN_NEEDS).join(', '))}${more}`] : []),
    `  healed by ${[colors.yellow(shortId(healedBy)), printable(subjects.get(healedBy) ?? ''), extent].filter(Boolean).join(' ')}`,
  ];
}

export function headlineOf(report: AuditReport): string {
  const { examined, shard } = report;
  const broken = brokenCommits(report).length;
  const range = printable(report.range) + (shard ? `, shard ${shard.index}/${shard.count}` : '');
  if (broken > 0) return `${broken} of ${plural(examined, 'commit')} broke the build (${range}).`;
  return examined > 0 ? `No break in ${plural(examined, 'commit')} (${range}).` : `No commit to audit (${range}).`;
}

function summary(report: AuditReport, { verbose, mendCommand }: TextOptions, colors: Colors): string[] {
  const { examined, commits, notes } = report;
  const words = headlineOf(report);
  const headline =
    brokenCommits(report).length > 0
      ? colors.red(`✗ ${words}`)
      : examined > 0
        ? `${colors.green('✓')} ${words}`
        : words;
  const unsure = commits.filter(
    ({ verdict, findings, unchecked }) => unchecked.length > 0 || (verdict !== 'broken' && findings.length > 0),
  ).length;
  return [
    headline,
    ...notes.map((note) => `  ${colors.yellow(printable(note))}`),
    ...(unsure > 0 && !verbose
      ? [colors.dim(`  Warnings or unchecked parts in ${plural(unsure, 'commit')} (-v shows them).`)]
      : []),
    ...(mendCommand ? [`  To mend the series:  ${colors.bold(mendCommand)}`] : []),
  ];
}
