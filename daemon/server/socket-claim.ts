import { linkSync, renameSync, rmSync, statSync } from 'node:fs';
import { connect, type Server } from 'node:net';
import { codeOf } from '../../common/errors.ts';

export interface Claim {
  /** False once another daemon has taken the path, or it was deleted. */
  isHeld(): boolean;
  release(): void;
}

/** Makes `server` the one daemon at `path`. Undefined if a live one is there already. */
export async function claimSocket(server: Server, path: string): Promise<Claim | undefined> {
  if (process.platform === 'win32') {
    // A named pipe ends with its process, so it cannot be stale.
    return listen(server, path).then(
      () => ({ isHeld: () => true, release: () => {} }),
      () => undefined,
    );
  }
  // Listening under a private name first means that the public one never exists without a listener behind it, and
  // that closing the server, which unlinks the name it listened on, cannot remove a successor's socket.
  const privatePath = `${path}.${process.pid}`;
  rmSync(privatePath, { force: true });
  await listen(server, privatePath);
  const { ino } = statSync(privatePath);
  try {
    linkSync(privatePath, path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    if (await answers(path)) return undefined;
    // Several may replace a stale socket at once. The last one wins, and the others see that and leave.
    renameSync(privatePath, path);
  } finally {
    rmSync(privatePath, { force: true });
  }
  const isHeld = (): boolean => statSync(path, { throwIfNoEntry: false })?.ino === ino;
  return { isHeld, release: () => isHeld() && rmSync(path, { force: true }) };
}

function listen(server: Server, path: string): Promise<void> {
  return new Promise((resolve, reject) => server.once('error', reject).listen(path, resolve));
}

function answers(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}
