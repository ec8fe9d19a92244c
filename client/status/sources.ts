import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ENTRIES } from '../../common/build.ts';
import { messageOf } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { readLines, type Response } from '../../common/protocol/messages.ts';
import { statusWithHead } from '../../common/reports/broken-head.ts';
import { failedStatus, PENDING, statusOf, type Status } from '../../common/reports/status.ts';
import type { Context } from '../context.ts';
import {
  askDaemon,
  connectOrStart,
  connectTo,
  exchange,
  socketOf,
  startDaemon,
  startDetached,
} from '../daemon-client.ts';

/** A live daemon answers in well under a millisecond; this is for a machine under load. */
const PATIENCE_MS = 250;
const RECONNECT_MS = 1000;
const POLL_MS = 2000;
const PROBE_MS = 10_000;

/** What the daemon knows right now. If there is none, or it is silent, one is started for the next time. */
export async function statusNow(location: RepoLocation): Promise<Status> {
  const socket = await connectTo(socketOf(location));
  if (!socket) {
    startDaemon(location);
    return PENDING;
  }
  const timer = setTimeout(() => socket.destroy(), PATIENCE_MS);
  try {
    return await exchange(socket, { method: 'status' });
  } catch {
    // Telling a frozen daemon from a slow one takes seconds, which another process can spend.
    startDetached(ENTRIES.client, ['daemon', 'start', '--dir', location.root]);
    return PENDING;
  } finally {
    clearTimeout(timer);
  }
}

/** Waits for the verdict, from the daemon or from this process. */
export async function settledStatus(context: Context): Promise<Status> {
  try {
    const status = statusOf(await context.ask('check', { index: undefined }));
    return statusWithHead(status, await context.ask('head-verdict'));
  } catch (error) {
    return failedStatus(messageOf(error));
  }
}

/** Reports each status until the repository is gone. It outlives any daemon. */
export async function followStatus(context: Context, onStatus: (status: Status) => void): Promise<void> {
  const { location } = context;
  while (existsSync(location.gitDir)) {
    const wasPushed = context.usesDaemon && (await subscribe(location, onStatus).catch(() => false));
    onStatus(wasPushed ? PENDING : await settledStatus(context));
    await sleep(wasPushed ? RECONNECT_MS : POLL_MS);
  }
}

/** Resolves when the daemon has gone or has been replaced. */
async function subscribe(location: RepoLocation, onStatus: (status: Status) => void): Promise<true> {
  // A frozen daemon pushes nothing, which looks like no change. Asking it has it replaced.
  const pidOfDaemon = async (): Promise<number> => (await askDaemon(location, { method: 'ping' })).pid;
  const pid = await pidOfDaemon();
  const socket = await connectOrStart(location);
  const probe = setInterval(() => {
    void pidOfDaemon()
      .catch(() => undefined)
      .then((current) => current === pid || socket.destroy());
  }, PROBE_MS);
  readLines(socket, (line) => {
    const response = JSON.parse(line) as Response;
    if ('result' in response) onStatus(response.result as Status);
    else socket.destroy();
  });
  socket.write('{"method":"watch"}\n');
  await new Promise((resolve) => socket.once('close', resolve));
  clearInterval(probe);
  return true;
}
