// Installs the locked dependencies, unless they are in place. It prints to stderr, so a command's output stays clean.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));
const STAMP = 'node_modules/.installed-lockfile';
const wanted = createHash('sha1')
  .update(readFileSync('package-lock.json'))
  .update(process.versions.modules)
  .digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== wanted) {
  // With the headers that came with Node, node-gyp has nothing to download.
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  const headers = existsSync(join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
  const { status } = spawnSync('npm', ['ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund'], {
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
    // The last two keep lefthook, which only the tests use, from installing its hooks in this clone.
    env: { JOBS: 'max', ...headers, ...process.env, INTACT_BUILD_FOLLOWS: '1', CI: '1', LEFTHOOK: '0' },
  });
  if (status !== 0) process.exit(1);
  writeFileSync(STAMP, wanted);
  // npm drops an optional dependency that fails to build, and says nothing.
  if (!existsSync('node_modules/better-sqlite3')) {
    console.error('better-sqlite3 did not build, so tests of the store will fail. Install Python and a C++ compiler,');
    console.error('delete node_modules, and try again.');
  }
}
