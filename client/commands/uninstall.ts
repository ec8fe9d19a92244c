import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { print, printJson } from '../output.ts';

export const command = defineCommand('uninstall', 'remove the hooks that init installed', 'intact uninstall')
  .option('--json', 'print what was done as JSON')
  .action((options: CommonOptions & { json?: boolean }) =>
    withContext(options, async ({ location }) => {
      const { describeChange, findSetup, reportedChanges, uninstallHooks } = await import('../../hooks/index.ts');
      const changes = reportedChanges(location.root, await uninstallHooks(await findSetup(location)));
      if (options.json) printJson({ schema: 1, changes });
      else print(...(changes.length > 0 ? changes.map(describeChange) : ['No hooks of intact are installed.']));
    }),
  );
