// The daemon's process. Its arguments are the repository's location, as JSON, and the socket's path.
import type { RepoLocation } from '../../common/git/run.ts';
import { Daemon } from './daemon.ts';

const [location = '', socketPath = ''] = process.argv.slice(2);
const daemon = new Daemon(JSON.parse(location) as RepoLocation, socketPath);
for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => void daemon.leave(signal));
// Nobody reads its stderr, so the log must say.
process.on('uncaughtException', (error) => void daemon.leave(`crashed: ${error.stack}`));
void daemon.start().then((isServing) => isServing || process.exit());
