import { Option } from 'commander';
import { IntactError } from '../../common/errors.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import type { MendOptions } from '../mend/run.ts';

export const command = defineCommand(
  'mend',
  'repair unpushed commits by moving into each the edits that it needs',
  'intact mend',
  'intact mend main..HEAD --dry-run',
  'intact mend --undo',
)
  .argument('[range...]', 'commits as for git log, ending at HEAD (default: what no remote has)')
  .option('-y, --yes', 'mend without asking')
  .option('--dry-run', 'only say what would move where')
  .option('--no-types', 'ask the import graph only, and no compiler')
  .addOption(new Option('--undo', 'put the branch and the index back as before the last mend').conflicts('dryRun'))
  .option('--json', 'print the report as JSON')
  .action((revisions: string[], options: CommonOptions & MendOptions & { undo?: boolean }) =>
    withContext(options, async (context) => {
      if (options.undo && revisions.length > 0)
        throw new IntactError('--undo takes no range', 'It takes back the whole of the last mend.');
      const { runMend, runUndo } = await import('../mend/run.ts');
      if (options.undo) await runUndo(context, options);
      else process.exitCode = await runMend(context, revisions, options);
    }),
  );
