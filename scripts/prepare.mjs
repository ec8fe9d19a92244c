// Builds dist/ when the package is packed or installed from git. It prints to stderr, as `npm pack --json` needs.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, lstatSync, mkdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const root = realpathSync(join(import.meta.dirname, '..'));

function installLocked(folder, ...flags) {
  rmSync(join(folder, 'node_modules'), { recursive: true, force: true, maxRetries: 10 });
  // Each undoes a setting that the npm which runs this script may have passed down.
  const local = ['--global=false', '--dry-run=false', '--prefix=.', '--include=optional'];
  const { status } = spawnSync('npm', ['ci', ...local, ...flags, '--ignore-scripts', '--no-audit', '--no-fund'], {
    cwd: folder,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
    env: { ...process.env, npm_config_include: undefined },
  });
  if (status !== 0) process.exit(1);
}

/**
 * `npm install --global GIT_URL` prepares its temporary clone with --global too. That replaces the folder that it is
 * filling, dependencies and all, with a link to the clone, which it then deletes. This finds that link.
 */
function strayGlobalLink() {
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!prefix || !basename(root).startsWith('git-clone')) return undefined;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = existsSync(link) && lstatSync(link).isSymbolicLink();
  return isLink && realpathSync(link) === root ? link : undefined;
}

const target = strayGlobalLink();
if (target) {
  unlinkSync(target);
  mkdirSync(target, { recursive: true });
}
// The dev dependencies are missing in that case, and in a fresh clone that is packed.
if (!existsSync(join(root, 'node_modules/tree-sitter-go'))) installLocked(root, '--include=dev');
await import('./build.mjs');
if (target) {
  for (const file of ['package.json', 'package-lock.json']) copyFileSync(join(root, file), join(target, file));
  installLocked(target, '--omit=dev');
}
