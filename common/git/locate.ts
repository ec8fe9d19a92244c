import { spawn } from 'node:child_process';
import { realpathSync, statSync, existsSync } from 'node:fs';
import { basename, resolve, join, dirname } from 'node:path';
import { IntactError, codeOf } from '../errors.ts';
import { cleanEnvironment, outputOf, type RepoLocation } from './run.ts';

/** The repository that holds `folder`. */
export async function locateRepository(folder: string, env = cleanEnvironment()): Promise<RepoLocation> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new IntactError(`${folder} is not a folder`, 'Pass a folder of a git repository to --dir.');
  }
  const args = ['rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir', '--show-object-format'];
  const output = await outputOf(spawn('git', args, { cwd: folder, env, windowsHide: true })).catch((error: unknown) => {
    if (codeOf(error) !== 'git' || looksLikeWorkingTree(realpathSync(folder))) throw error;
    throw new IntactError(
      `${folder} is not in the working tree of a git repository`,
      'Run intact inside one, or pass --dir PATH.',
    );
  });
  const [root = '', gitDir = '', commonDir = '', format] = output.split('\n');
  return {
    root: realpathSync(root),
    gitDir: realpathSync(gitDir),
    commonDir: realpathSync(resolve(realpathSync(folder), commonDir)),
    objectFormat: format === 'sha256' ? 'sha256' : 'sha1',
  };
}

/** If it does and git still fails, git's own words say why. They are in the user's language, so they are not read. */
function looksLikeWorkingTree(folder: string): boolean {
  if (basename(folder) === '.git') return false;
  return existsSync(join(folder, '.git')) || (dirname(folder) !== folder && looksLikeWorkingTree(dirname(folder)));
}
