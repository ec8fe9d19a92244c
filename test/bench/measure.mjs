import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';

export const bin = join(import.meta.dirname, '../../dist/client/main.js');

const identity = {
  GIT_AUTHOR_NAME: 'Bench',
  GIT_AUTHOR_EMAIL: 'bench@example.com',
  GIT_COMMITTER_NAME: 'Bench',
  GIT_COMMITTER_EMAIL: 'bench@example.com',
};

/** Runs a command, and throws unless it exits with one of `ok`. */
export function exec(cwd, command, args, { ok = [0], env = {}, ...options } = {}) {
  const result = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: { ...process.env, ...identity, ...env },
    ...options,
  });
  if (!ok.includes(result.status))
    throw new Error(`${command} ${args.join(' ')}: ${result.error ?? ''}${result.stderr}${result.stdout}`);
  return result;
}

export const git = (cwd, ...args) => exec(cwd, 'git', args).stdout;
export const intact = (cwd, ...args) => exec(cwd, process.execPath, [bin, ...args], { ok: [0, 1] });

/** Runs `work` in a throw-away clone of `source`, which is only read, or in an empty repository without one. */
export async function inScratchRepository(source, work) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'intact-bench-')));
  try {
    if (source) git(root, 'clone', '-q', '--shared', resolve(source), '.');
    else git(root, 'init', '-q');
    return await work(root);
  } finally {
    exec(root, process.execPath, [bin, 'daemon', 'stop'], { ok: [0, 2] });
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function milliseconds(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

export function percentile(samples, share) {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(share * samples.length))];
}

export const median = (samples) => percentile(samples, 0.5);

/** Prints rows of `{ name, value, baseline?, baselineName?, unit? }` as a Markdown table, under the hardware. */
export function printTable(title, rows) {
  const number = (value) => Number(value.toPrecision(3)).toLocaleString('en');
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`;
  console.log(`\n${title} (${machine})\n\n| Figure | intact | Baseline | Ratio |\n| --- | --- | --- | --- |`);
  for (const { name, value, baseline, baselineName, unit = 'ms' } of rows) {
    const compared =
      baseline === undefined ? ['', ''] : [`${number(baseline)} ${unit} (${baselineName})`, number(value / baseline)];
    console.log(`| ${[name, `${number(value)} ${unit}`, ...compared].join(' | ')} |`);
  }
}
