import { z } from 'zod';
import type { Serial } from '../../common/serial.ts';
import { runCommand } from './run-command.ts';
import { findings } from './schemas.ts';
import type { Tool } from './tools.ts';

const input = z.strictObject({
  range: z.string().min(1).optional().describe('Such as main..HEAD. By default the commits that no remote has.'),
  dryRun: z.boolean().default(false).describe('Only say what would move where.'),
  undo: z.boolean().default(false).describe('Take back the last mend instead.'),
});

const move = z.looseObject({
  file: z.string(),
  symbols: z.array(z.string()),
  from: z.array(z.string()).describe('Ids of commits, "index" or "worktree".'),
});

const result = z.looseObject({
  schema: z.literal(1),
  status: z.enum(['unchanged', 'planned', 'done', 'undone']),
  head: z.string().nullable(),
  commits: z
    .array(
      z.looseObject({
        commit: z.string(),
        subject: z.string(),
        result: z.enum(['kept', 'mended', 'rewritten', 'dropped', 'broken']),
        errors: findings,
        moves: z.array(move),
      }),
    )
    .optional()
    .describe('Oldest first. One that is "broken" could not be mended, and its code must be edited.'),
});

/** `common` are the flags of every command that the server runs. */
export function mendTool(common: readonly string[], serial: Serial): Tool<typeof input> {
  return {
    name: 'mend',
    description:
      'Repairs unpushed commits that do not build, by moving into each the edits that it needs from later commits or uncommitted work. It rewrites the branch and leaves the working tree alone.',
    inputSchema: input,
    outputSchema: result,
    annotations: { readOnlyHint: false, destructiveHint: true, idempotentHint: false, openWorldHint: false },
    run: ({ range, dryRun, undo }, signal) =>
      serial.run(async () => {
        const flags = [dryRun ? '--dry-run' : '--yes', ...(undo ? ['--undo'] : [])];
        return (await runCommand(['mend', ...common, ...flags, '--', ...(range ? [range] : [])], { signal })).report;
      }),
  };
}
