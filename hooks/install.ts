import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { IntactError } from '../daemon/errors.ts';
import { git, type RepoLocation } from '../daemon/repo/git.ts';
import { printable } from '../daemon/report/terminal-text.ts';
import { EARLIER_SUFFIX, hookScript, MARKER } from './script.ts';

const HOOKS = ['pre-commit', 'pre-merge-commit'];

/** Installs the hooks, and says what it did. A hook that was there is kept, and runs first. */
export async function installHooks(repo: RepoLocation): Promise<string[]> {
  const folder = join(repo.commonDir, 'hooks');
  const configured = (await git(repo, ['config', '--type=path', 'core.hooksPath'], { okCodes: [1] })).trim();
  if (configured && resolve(repo.root, configured) !== folder) {
    throw new IntactError(
      `core.hooksPath sends git to ${configured} for its hooks`,
      'Add the line `intact check` to the pre-commit hook there.',
    );
  }
  mkdirSync(folder, { recursive: true });
  return HOOKS.map((name) => {
    const file = join(folder, name);
    const keeps = exists(file) && !isOurs(file);
    if (keeps && exists(file + EARLIER_SUFFIX)) {
      throw new IntactError(
        `both ${file} and ${name}${EARLIER_SUFFIX} exist`,
        'Merge them into one, and run `intact init` again.',
      );
    }
    if (keeps) renameSync(file, file + EARLIER_SUFFIX);
    writeFileSync(file, hookScript(name), { mode: 0o755 });
    return `Installed ${printable(relative(repo.root, file))}${keeps ? ` (your hook still runs, as ${name}${EARLIER_SUFFIX})` : ''}`;
  });
}

export function uninstallHooks(repo: RepoLocation): Promise<string[]> {
  const ours = HOOKS.map((name) => join(repo.commonDir, 'hooks', name)).filter(isOurs);
  const done = ours.map((file) => {
    const restores = exists(file + EARLIER_SUFFIX);
    if (restores) renameSync(file + EARLIER_SUFFIX, file);
    else rmSync(file);
    return `${restores ? 'Restored your' : 'Removed'} ${printable(relative(repo.root, file))}`;
  });
  return Promise.resolve(done);
}

function exists(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

function isOurs(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() === true && readFileSync(file, 'utf8').includes(MARKER);
}
