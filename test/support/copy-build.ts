import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Without the code cache, in which the processes of other tests make and rename files all the time. */
export function copyBuild(target: string) {
  const filter = (path: string) => basename(path) !== '.code-cache';
  cpSync(join(import.meta.dirname, '../../dist'), target, { recursive: true, filter });
}
