import { fstatSync, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { git, splitNul } from '../../common/git/run.ts';
import type { Context } from '../context.ts';

/** The file of the working tree that standard output is written to, as in `intact plan --json > plan.json`. */
export async function ownOutput({ location, index }: Context): Promise<string | undefined> {
  const output = fstatSync(process.stdout.fd);
  if (!output.isFile()) return undefined;
  const untracked = splitNul(await git(location, ['ls-files', '-z', '--others', '--exclude-standard'], { index }));
  return untracked.find((path) => {
    const stats = lstatSync(join(location.root, path), { throwIfNoEntry: false });
    return stats?.ino === output.ino && stats.dev === output.dev;
  });
}
