import { describe, expect, test } from 'vitest';
import { cart, fee, pair, tax, uses } from '../support/fixtures.ts';
import { commit, dist, footprint, modules, pathWith, script, sharedRepo, stageBreak } from './support.ts';

const box = sharedRepo();
const BLOCKED = { status: 1, said: expect.stringContaining('git add tax.ts') };
const NOT_CHECKED = { status: 0, said: expect.stringMatching(/^intact: not checked: .*\n$/) };

function makeStale(variable: string, value = '/nowhere'): void {
  const hook = '.git/hooks/pre-commit';
  box.write({ [hook]: box.read(hook).replace(new RegExp(`^${variable}=.*`, 'm'), `${variable}=${value}`) });
}

describe('an earlier hook', () => {
  test('keeps its name and its neighbours, also those added later', () => {
    script(
      box,
      '.git/hooks/pre-commit',
      'for part in "$(dirname "$0")/$(basename "$0").d"/*; do "$part" || exit; done',
    );
    const before = footprint(box);
    box.intact('init');
    script(box, '.git/hooks/pre-commit.d/a', 'echo part a; exit 3');
    expect(commit(box)).toEqual({ status: 1, said: 'part a\n' });
    box.sh('rm -r .git/hooks/pre-commit.d; intact uninstall');
    expect(footprint(box)).toEqual(before);
  });

  test('may be a relative link to a dispatcher in any language', () => {
    script(box, 'tools/dispatch', '$0 =~ m{([^/]+)$}; print "as $1\\n";', '#!/usr/bin/env perl\n');
    box.sh('ln -s ../../tools/dispatch .git/hooks/pre-commit');
    stageBreak(box);
    const before = footprint(box);
    box.intact('init');
    expect(commit(box)).toEqual({ status: 1, said: expect.stringMatching(/^as pre-commit\n[^]*tax.ts/) });
    box.intact('uninstall');
    expect(footprint(box)).toEqual(before);
  });

  test('may be what other hooks link to', () => {
    script(box, '.git/hooks/pre-commit', 'basename "$0"');
    box.sh('ln -s pre-commit .git/hooks/post-commit');
    const before = footprint(box);
    box.intact('init');
    expect(commit(box)).toEqual({ status: 0, said: 'pre-commit\npost-commit\n' });
    box.intact('uninstall');
    expect(footprint(box)).toEqual(before);
  });

  test('is never lost when another tool has overwritten ours', () => {
    script(box, '.git/hooks/pre-commit', 'echo first');
    box.intact('init');
    script(box, '.git/hooks/pre-commit', 'echo second');
    expect(box.intact('init')).toMatchObject({ status: 2, stderr: expect.stringContaining('hooks.before-intact') });
    expect(box.intact('uninstall').stdout).toContain('Left .git/hooks.before-intact/pre-commit');
    expect(box.sh('.git/hooks.before-intact/pre-commit; .git/hooks/pre-commit')).toBe('first\nsecond\n');
  });
});

describe('where things are', () => {
  test('a GUI client needs neither Node nor perl on its PATH', () => {
    box.intact('init');
    stageBreak(box);
    expect(commit(box, { PATH: pathWith(box) })).toEqual(BLOCKED);
  });

  test('a stale path of Node falls back on PATH, and then on one line', () => {
    box.intact('init');
    makeStale('intact_node');
    stageBreak(box);
    expect(commit(box, { PATH: pathWith(box, 'node') })).toEqual(BLOCKED);
    expect(commit(box, { PATH: pathWith(box) })).toEqual(NOT_CHECKED);
  });

  test('a stale path of intact falls back on PATH, and then on one line', () => {
    box.intact('init');
    makeStale('intact_hooks');
    stageBreak(box);
    expect(commit(box)).toEqual(BLOCKED);
    expect(commit(box, { PATH: pathWith(box, 'node', 'perl') })).toEqual(NOT_CHECKED);
  });

  test('a crash of Node is no verdict', () => {
    box.intact('init', '--commit-msg');
    box.write({ '../tmp/crash.cjs': 'throw new Error("crash");' });
    expect(commit(box, { NODE_OPTIONS: `--require ${box.top}/tmp/crash.cjs` }, 'stuff')).toEqual({
      status: 0,
      said: expect.stringMatching(/intact: not checked: intact ended with status 1\n$/),
    });
  });
});

test('under lint-staged, which hides unstaged edits, the index alone blocks', () => {
  box.commit(pair);
  box.write({ '.lintstagedrc.json': { '*.ts': `${dist}/hooks/intact-hook.sh pre-commit` } });
  script(box, '.git/hooks/pre-commit', `node '${modules}/lint-staged/bin/lint-staged.js'`);
  box.write({ 'cart.ts': uses('fee', './tax'), 'tax.ts': `// staged\n${tax}` });
  box.git('add', 'cart.ts', 'tax.ts');
  box.write({ 'tax.ts': `// staged\n${tax}${fee}` });
  expect(commit(box)).toEqual({ status: 1, said: expect.stringMatching(/cart.ts:1.*fee/) });
  expect(box.read('tax.ts')).toContain(fee);
});

test('`git commit | cat` returns although the hook started the daemon', () => {
  box.sh('intact init; intact daemon stop');
  box.write({ 'cart.ts': cart, 'tax.ts': tax });
  expect(box.sh('git add -A; git commit -m x 2>&1 3>&1 | cat')).toContain('2 files changed');
  expect(JSON.parse(box.intact('daemon', 'status', '--json').stdout).running).toBe(true);
});
