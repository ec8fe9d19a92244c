import { messageOf } from '../../daemon/errors.ts';
import { hookAnswerOf } from '../../daemon/report/hook-answer.ts';
import type { CheckReport } from '../../daemon/report/report.ts';
import { printable } from '../../daemon/report/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { wantsColor } from '../output.ts';

/** No crash of Node exits with this, so the hook script can tell a verdict from a failure. */
const BLOCK = 65;

export const hidden = true;

export const command = defineCommand(
  'hook',
  'what the installed hooks run when no daemon answers',
  'intact hook',
).action(async (options: CommonOptions) => {
  try {
    // During a merge, git names the other parents here before it writes MERGE_HEAD.
    const parents = Object.keys(process.env).flatMap((name) => /^GITHEAD_([0-9a-f]+)$/.exec(name)?.[1] ?? []);
    const report = await withContext(options, (context) => context.ask<CheckReport>('check', { parents }));
    const { block, text } = hookAnswerOf(report, wantsColor(process.stderr));
    process.stderr.write(text);
    if (block) process.exitCode = BLOCK;
  } catch (error) {
    process.stderr.write(`intact: not checked: ${printable(messageOf(error).replace(/\s*\n\s*/g, ' '))}\n`);
  }
});
