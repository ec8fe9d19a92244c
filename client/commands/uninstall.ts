import { uninstallHooks } from '../../hooks/install.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { print } from '../output.ts';

export const command = defineCommand('uninstall', 'remove the hooks that init installed', 'intact uninstall').action(
  (options: CommonOptions) =>
    withContext(options, async ({ location }) => {
      const done = await uninstallHooks(location);
      print(...(done.length > 0 ? done : ['No hooks of intact are installed.']));
    }),
);
