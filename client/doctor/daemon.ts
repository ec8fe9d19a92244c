import { dirname, join } from 'node:path';
import type { RepoLocation } from '../../common/git/run.ts';
import { socketPathOf } from '../../common/protocol/socket-path.ts';
import { causeOf, hintOf, ok, warning, type Diagnosis } from '../../common/reports/doctor.ts';
import { stateFolder } from '../../common/state-folder.ts';
import { connectOrStart, connectTo, exchange } from '../daemon-client.ts';

const WITHOUT_DAEMON = 'so each commit is checked from a cold start';

/** With `mayStart`, a daemon is started to see that one can be. */
export async function examineDaemon(repo: RepoLocation, mayStart: boolean): Promise<Diagnosis[]> {
  let path: string;
  try {
    path = socketPathOf(repo.root);
  } catch (error) {
    return [warning('socket', `${causeOf(error)}, ${WITHOUT_DAEMON}`, hintOf(error))];
  }
  return [ok('socket', `in ${dirname(path)}`), await ping(repo, path, mayStart)];
}

async function ping(repo: RepoLocation, path: string, mayStart: boolean): Promise<Diagnosis> {
  if (process.env.INTACT_NO_DAEMON) {
    return warning('daemon', `INTACT_NO_DAEMON is set, ${WITHOUT_DAEMON}`, 'unset INTACT_NO_DAEMON');
  }
  try {
    const socket = await (mayStart ? connectOrStart(repo) : connectTo(path));
    if (!socket) return ok('daemon', 'not running; the next commit starts it');
    const { pid } = await exchange(socket, { method: 'ping' });
    return ok('daemon', `answers (pid ${pid})`);
  } catch (error) {
    return warning('daemon', `${causeOf(error)}, ${WITHOUT_DAEMON}`, `see ${join(stateFolder(repo), 'daemon.log')}`);
  }
}
