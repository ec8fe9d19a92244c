import { Command, Option } from 'commander';
import { SCORE_FILE } from '../../common/reports/harness.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions, type Context } from '../context.ts';
import { renderAudit } from '../harness/render-audit.ts';
import { renderDrift } from '../harness/render-drift.ts';
import { renderScaffold, scaffold } from '../harness/scaffold.ts';
import { writeScore } from '../harness/score.ts';
import { TARGETS, type Target } from '../harness/templates.ts';
import { EXIT, print, printJson, wantsColor } from '../output.ts';

interface Options extends CommonOptions {
  json?: boolean;
  verbose?: boolean;
}

/** The daemon answers one question at a time, and no commit should wait for an audit. */
function inProcess(options: Options, work: (context: Context) => Promise<void> | void): Promise<void> {
  return withContext({ ...options, daemon: false }, async (context) => work(context));
}

const audit = defineCommand('audit', 'check the instruction files, and grade each area', 'intact harness audit --write')
  .option('--write', `keep the grades in ${SCORE_FILE}`)
  .option('--strict', 'exit with 1 on warnings too')
  .option('-v, --verbose', 'list every finding')
  .option('--json', 'print the report as JSON')
  .action((options: Options & { write?: boolean; strict?: boolean }) =>
    inProcess(options, async (context) => {
      const report = await context.ask('harness-audit');
      if (options.write) writeScore(context.location.root, report);
      if (options.json) printJson(report);
      else
        print(
          ...renderAudit(report, { ...options, color: wantsColor() }),
          ...(options.write ? ['', `The grades are in ${SCORE_FILE}.`] : []),
        );
      if (report.findings.some(({ severity }) => options.strict || severity === 'error'))
        process.exitCode = EXIT.blocked;
    }),
  );

const init = defineCommand(
  'init',
  'write a commit skill and three agents, overwriting nothing',
  'intact harness init --target github-copilot',
)
  .addOption(new Option('--target <runtime>', 'where the agents run').choices(TARGETS).default('vscode'))
  .option('--json', 'print what was written as JSON')
  .action((options: Options & { target: Target }) =>
    inProcess(options, ({ location }) => {
      const result = scaffold(location.root, options.target);
      if (options.json) printJson(result);
      else print(...renderScaffold(result));
    }),
  );

const drift = defineCommand(
  'drift',
  'show how code changed between two commits, and where docs did not follow',
  'intact harness drift v1.0..HEAD',
)
  .argument('<range>', 'A..B, or A for A..HEAD')
  .option('-v, --verbose', 'list everything')
  .option('--json', 'print the report as JSON')
  .action((range: string, options: Options) =>
    inProcess(options, async (context) => {
      const report = await context.ask('harness-drift', { range });
      if (options.json) printJson(report);
      else print(...renderDrift(report, { ...options, color: wantsColor() }));
    }),
  );

export const command = new Command('harness')
  .description("keep coding agents' instructions true")
  .addCommand(audit)
  .addCommand(init)
  .addCommand(drift)
  // The options that all commands share may stand before the subcommand too.
  .option('--dir <path>', 'work on the repository that holds this folder')
  .option('--no-daemon', 'do the work in this process')
  .hook('preSubcommand', (harness, subcommand) => {
    subcommand.setOptionValue('dir', harness.getOptionValue('dir'));
  })
  .addHelpText('after', '\nExample:\n  intact harness audit');
