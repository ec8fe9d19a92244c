import { spawn } from 'node:child_process';
import { connect, type Socket } from 'node:net';
import { parse } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { IntactError } from '../daemon/errors.ts';
import type { Progress } from '../daemon/facts/fact-cache.ts';
import { cleanEnvironment, type RepoLocation } from '../daemon/repo/git.ts';
import { LEAVING, readLines, type Request, type Response } from '../daemon/server/protocol.ts';
import { socketPathOf } from '../daemon/server/socket-path.ts';

/** Many missed heartbeats, so that a busy machine is not taken for a frozen daemon. */
const SILENCE_MS = 3000;
const START_TIMEOUT_MS = 10_000;

/** No daemon gave an answer, which is different from an answer that is an error. */
export class NoDaemon extends Error {}

export function connectTo(path: string): Promise<Socket | undefined> {
  return new Promise((resolve) => {
    const socket = connect(path, () => resolve(socket)).on('error', () => resolve(undefined));
  });
}

/** Connects to the repository's daemon, starting it if need be. */
export async function connectOrStart(location: RepoLocation): Promise<Socket> {
  let path: string;
  try {
    path = socketPathOf(location.root);
  } catch (error) {
    throw new NoDaemon('there is no place for a socket', { cause: error });
  }
  const running = await connectTo(path);
  if (running) return running;

  const main = fileURLToPath(new URL('../daemon/main.js', import.meta.url));
  const child = spawn(process.execPath, [main, JSON.stringify(location), path], {
    // It must hold neither the hook's pipes nor a folder that the user may want to delete.
    stdio: 'ignore',
    cwd: parse(location.root).root,
    detached: true,
    windowsHide: true,
    env: cleanEnvironment(),
  });
  child.on('error', () => {}).unref();
  for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline; await sleep(10)) {
    // One that has ended may have lost to another, which the look that follows finds.
    const hasEnded = child.pid === undefined || child.exitCode !== null || child.signalCode !== null;
    const socket = await connectTo(path);
    if (socket) return socket;
    if (hasEnded) break;
  }
  throw new NoDaemon('the daemon did not start');
}

/** Sends one request, and closes the connection after its answer. */
export function exchange(
  socket: Socket,
  request: Request,
  onProgress?: (progress: Progress) => void,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    socket.setTimeout(SILENCE_MS, () => reject(new NoDaemon('the daemon does not answer')));
    socket.on('close', () => reject(new NoDaemon('the daemon ended before it answered')));
    readLines(socket, (line) => {
      const response = JSON.parse(line) as Response;
      if ('result' in response) resolve(response.result);
      else if ('error' in response) {
        const { message, hint } = response.error;
        reject(message === LEAVING ? new NoDaemon(message) : new IntactError(message, hint));
      } else if (response.progress) onProgress?.(response.progress);
    });
    socket.write(`${JSON.stringify({ ...request, progress: true })}\n`);
  }).finally(() => socket.destroy());
}
