import { Argument } from 'commander';
import { IntactError } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { socketPathOf } from '../../common/protocol/socket-path.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions } from '../context.ts';
import { askDaemon, connectTo, exchange, NoDaemon } from '../daemon-client.ts';
import { print, printJson } from '../output.ts';

const EXIT_WAIT_MS = 3000;

export const command = defineCommand(
  'daemon',
  'start, stop or ask about the daemon, which is rarely needed',
  'intact daemon status --json',
)
  .addArgument(new Argument('<action>', 'what to do').choices(['start', 'stop', 'status']))
  .option('--json', 'print the state as JSON')
  .action((action: string, options: CommonOptions & { json?: boolean }) =>
    withContext(options, async ({ location }) => {
      const socket = socketPathOf(location.root);
      if (action === 'start') await start(location);
      const stopped = action === 'stop' && (await stop(socket));
      const pid = await pidAt(socket);
      if (options.json) printJson({ running: pid !== null, pid, socket, ...(action === 'stop' && { stopped }) });
      else if (pid !== null) print(`The daemon is running (pid ${pid}, socket ${printable(socket)}).`);
      else print(stopped ? 'Stopped the daemon.' : 'The daemon is not running.');
    }),
  );

async function start(location: RepoLocation): Promise<void> {
  try {
    await askDaemon(location, { method: 'ping' });
  } catch (error) {
    if (!(error instanceof NoDaemon)) throw error;
    throw new IntactError(error.message, 'Every command also works without it. See .git/intact/daemon.log.');
  }
}

async function pidAt(path: string): Promise<number | null> {
  const socket = await connectTo(path);
  const answer = socket && (await exchange(socket, { method: 'ping' }).catch(() => undefined));
  return answer?.pid ?? null;
}

/**
 * Whether a daemon was there and has ended. The connection closes when its process ends, whereas its pid stays in
 * use until somebody reaps it.
 */
async function stop(path: string): Promise<boolean> {
  const socket = await connectTo(path);
  if (!socket) return false;
  socket.setTimeout(EXIT_WAIT_MS).resume().write('{"method":"stop"}\n');
  const hasEnded = await new Promise<boolean>((resolve) =>
    socket.once('close', () => resolve(true)).once('timeout', () => resolve(false)),
  );
  socket.destroy();
  return hasEnded;
}
