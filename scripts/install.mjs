// Installs the locked dependencies, unless they are in place. It prints to stderr, so a command's output stays clean.
// With --no-store it leaves out the one slow step, which is building SQLite for a Node that has none.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));
const STAMP = 'node_modules/.installed-lockfile';
const SQLITE = 'node_modules/better-sqlite3';

function npm(args, options) {
  return spawnSync('npm', args, { stdio: ['ignore', 2, 2], shell: process.platform === 'win32', ...options });
}

function installPackages() {
  const wanted = createHash('sha1').update(readFileSync('package-lock.json')).digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === wanted) return;
  console.error('Installing the dependencies.');
  const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
  if (npm(['ci', ...flags]).status !== 0) process.exit(1);
  writeFileSync(STAMP, wanted);
}

function hasSqlite() {
  if (isBuiltin('node:sqlite')) return true;
  try {
    const Sqlite = createRequire(import.meta.url)('better-sqlite3');
    new Sqlite(':memory:').close();
    return true;
  } catch {
    return false;
  }
}

function buildSqlite() {
  console.error(`Node ${process.versions.node} has no SQLite (22.13 has), so better-sqlite3 is being set up.`);
  console.error('This happens once. If no prebuilt binary can be downloaded, compiling takes a minute or two.');
  // With the headers that came with Node, node-gyp has nothing to download.
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  const headers = existsSync(join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
  const env = { JOBS: 'max', ...headers, ...process.env };
  const { status, stderr } = npm(['run', 'install'], {
    cwd: SQLITE,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1e8,
  });
  if (status === 0) return;
  console.error(stderr?.slice(-2000) ?? '');
  console.error('better-sqlite3 did not build. intact works without it, but the tests of the store will fail.');
  console.error('Use a newer Node, or install Python and a C++ compiler.');
}

installPackages();
if (!process.argv.includes('--no-store') && !hasSqlite()) buildSqlite();
