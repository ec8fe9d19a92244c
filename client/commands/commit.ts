import { Option } from 'commander';
import { plural } from '../../common/text.ts';
import { renderBackup } from '../backup.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions, type Context } from '../context.ts';
import { AGENT_NAMES } from '../messages/agents.ts';
import { print, printJson } from '../output.ts';
import type { SeriesOptions } from '../series/commit-series.ts';
import { withPlanOptions } from '../series/plan-options.ts';

export const command = withPlanOptions(
  defineCommand(
    'commit',
    'commit all changes as a series in which each commit builds',
    'intact commit',
    'intact commit --yes --plan plan.json',
  ),
)
  .option('-y, --yes', 'make every commit without asking')
  .addOption(
    new Option('--plan <file>', 'run an edited `intact plan --json`, after verifying it again').conflicts([
      'by',
      'hunks',
    ]),
  )
  .option('--agent <name>', `have an agent write each first line: ${AGENT_NAMES.join(', ')}`)
  .option('--prompt-file <path>', "the agent's instructions, in place of the built-in ones")
  .addOption(
    new Option('--abort', 'return to the HEAD and index that an unfinished run started from').conflicts([
      'plan',
      'agent',
      'promptFile',
    ]),
  )
  .option('--json', 'print the summary as JSON')
  .action((options: CommonOptions & SeriesOptions & { abort?: boolean }) =>
    withContext(options, async (context) => {
      if (options.abort) return abort(context, options);
      const { commitSeries } = await import('../series/commit-series.ts');
      process.exitCode = await commitSeries(context, options);
    }),
  );

async function abort({ location }: Context, { json }: SeriesOptions): Promise<void> {
  const { abortRun } = await import('../series/abort.ts');
  const result = await abortRun(location);
  if (json) return printJson(result);
  const { undone, head, backedUp } = result;
  print(
    `Undid ${plural(undone.length, 'commit')}. HEAD${head ? ` (${head.slice(0, 8)})` : ''} and the index are as they were.`,
    ...renderBackup(backedUp),
  );
}
