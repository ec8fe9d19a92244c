import { spawn } from 'node:child_process';
import { realpathSync, statSync, existsSync } from 'node:fs';
import { basename, resolve, join, dirname } from 'node:path';
import { IntactError, codeOf } from '../errors.ts';
import { cleanEnvironment, outputOf, type RepoLocation } from './run.ts';

/** The variables in which git takes settings from the environment, or passes on those of `git -c`. */
const SETTING_VARIABLE = /^GIT_CONFIG_(COUNT|KEY_\d+|VALUE_\d+|PARAMETERS)$/;

/** The repository that holds `folder`. `named` may point git at one, with GIT_DIR and GIT_WORK_TREE. */
export async function locateRepository(folder: string, named: NodeJS.ProcessEnv = {}): Promise<RepoLocation> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new IntactError(`${folder} is not a folder`, 'Pass a folder of a git repository to --dir.');
  }
  // Containers trust a repository of another user by setting safe.directory in these variables. Only this call needs
  // them: git checks the owner when it searches for a repository, and every later call names it in GIT_DIR.
  const settings = Object.entries(process.env).filter(([name]) => SETTING_VARIABLE.test(name));
  const env = { ...cleanEnvironment(), ...Object.fromEntries(settings), ...named };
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

/** Git's own message is in the user's language, so we look for `.git` ourselves to tell why git failed. */
function looksLikeWorkingTree(folder: string): boolean {
  if (basename(folder) === '.git') return false;
  return existsSync(join(folder, '.git')) || (dirname(folder) !== folder && looksLikeWorkingTree(dirname(folder)));
}
