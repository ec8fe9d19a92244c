import { sortedUnique } from '../../common/collections.ts';
import { IntactError } from '../../common/errors.ts';
import type { CheckReport } from '../../common/reports/check.ts';
import type { HunkFixReport } from '../../common/reports/hunk-fix.ts';
import { loadSettings } from '../../common/settings/load.ts';
import { printable } from '../../common/terminal-text.ts';
import { renderBackup } from '../backup.ts';
import { defineCommand } from '../command.ts';
import { withContext, type Context } from '../context.ts';
import { EXIT, print, printJson } from '../output.ts';
import { hunksByFile } from '../render-hunks.ts';
import { stageFix } from '../stage-fix.ts';
import { askVerdict, printVerdict, type VerdictOptions } from '../verdict.ts';

interface FixOptions extends VerdictOptions {
  dryRun?: boolean;
  hunks?: boolean;
}

export const command = defineCommand(
  'fix',
  'stage the fewest files that make the commit whole',
  'intact fix --dry-run',
  'intact fix --hunks',
)
  .option('--hunks', 'stage only the edits that are needed, and not whole files')
  .option('--no-hunks', 'stage whole files, whatever the settings say')
  .option('--dry-run', 'only say what would be staged')
  .option('--strict', 'also stage the edits that drift warnings name')
  .option('--no-types', 'ask the import graph only, and no compiler')
  .option('--json', 'print the report as JSON')
  .action((options: FixOptions) => withContext(options, (context) => fix(context, options)));

async function fix(context: Context, options: FixOptions): Promise<void> {
  const before = await askVerdict(context, options);
  const byHunks = options.hunks ?? loadSettings(context.location.root).hunks;
  const chosen = byHunks ? await chooseHunks(context, options) : await chooseFiles(context, before, options);
  const paths = sortedUnique([...chosen.whole, ...chosen.partial.map(({ path }) => path)]);
  const stages = paths.length > 0 && !options.dryRun;
  const onlyTells = paths.length > 0 && !stages;
  const backedUp = stages ? await stageFix(context, chosen) : [];
  const after = stages ? await askVerdict(context, options) : before;
  if (options.json) {
    const hunks = byHunks ? { hunks: chosen.taken, leftUnstaged: chosen.leftOut } : { cameAlong: chosen.leftOut };
    printJson({ ...after, staged: stages ? paths : [], backedUp, ...hunks });
  } else {
    print(...renderChoice(paths, chosen, before, options.dryRun), ...renderBackup(backedUp));
    if (!onlyTells) printVerdict(context, after, options);
  }
  process.exitCode = (onlyTells ? chosen.staysBroken : after.verdict === 'broken') ? EXIT.blocked : EXIT.fine;
}

async function chooseHunks(context: Context, { strict, types }: FixOptions): Promise<HunkFixReport> {
  const chosen = await context.ask('fix-hunks', { strict, types });
  if (chosen.failure === undefined) return chosen;
  throw new IntactError(
    `no hunks could be verified, so nothing was staged (${chosen.failure})`,
    'Run it again now that the compiler is warm, raise typesBudgetSeconds, or stage whole files with `intact fix --no-hunks`.',
  );
}

/** Here `leftOut` holds what a fix by hunks would have left out of these files. */
async function chooseFiles(
  context: Context,
  report: CheckReport,
  { strict, types }: FixOptions,
): Promise<HunkFixReport> {
  const { fix: whole, findings, states } = report;
  const hasEditedFile = whole.some((path) => states[path] === 'modified');
  const byHunks = hasEditedFile ? await context.ask('fix-hunks', { strict, types }) : undefined;
  return {
    whole,
    partial: [],
    taken: [],
    leftOut: byHunks?.leftOut.filter(({ file }) => whole.includes(file)) ?? [],
    staysBroken: findings.some(({ severity, needs }) => severity === 'error' && needs.length === 0),
  };
}

function renderChoice(paths: string[], chosen: HunkFixReport, { states }: CheckReport, isDryRun = false): string[] {
  const [taken, spare] = [hunksByFile(chosen.taken), hunksByFile(chosen.leftOut)];
  const verb = isDryRun ? 'Would stage' : 'Staged';
  const lines = paths.flatMap((path) => {
    const others = spare.get(path);
    if (!chosen.whole.includes(path))
      return [`${verb} part of ${path}: ${taken.get(path)}`, `  left unstaged: ${others}`];
    const state = states[path] ? ` (${states[path]})` : '';
    return [`${verb} ${path}${state}`, ...(others ? [`  with edits that the commit does not need: ${others}`] : [])];
  });
  const cameAlong = chosen.whole.some((path) => spare.has(path));
  return [...lines, ...(cameAlong ? ['`intact fix --hunks` stages only the edits that are needed.'] : [])].map(
    printable,
  );
}
