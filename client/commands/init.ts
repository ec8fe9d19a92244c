import { installHooks } from '../../hooks/install.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { print } from '../output.ts';

export const command = defineCommand(
  'init',
  'install the hooks that check each commit and merge',
  'intact init',
).action((options: CommonOptions) =>
  withContext(options, async (context) => {
    // Indexing now spares the first commit the wait, and shows a bad config before any hook is written.
    await context.ask('check', { types: false });
    print(
      ...(await installHooks(context.location)),
      'Commits are checked from now on. `intact uninstall` undoes this.',
    );
  }),
);
