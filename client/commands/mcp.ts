import { defineCommand } from '../command.ts';
import { Context, type CommonOptions } from '../context.ts';

export const command = defineCommand(
  'mcp',
  'serve check, why, next, plan and audit to a coding agent, over stdio',
  'intact mcp --dir /path/to/repository',
)
  .option('--allow-commit', 'also offer the tools that commit and mend')
  .action(async (options: CommonOptions & { allowCommit?: boolean }) => {
    const { serve } = await import('../mcp/server.ts');
    await serve(await Context.open(options), { allowCommit: options.allowCommit ?? false, daemon: options.daemon });
  });
