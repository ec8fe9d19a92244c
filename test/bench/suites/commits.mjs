// Usage: npm run bench -- commits [CLONE] [--commits N] [--project FOLDER] [--packages FOLDER]
// What a person waits for. The newest commits of CLONE (by default this repository, which is only read) are made again:
// the files are saved, a few seconds pass, and then `git add` and `git commit` run in one breath. `--project` is the
// folder of the tsconfig.json that lint-staged's tsc checks. `--packages` is a node_modules folder to copy in.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { exec, git, inScratchRepository, intact, median, milliseconds, percentile, printTable } from '../measure.mjs';
import { tscArguments } from '../tsc.mjs';

const THINKING_MS = 3000;
/** lint-staged takes about as long on every commit, so a few show it. */
const LINT_STAGED_COMMITS = 5;
const home = join(import.meta.dirname, '../../..');

export async function run(args) {
  const options = {
    commits: { type: 'string', default: '40' },
    project: { type: 'string', default: '.' },
    packages: { type: 'string' },
  };
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  await inScratchRepository(positionals[0] ?? home, async (root) => {
    const steps = stepsOf(root, Number(values.commits));
    if (steps.length < 2) throw new Error('the repository has too few commits');
    if (values.packages) exec(root, 'cp', ['-a', values.packages, join(root, 'node_modules')]);
    const bare = { baseline: median((await replay(root, steps, 0)).map(({ ms }) => ms)), baselineName: 'no hook' };
    const theirs = await withLintStaged(root, steps.slice(-LINT_STAGED_COMMITS), values.project);

    intact(root, 'init');
    const ours = await replay(root, steps, THINKING_MS);
    intact(root, 'daemon', 'stop');
    rmSync(join(root, '.git/intact'), { recursive: true, force: true });
    const [cold] = await replay(root, [steps.find(({ isAlone, hasSource }) => isAlone && hasSource) ?? steps[0]], 0);

    const rows = (name, isAlone) => {
      const times = ours.filter((commit) => commit.isAlone === isAlone).map(({ ms }) => ms);
      return [
        { name: `${name}, median`, value: median(times), ...bare },
        { name: `${name}, 90th percentile`, value: percentile(times, 0.89), ...bare },
      ];
    };
    printTable(`${steps.length} real commits`, [
      ...rows('nothing left unstaged', true),
      ...rows('other work lies unstaged', false),
      { name: 'no daemon and no store', value: cold.ms, ...bare },
      { name: 'lint-staged with `tsc` instead, median', value: median(theirs.map(({ ms }) => ms)), ...bare },
      { name: 'over a second', value: ours.filter(({ ms }) => ms > 1000).length, unit: 'commits' },
      { name: 'printed something', value: ours.filter(({ output }) => output).length, unit: 'commits' },
      { name: 'blocked', value: ours.filter(({ isBlocked }) => isBlocked).length, unit: 'commits' },
    ]);
  });
}

/** Beside every other commit lie the edits that its successor made to other files. */
function stepsOf(root, count) {
  const ids = git(root, 'rev-list', '--first-parent', `--max-count=${count + 2}`, 'HEAD')
    .trim()
    .split('\n')
    .toReversed();
  const changed = (from, to) =>
    git(root, 'diff', '--name-only', '--no-renames', '-z', from, to).split('\0').slice(0, -1);
  return ids.slice(2).map((next, at) => {
    const [parent, commit] = [ids[at], ids[at + 1]];
    const files = changed(parent, commit);
    const others = at % 2 === 0 ? [] : changed(commit, next).filter((file) => !files.includes(file));
    const hasSource = files.some((file) => /\.([jt]sx?|go)$/.test(file));
    return { parent, commit, next, files, others, isAlone: at % 2 === 0, hasSource };
  });
}

async function replay(root, steps, pauseMs) {
  const withPaths = (paths, ...args) =>
    paths.length > 0 &&
    exec(root, 'git', ['--literal-pathspecs', ...args, '--pathspec-from-file=-', '--pathspec-file-nul'], {
      input: paths.join('\0'),
    });
  const results = [];
  for (const { parent, commit, next, files, others, isAlone } of steps) {
    git(root, 'add', '-A');
    git(root, 'reset', '-q', '--hard', parent);
    withPaths(files, 'restore', '--worktree', `--source=${commit}`);
    withPaths(others, 'restore', '--worktree', `--source=${next}`);
    await sleep(pauseMs);
    let result;
    const ms = await milliseconds(() => {
      withPaths(files, 'add', '--force');
      result = exec(root, 'git', ['commit', '-q', '--allow-empty', '-m', 'chore: replay'], { ok: [0, 1] });
    });
    results.push({ ms, isAlone, isBlocked: result.status !== 0, output: result.stderr });
  }
  return results;
}

async function withLintStaged(root, steps, project) {
  const quoted = (words) => words.map((word) => `"${word}"`).join(' ');
  const config = join(root, '.git/lint-staged.mjs');
  writeFileSync(
    config,
    `export default { '*': () => ${JSON.stringify(quoted([process.execPath, ...tscArguments(root, project)]))} };\n`,
  );
  const hook = join(root, '.git/hooks/pre-commit');
  mkdirSync(join(hook, '..'), { recursive: true });
  const command = quoted([
    process.execPath,
    join(home, 'node_modules/lint-staged/bin/lint-staged.js'),
    '--config',
    config,
    '--cwd',
    root,
  ]);
  writeFileSync(hook, `#!/bin/sh\n${command}\n`, { mode: 0o755 });
  try {
    const results = await replay(root, steps, 0);
    // With an error in its options, tsc stops before it checks anything, and its time means nothing.
    const refusal = results.map(({ output }) => /error TS5\d{3}:.*/.exec(output)?.[0]).find(Boolean);
    if (refusal) throw new Error(`tsc refuses the project: ${refusal}`);
    return results;
  } finally {
    rmSync(hook);
  }
}
