// The check report as text. The daemon renders it too, because the hook's client is too small to do that.
import picocolors from 'picocolors';
import { abridged, groupBy, sortedUnique } from '../collections.ts';
import { listOf } from '../messages/format.ts';
import { printable, stageCommand } from '../terminal-text.ts';
import { plural } from '../text.ts';
import type { CheckReport, Finding, Rule } from './check.ts';
import { overrulingSetting } from './overrule.ts';

export interface RenderOptions {
  color: boolean;
  /** Show every finding and every unchecked file. */
  verbose?: boolean;
  /** The reader's shell is not at the root, where the paths start. */
  inSubfolder?: boolean;
}

type Colors = ReturnType<typeof picocolors.createColors>;

/** Rules whose errors stop no build. */
const ABOUT_POLICY: Rule[] = [
  'boundary',
  'broken-reference',
  'broken-link',
  'mentioned-file',
  'installed-packages',
  'drift',
];
const SHOWN_FINDINGS = 5;
const SHOWN_GROUPS = 10;
const SHOWN_UNCHECKED = 3;
const LONGEST_COMMAND = 200;

export function renderCheck(report: CheckReport, options: RenderOptions): string {
  const colors = picocolors.createColors(options.color);
  const body = [
    ...findingBlocks(report, options, colors),
    ...reasonBlocks(report, colors),
    [...cure(report, options, colors), ...cureByHunks(report, colors)],
    commandsToRun(report, options, colors),
    overruling(report, colors),
    unchecked(report, options, colors),
  ];
  const blocks = body.filter((lines) => lines.length > 0);
  return `${[[headline(report, colors)], ...blocks].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function headline({ verdict, findings, counts, ...report }: CheckReport, colors: Colors): string {
  if (verdict === 'empty') return 'Nothing is staged.';
  if (findings.some(({ rule }) => rule === 'conflict')) return colors.red('✗ The index has unresolved conflicts.');
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.some(({ rule }) => !ABOUT_POLICY.includes(rule)))
    return colors.red('✗ This commit would not build on its own.');
  if (errors.length > 0)
    return colors.red(
      `✗ This commit breaks the repository's rules (${sortedUnique(errors.map(({ rule }) => rule)).join(', ')}).`,
    );
  const warnings = plural(findings.length, 'warning');
  if (verdict === 'broken') return colors.red(`✗ This commit has ${warnings}, and --strict blocks on warnings.`);
  if (findings.length > 0) return colors.yellow(`! This commit may go ahead, but has ${warnings}.`);
  const staged = `${plural(counts.staged, 'file')} staged`;
  const { unchecked: skipped, limits = [] } = report;
  if (skipped.length + limits.length === 0) return `${colors.green('✓')} This commit stands on its own (${staged}).`;
  const files = new Set([...skipped, ...limits].map(({ file }) => file)).size;
  return `${colors.green('✓')} No problem found (${staged}), but ${plural(files, 'file')} could not be checked in full.`;
}

function findingBlocks(report: CheckReport, options: RenderOptions, colors: Colors): string[][] {
  const groups = groupBy(report.findings, (finding) => titleOf(finding, report, colors));
  const blocks = Array.from(groups, ([title, findings]) => {
    const lines = findings.map(
      ({ file, line, message }) => `    ${colors.cyan(`${printable(file)}:${line}`)}  ${printable(message)}`,
    );
    return [
      `  ${title}`,
      ...shortened(lines, SHOWN_FINDINGS, options, (count) => `    … and ${count} more (-v shows all)`),
    ];
  });
  return shortened(blocks, SHOWN_GROUPS, options, (count) => [`  … and ${plural(count, 'more group')} (-v shows all)`]);
}

/** The files of the fix that only its other files need. */
function reasonBlocks({ reasons = {}, states }: CheckReport, colors: Colors): string[][] {
  return Object.entries(reasons).map(([path, reason]) => [
    `  ${colors.bold(printable(path))} (${states[path] ?? 'modified'}), which the rest of the fix needs`,
    `    ${printable(reason)}`,
  ]);
}

function titleOf({ severity, rule, needs, run, withheld }: Finding, report: CheckReport, colors: Colors): string {
  const paths = needs
    .map((path) => `${colors.bold(printable(path))} (${report.states[path] ?? 'modified'})`)
    .join(', ');
  if (withheld)
    return `${colors.bold(printable(listOf(withheld, 2)))} may hold a secret: stage it yourself only if it does not`;
  if (severity === 'warning') return `${colors.yellow('warning')} ${paths || rule}`;
  if (rule === 'conflict') return 'Resolve these, then stage them';
  if (!paths && run) return 'No staging cures this: it needs the command below';
  return paths || 'No staging cures this: edit the code, then stage it';
}

function cure(report: CheckReport, options: RenderOptions, colors: Colors): string[] {
  const commandFor = (paths: string[]): string | undefined => {
    const command = stageCommand(options.inSubfolder ? [] : paths);
    return options.inSubfolder || !command || command.length > LONGEST_COMMAND ? undefined : colors.bold(command);
  };
  const fixCommand = colors.bold(
    report.findings.some(({ severity }) => severity === 'error') ? 'intact fix' : 'intact fix --strict',
  );
  const paths = report.fix.length > 0 ? report.fix : sortedUnique(report.findings.flatMap(({ needs }) => needs));
  if (paths.length === 0) return [];
  if (report.fix.length === 0 && report.verdict === 'broken') {
    const isBlockedByCure = report.findings.some(({ severity, needs }) => severity === 'error' && needs.length > 0);
    return isBlockedByCure
      ? ['  Staging what is named above would bring errors of its own. Mend those, then run `intact fix`.']
      : [];
  }
  const isAboutDrift = report.verdict !== 'broken' && report.findings.some(({ rule }) => rule === 'drift');
  const label = isAboutDrift ? 'To commit what you tested' : 'To fix';
  const command = commandFor(paths);
  return [`  ${label}:  ${command ? `${command}    or:  ` : ''}${fixCommand}`];
}

function cureByHunks({ spareEdits = [] }: CheckReport, colors: Colors): string[] {
  if (spareEdits.length === 0) return [];
  const files = `${printable(listOf(spareEdits, 2))} ${spareEdits.length === 1 ? 'has' : 'have'}`;
  return [`  ${files} other edits too. To stage only what is needed:  ${colors.bold('intact fix --hunks')}`];
}

/** For the findings that no staging cures, and a command does. */
function commandsToRun({ findings }: CheckReport, { inSubfolder }: RenderOptions, colors: Colors): string[] {
  const commands = sortedUnique(findings.flatMap(({ needs, run }) => (needs.length === 0 && run) || []));
  const where = inSubfolder ? "at the repository's root, " : '';
  return commands.map((run) => `  To fix:  ${colors.bold(printable(run))}    (${where}then stage what it changes)`);
}

/** We can be wrong, and a block that no staging cures must not be a dead end. */
function overruling({ findings }: CheckReport, colors: Colors): string[] {
  const setting = overrulingSetting(findings);
  if (setting === undefined) return [];
  return [
    `  If this is a false alarm, overrule it once:  ${colors.bold('git commit --no-verify')}`,
    `  or for good, in .intact.json:  ${colors.bold(printable(setting))}`,
  ];
}

function unchecked(report: CheckReport, options: RenderOptions, colors: Colors): string[] {
  // Limits hold for every commit, so they are only shown to explain a tick.
  const showsLimits = options.verbose === true || report.findings.length === 0;
  const named = new Set(report.unchecked.map(({ file }) => file));
  // A file that is named already needs no second line, unless all is asked for.
  const limits = ((showsLimits && report.limits) || []).filter(({ file }) => options.verbose || !named.has(file));
  const lines = Array.from(
    groupBy([...report.unchecked, ...limits], ({ reason }) => reason),
    ([reason, entries]) => {
      const files = shortened(
        entries.map(({ file }) => printable(file)),
        1,
        options,
        (count) => `${count} more`,
      );
      return `not checked in ${files.join(files.length === 2 ? ' and ' : ', ')}: ${printable(reason)}`;
    },
  );
  const more = (count: number): string => `… and ${count} more (\`intact -v\` shows all)`;
  return shortened(lines, SHOWN_UNCHECKED, options, more).map((line) => `  ${colors.dim(line)}`);
}

function shortened<T>(items: T[], limit: number, { verbose }: RenderOptions, rest: (count: number) => T): T[] {
  return verbose ? items : abridged(items, limit, rest);
}
