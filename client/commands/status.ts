import { Option } from 'commander';
import { messageOf } from '../../common/errors.ts';
import { failedStatus, type Status } from '../../common/reports/status.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { Context, type CommonOptions } from '../context.ts';
import { printData } from '../output.ts';
import { DEFAULT_FORMAT, formatStatus, PLACEHOLDERS } from '../status/format.ts';
import type { Host } from '../status/setup.ts';
import { followStatus, settledStatus, statusNow } from '../status/sources.ts';

interface StatusOptions extends CommonOptions {
  format: string;
  json?: boolean;
  wait?: boolean;
  watch?: boolean;
  stdin?: boolean;
  setup?: Host;
}

const HOSTS: Host[] = ['starship', 'zsh', 'bash', 'fish', 'tmux', 'claude'];

export const command = defineCommand(
  'status',
  'print the verdict as one short line, without waiting for it',
  'intact status',
  "intact status --watch --format '{symbol} {errors}'",
  'intact status --setup zsh >> ~/.zshrc',
)
  .option('--format <text>', `the line, with ${PLACEHOLDERS.map((name) => `{${name}}`).join(' ')}`, DEFAULT_FORMAT)
  .option('--json', 'print one line of JSON')
  .option('--wait', 'wait for a verdict that is pending')
  .option('--watch', 'keep running, and print a line at each change')
  .option('--stdin', "take the folder from Claude Code's JSON on stdin")
  .addOption(new Option('--setup <host>', 'print the snippet for a prompt or a status bar').choices(HOSTS))
  .action(async (options: StatusOptions) => {
    if (options.setup) return printData([(await import('../status/setup.ts')).snippetFor(options.setup)]);
    const named = options.stdin ? await (await import('../status/stdin.ts')).folderFromStdin() : undefined;
    // A prompt is drawn everywhere, so being outside a repository is no failure.
    const context = await Context.open({ ...options, dir: options.dir ?? named }).catch(() => undefined);
    if (!context) return;
    const show = printerOf(options);
    try {
      if (options.watch) {
        // Nobody reads any more, as after `| head -1`.
        process.stdout.once('error', () => process.exit());
        await followStatus(context, show);
      } else show(await (options.wait || !context.usesDaemon ? settledStatus(context) : statusNow(context.location)));
    } catch (error) {
      show(failedStatus(messageOf(error)));
    } finally {
      await context.close();
    }
  });

/** Prints a status unless it reads like the one before. */
function printerOf({ json, format }: StatusOptions): (status: Status) => void {
  let last: string | undefined;
  return (status) => {
    const line = json ? printable(JSON.stringify(status)) : formatStatus(status, format);
    if (line !== last) printData([line]);
    last = line;
  };
}
