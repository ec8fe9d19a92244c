import { spawn, spawnSync } from 'node:child_process';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished } from 'vitest';
import { ENTRIES } from '../../dist/common/build.js';
import { cart, tax } from '../support/fixtures.ts';
import { Sandbox } from '../support/sandbox.ts';

export const promptClient = join(import.meta.dirname, '../../dist/hooks/status.pl');

/** Staged code that needs an untracked file. */
export const broken = { staged: { 'cart.ts': cart }, unstaged: { 'tax.ts': tax } };
export const needsTax = { verdict: 'broken', fix: ['tax.ts'] };

export const has = (program) => spawnSync('sh', ['-c', `command -v ${program}`]).status === 0;

/** One repository and daemon for a file's tests, emptied before each. */
export function sharedSandbox(): Sandbox {
  const box = new Sandbox();
  beforeAll(() => void box.socket());
  beforeEach(() => box.reset());
  afterAll(() => box.dispose());
  return box;
}

export const daemonOf = (box) => JSON.parse(box.intact('daemon', 'status', '--json').stdout);
export const checkOf = (box, ...args) => JSON.parse(box.intact('check', '--json', ...args).stdout);
export const stateBecomes = (box, state) => expect.poll(async () => (await box.ask('status')).state).toBe(state);

/** The live processes. A zombie that nobody reaps has ended. */
export function processes() {
  const lines = spawnSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).stdout.split('\n');
  return lines.flatMap((line) => {
    const [pid, parent, state, ...args] = line.trim().split(/\s+/);
    return state && !state.startsWith('Z') ? [{ pid: Number(pid), parent: Number(parent), args: args.join(' ') }] : [];
  });
}

export const isAlive = (pid) => processes().some((process) => process.pid === pid);
export const childrenOf = (pid) => processes().filter(({ parent }) => parent === pid);
export const daemonsOf = (box) =>
  processes().filter(({ args }) => args.includes(ENTRIES.daemon) && args.includes(box.top));

/** Stops a process of this test in its tracks, and ends it when the test does. */
export function freeze(pid): void {
  process.kill(pid, 'SIGSTOP');
  onTestFinished(() => {
    if (isAlive(pid)) process.kill(pid, 'SIGKILL');
  });
}

/** Starts a command in the repository, and collects what it prints. */
export function background(box, command, args, env = {}) {
  const child = spawn(command, args, { cwd: box.root, env: { ...box.env, ...env } });
  const run = { child, stdout: '', stderr: '', status: new Promise((resolve) => child.on('close', resolve)) };
  child.stdout.on('data', (chunk) => (run.stdout += chunk));
  child.stderr.on('data', (chunk) => (run.stderr += chunk));
  onTestFinished(() => void child.kill('SIGKILL'));
  return run;
}

/** Puts a script before git, which runs ahead of each call. Returns a reader of the calls since. */
export function wrapGit(box, script = ''): () => string[] {
  const log = join(box.top, 'git-calls');
  const real = box.sh('PATH=${PATH#*:}; command -v git').trim();
  writeFileSync(log, '');
  // An earlier wrapper may still be starting, and Linux lets nobody write to a program meanwhile.
  writeFileSync(join(box.top, 'bin/git.new'), `#!/bin/sh\necho "$*" >> '${log}'\n${script}\nexec '${real}' "$@"\n`, {
    mode: 0o755,
  });
  renameSync(join(box.top, 'bin/git.new'), join(box.top, 'bin/git'));
  return () => readFileSync(log, 'utf8').split('\n').filter(Boolean);
}
