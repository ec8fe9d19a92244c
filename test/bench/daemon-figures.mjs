// The measurements of suites/daemon.mjs. Each returns rows for `printTable`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { execa } from 'execa';
import { socketPathOf } from '../../dist/common/protocol/socket-path.js';
import { openClient } from './line-client.mjs';
import { bin, exec, git, intact, median, milliseconds, percentile } from './measure.mjs';
import { reallyChecks, tscArguments } from './tsc.mjs';

const node = process.execPath;
const packageFile = (path) => join(import.meta.dirname, '../../node_modules', path);
const COMMIT = ['commit', '-q', '-m', 'chore: measure a commit'];

/** A scratch repository, and the source file in it that is edited. */
export class Subject {
  edits = 0;

  constructor(root, options) {
    Object.assign(this, { root, socket: socketPathOf(root), ...options });
    const entries = git(root, 'ls-files', '-z', '--stage').split('\0').slice(0, -1);
    this.fileCount = entries.length;
    this.sources = entries.flatMap((entry) => /^100\d+ .*\t(.*\.[cm]?[jt]sx?)$/.exec(entry)?.[1] ?? []);
    const typical = this.sources.filter((path) => /(^|\/)src\/.*(?<!\.d|\.test|\.spec|index)\.ts$/.test(path));
    const choices = typical.length > 0 ? typical : this.sources;
    this.file ??= choices[choices.length >> 1];
    if (!this.file) throw new Error('the repository has no TypeScript or JavaScript');
  }

  /** A new export, so that the file's importers have to be looked at. */
  stageEdit() {
    appendFileSync(join(this.root, this.file), `export const measured${++this.edits} = 1;\n`);
    git(this.root, 'add', '--', this.file);
  }

  async ask(method, params) {
    const client = await openClient(this.socket);
    return client.ask(method, params).finally(client.close);
  }

  /** Waits until the verdict is ready and the daemon has nothing left to do. */
  async settle() {
    for (let quiet = 0; quiet < 3; await sleep(200)) {
      const { state } = await this.ask('status');
      quiet = state === 'pending' || (await this.ask('ping')).busy ? 0 : quiet + 1;
    }
  }

  async medianOf(action, runs = this.runs) {
    const samples = [];
    while (samples.length < runs) samples.push(await milliseconds(action));
    return median(samples);
  }

  /** Runs `intact`, and meanwhile asks for the status. */
  async timeWhileAsking(...args) {
    let isDone = false;
    const elapsed = milliseconds(() => execa(node, [bin, ...args], { cwd: this.root })).finally(() => (isDone = true));
    const samples = [];
    let client;
    for (; !(await Promise.resolve(isDone)); await sleep(20)) {
      client ??= await openClient(this.socket).catch(() => undefined);
      if (client) samples.push(await milliseconds(() => client.ask('status')));
    }
    client?.close();
    return { elapsed: await elapsed, samples };
  }
}

export async function indexing(subject) {
  const { root } = subject;
  const script = join(import.meta.dirname, 'bare-parse.mjs');
  const parse = Number(exec(root, node, [script], { input: subject.sources.join('\0') }).stdout);
  subject.stageEdit();
  const first = await subject.timeWhileAsking('check', '--no-types');
  const compiling = await subject.timeWhileAsking('check');
  const rest = await atRest(subject);
  intact(root, 'daemon', 'stop');
  const restart = await milliseconds(() => intact(root, 'check', '--no-types'));
  const busy = [...first.samples, ...compiling.samples];
  return [
    { name: 'first index', value: first.elapsed, baseline: parse, baselineName: 'bare parse' },
    { name: 'restart with the store filled', value: restart, baseline: first.elapsed, baselineName: 'first index' },
    { name: 'first verdict of a cold compiler', value: compiling.elapsed },
    { name: '`status` while indexing and compiling, median', value: median(busy) },
    { name: '`status` while indexing and compiling, p99', value: percentile(busy, 0.99) },
    ...rest,
  ];
}

async function atRest(subject) {
  await subject.settle();
  await sleep(subject.restSeconds * 1000);
  // From here on, every git that the daemon starts leaves a line.
  const trace = join(subject.root, '.git/bench/trace');
  writeFileSync(trace, '');
  writeFileSync(subject.gitConfig, `[trace2]\nnormalTarget = ${JSON.stringify(trace)}\n`);
  const before = await subject.ask('ping');
  await sleep(subject.restSeconds * 1000);
  const after = await subject.ask('ping');
  writeFileSync(subject.gitConfig, '');
  const calls = readFileSync(trace, 'utf8').match(/ start /g)?.length ?? 0;
  const processes = exec(subject.root, 'ps', ['-A', '-o', 'ppid=,rss=']).stdout.trim().split('\n');
  const children = processes.map((line) => line.trim().split(/\s+/).map(Number)).filter(([pid]) => pid === after.pid);
  return [
    { name: 'daemon memory at rest', value: after.memoryMb, unit: 'MB' },
    { name: 'compiler and git, at rest', value: children.reduce((sum, [, kb]) => sum + kb / 1024, 0), unit: 'MB' },
    { name: `CPU in ${subject.restSeconds} s of idling`, value: after.cpuMs - before.cpuMs },
    { name: 'git calls meanwhile', value: calls, unit: 'calls' },
  ];
}

export async function queries(subject) {
  await subject.settle();
  const path = `${subject.socket}.echo`;
  const code = `require('net').createServer((socket) => socket.pipe(socket)).listen(process.argv[1], () => console.log())`;
  const server = spawn(node, ['-e', code, path]);
  // V8 optimizes in other threads, which take the core from an answer. A real client asks once, and never gets that far.
  setFlagsFromString('--no-opt');
  try {
    await once(server.stdout, 'data');
    const [daemon, echo] = await Promise.all([openClient(subject.socket), openClient(path)]);
    const clients = { check: daemon, status: daemon, echo };
    const samples = { check: [], status: [], echo: [] };
    // Short turns, so that a slow moment of the machine falls on all three. The first turn only warms up.
    for (let turn = 0; turn <= subject.runs; turn++) {
      for (const [method, client] of Object.entries(clients)) {
        for (let count = 0; count < 200; count++) {
          const elapsed = await milliseconds(() => client.send(`{"method":"${method}"}`));
          if (turn > 0) samples[method].push(elapsed);
        }
      }
    }
    // An error would be quick too.
    await daemon.ask('check');
    for (const client of [daemon, echo]) client.close();
    // The daemon's own code is optimized during the first half.
    const half = samples.echo.length / 2;
    const figures = { median: [0.5, 0], p99: [0.99, 0], 'p99 of the second half': [0.99, half] };
    return ['check', 'status'].flatMap((method) =>
      Object.entries(figures).map(([label, [share, from]]) => ({
        name: `\`${method}\` over the socket, ${label}`,
        value: percentile(samples[method].slice(from), share),
        baseline: percentile(samples.echo.slice(from), share),
        baselineName: 'echo server',
      })),
    );
  } finally {
    setFlagsFromString('--opt');
    server.kill();
    rmSync(path, { force: true });
  }
}

export async function commands(subject) {
  const { root } = subject;
  const bare = { baseline: await subject.medianOf(() => exec(root, node, ['-e', '0'])), baselineName: '`node -e 0`' };
  const prompt = join(bin, '../../hooks/status.pl');
  const rows = [
    { name: '`intact-status`', value: await subject.medianOf(() => exec(root, prompt, [])), ...bare },
    { name: '`intact status`', value: await subject.medianOf(() => intact(root, 'status')), ...bare },
    { name: '`intact check`, verdict ready', value: await subject.medianOf(() => intact(root, 'check')), ...bare },
  ];
  intact(root, 'init');
  const empty = join(root, '.git/empty-hooks');
  mkdirSync(empty);
  writeFileSync(join(empty, 'pre-commit'), '#!/bin/sh\n', { mode: 0o755 });
  const variants = {
    hook: COMMIT,
    empty: ['-c', `core.hooksPath=${empty}`, ...COMMIT],
    none: ['-c', `core.hooksPath=${empty}/none`, ...COMMIT],
  };
  const samples = { hook: [], empty: [], none: [], check: [], hasty: [] };
  for (let run = 0; run < subject.runs; run++) {
    for (const [name, args] of Object.entries(variants)) {
      subject.stageEdit();
      if (name === 'none') samples.check.push(await milliseconds(() => intact(root, 'check')));
      await subject.settle();
      samples[name].push(await milliseconds(() => git(root, ...args)));
    }
    await subject.settle();
    subject.stageEdit();
    samples.hasty.push(await milliseconds(() => git(root, ...COMMIT)));
  }
  const plain = { baseline: median(samples.none), baselineName: 'no hook' };
  return [
    ...rows,
    { name: '`intact check` right after `git add`', value: median(samples.check), ...bare },
    { name: 'what the hook adds to `git commit`', value: median(samples.hook) - plain.baseline, ...bare },
    { name: 'what an empty hook adds', value: median(samples.empty) - plain.baseline, ...bare },
    { name: '`git commit`, verdict ready', value: median(samples.hook), ...plain },
    { name: '`git commit` right after `git add`', value: median(samples.hasty), ...plain },
    { name: 'a blocked `git commit`, verdict ready', value: await blockedCommit(subject), ...plain },
    ...(await alternatives(subject, median(samples.hasty))),
  ];
}

async function blockedCommit(subject) {
  const { root } = subject;
  writeFileSync(join(root, 'bench-user.js'), "import './bench-used.js';\n");
  writeFileSync(join(root, 'bench-used.js'), 'export {};\n');
  git(root, 'add', 'bench-user.js');
  await subject.settle();
  const elapsed = await subject.medianOf(() => exec(root, 'git', COMMIT, { ok: [1] }));
  git(root, 'rm', '-qf', 'bench-user.js');
  rmSync(join(root, 'bench-used.js'));
  return elapsed;
}

/** What people run instead, on the project of the edited file. */
async function alternatives(subject, commit) {
  const { root } = subject;
  let folder = posix.dirname(subject.file);
  while (folder !== '.' && !existsSync(join(root, folder, 'tsconfig.json'))) folder = posix.dirname(folder);
  if (!existsSync(join(root, folder, 'tsconfig.json'))) return [];
  subject.stageEdit();
  intact(root, 'daemon', 'stop');
  const tsc = tscArguments(root, folder);
  if (!reallyChecks(root, tsc, subject.file)) return [];
  const config = join(root, '.git/lint-staged.mjs');
  const line = [node, ...tsc].map((word) => `"${word}"`).join(' ');
  writeFileSync(config, `export default { '*': () => ${JSON.stringify(line)} };\n`);
  const lintStaged = [packageFile('lint-staged/bin/lint-staged.js'), '--config', config, '--cwd', root];
  const run = (args) => exec(root, node, args, { ok: [0, 1, 2] });
  const ours = { baseline: commit, baselineName: 'our commit right after `git add`' };
  const runs = Math.min(subject.runs, 3);
  return [
    {
      name: `\`tsc --noEmit -p ${folder}\``,
      value: await subject.medianOf(() => run(tsc), runs),
      ...ours,
    },
    { name: 'lint-staged running that', value: await subject.medianOf(() => run(lintStaged), runs), ...ours },
  ];
}
