import { mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { destination, pino, type Logger } from 'pino';
import { codeOf } from '../../common/errors.ts';

const MAX_LOG_BYTES = 1024 * 1024;

/** Logs to daemon.log in `folder`, keeping one older file. A log that cannot be written is no reason to fail. */
export function openLog(folder: string): Logger {
  const file = join(folder, 'daemon.log');
  try {
    makeFolder(folder);
    const stream = destination({ dest: file, sync: true }).on('error', () => {});
    const write = (line: string): void => {
      try {
        if (statSync(file).size > MAX_LOG_BYTES) {
          renameSync(file, `${file}.1`);
          stream.reopen();
        }
        stream.write(line);
      } catch {
        // The folder is gone, or the disk is full.
      }
    };
    return pino({ base: { pid: process.pid } }, { write });
  } catch {
    return pino({ enabled: false });
  }
}

/** Without its parents, or a repository that was deleted meanwhile would come back. */
function makeFolder(folder: string): void {
  try {
    mkdirSync(folder);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}
