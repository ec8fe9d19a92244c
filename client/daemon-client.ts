import { spawn, type ChildProcess } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { parse } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ENTRIES } from '../common/build.ts';
import { messageOf, fromPayload } from '../common/errors.ts';
import { cleanEnvironment, type RepoLocation } from '../common/git/run.ts';
import { HEARTBEAT_MS, readLines, type Response, type OnProgress } from '../common/protocol/messages.ts';
import type { SocketMethod, ParamsOf, ResultOf } from '../common/protocol/methods.ts';
import { socketPathOf } from '../common/protocol/socket-path.ts';
import { traced, trace, isDebugging } from '../common/trace.ts';

/** Many missed heartbeats, so that a busy machine is not taken for a frozen daemon. */
const SILENCE_MS = 3000;
const START_TIMEOUT_MS = 10_000;
/** Left alone, glibc keeps what the parser threads have freed. */
const MALLOC_TUNING = { MALLOC_ARENA_MAX: '2', MALLOC_MMAP_THRESHOLD_: '65536', MALLOC_TRIM_THRESHOLD_: '1048576' };

type Input = 'ignore' | 'pipe';

interface Call<Name extends SocketMethod> {
  method: Name;
  params?: ParamsOf<Name>;
}

/** No daemon gave an answer, which is different from an answer that is an error. */
export class NoDaemon extends Error {}

/** The daemon that was there died, left or froze, so another is worth a try. */
class LostDaemon extends NoDaemon {}

/** For each connection, what takes the socket's name away from the daemon at its other end. */
const evictions = new WeakMap<Socket, () => void>();

export function connectTo(path: string): Promise<Socket | undefined> {
  return new Promise((resolve) => {
    const inode = inodeOf(path);
    const socket = connect(path, () => resolve(socket)).on('error', () => resolve(undefined));
    // A frozen daemon gets no signal, as it cannot prove which process it is. If it wakes, it sees this and leaves.
    evictions.set(socket, () => inode !== undefined && inodeOf(path) === inode && rmSync(path, { force: true }));
  });
}

function inodeOf(path: string): number | undefined {
  return process.platform === 'win32' ? undefined : statSync(path, { throwIfNoEntry: false })?.ino;
}

export function socketOf({ root }: RepoLocation): string {
  try {
    return socketPathOf(root);
  } catch (error) {
    throw new NoDaemon(messageOf(error), { cause: error });
  }
}

/** Connects to the repository's daemon, starting it if need be. */
export async function connectOrStart(location: RepoLocation): Promise<Socket> {
  const path = socketOf(location);
  return (await connectTo(path)) ?? connectToNew(startDaemon(location), path);
}

async function connectToNew(child: ChildProcess, path: string): Promise<Socket> {
  for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline; await sleep(10)) {
    // One that has ended may have lost to another, which the look that follows finds.
    const hasEnded = child.pid === undefined || child.exitCode !== null || child.signalCode !== null;
    const socket = await connectTo(path);
    if (socket) return socket;
    if (hasEnded) break;
  }
  throw new NoDaemon('the daemon did not start');
}

/** Does not wait until it answers. It begins no work of its own while its `input` is open. */
export function startDaemon(location: RepoLocation, input: Input = 'ignore'): ChildProcess {
  return startDetached(ENTRIES.daemon, [JSON.stringify(location), socketOf(location)], input);
}

/** Whether a daemon could be started, and none listens now. */
export async function lacksDaemon(location: RepoLocation): Promise<boolean> {
  try {
    return (await connectTo(socketOf(location)))?.destroy() === undefined;
  } catch (error) {
    if (error instanceof NoDaemon) return false;
    throw error;
  }
}

/**
 * Starts a daemon that leaves the processor to `work` until that is done. It listens by the time this returns, so a
 * command that follows, such as `intact daemon stop`, finds it.
 */
export async function whileDaemonStarts<T>(location: RepoLocation, work: () => Promise<T>): Promise<T> {
  const child = startDaemon(location, 'pipe');
  try {
    return await work();
  } finally {
    child.stdin?.destroy();
    // The work stands even if no daemon can start.
    (await connectToNew(child, socketOf(location)).catch(() => undefined))?.destroy();
  }
}

/** Starts one of our programs so that it outlives this process. */
export function startDetached(main: string, args: string[], input: Input = 'ignore'): ChildProcess {
  const child = spawn(process.execPath, [main, ...args], {
    // It must hold neither the hook's pipes nor a folder that the user may want to delete.
    stdio: [input, 'ignore', 'ignore'],
    cwd: parse(main).root,
    detached: true,
    windowsHide: true,
    // A package manager's NODE_OPTIONS would load the repository's own code.
    env: { ...MALLOC_TUNING, ...cleanEnvironment(), NODE_OPTIONS: undefined },
  });
  child.on('error', () => {}).unref();
  return child;
}

/** Asks the repository's daemon. One that is lost on the way is replaced, once. */
export async function askDaemon<Name extends SocketMethod>(
  location: RepoLocation,
  request: Call<Name>,
  onProgress?: OnProgress,
): Promise<ResultOf<Name>> {
  const ask = async (): Promise<ResultOf<Name>> =>
    exchange(await traced('connect', [], () => connectOrStart(location)), request, onProgress);
  return ask().catch((error: unknown) => (error instanceof LostDaemon ? ask() : Promise.reject(error)));
}

/** Sends one request, and closes the connection after its answer. */
export function exchange<Name extends SocketMethod>(
  socket: Socket,
  request: Call<Name>,
  onProgress?: OnProgress,
): Promise<ResultOf<Name>> {
  return new Promise<ResultOf<Name>>((resolve, reject) => {
    socket.setTimeout(SILENCE_MS).on('timeout', () => {
      // If it is this process that was suspended, the answer is about to be read.
      const { bytesRead } = socket;
      setTimeout(() => {
        if (socket.bytesRead !== bytesRead || socket.destroyed) return;
        evictions.get(socket)?.();
        reject(new LostDaemon('the daemon does not answer'));
      }, HEARTBEAT_MS).unref();
    });
    socket.on('close', () => reject(new LostDaemon('the daemon ended before it answered')));
    readLines(socket, (line) => {
      const response = JSON.parse(line) as Response;
      if ('result' in response) resolve(response.result as ResultOf<Name>);
      else if ('error' in response) {
        const { error } = response;
        reject(error.code === 'leaving' ? new LostDaemon(error.message) : fromPayload(error));
      } else if ('trace' in response) trace(`daemon: ${response.trace}`);
      else if (response.progress) onProgress?.(response.progress);
    });
    socket.write(`${JSON.stringify({ ...request, progress: true, debug: isDebugging() })}\n`);
  }).finally(() => socket.destroy());
}
