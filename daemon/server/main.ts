// The daemon's process. Its arguments are the repository's location, as JSON, and the socket's path.
import { buffer } from 'node:stream/consumers';
import type { RepoLocation } from '../../common/git/run.ts';
import { Daemon } from './daemon.ts';

const [location = '', socketPath = ''] = process.argv.slice(2);
const daemon = new Daemon(JSON.parse(location) as RepoLocation, socketPath);
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => void daemon.leave(signal));
// Nobody reads its stderr, so the log must say.
process.on('uncaughtException', (error) => void daemon.leave(`crashed: ${error.stack}`));
// A hook that judges in its own process holds our input open meanwhile. For any other starter it is empty.
const starterIsDone = Promise.allSettled([buffer(process.stdin)]);
void daemon.start(starterIsDone).then((isServing) => isServing || process.exit());
