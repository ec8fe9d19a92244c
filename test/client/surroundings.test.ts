// The machines that intact meets: other languages, containers, and systems without /proc.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { broken, wrapGit } from '../daemon/support.ts';
import { pathWith, script } from '../hooks/support.ts';
import { fee, pair, tax, uses } from '../support/fixtures.ts';
import { bin, repo, type Sandbox } from '../support/sandbox.ts';

const alone = (box: Sandbox, env: object, ...args: string[]) =>
  box.run(process.execPath, [bin, ...args], { env: { INTACT_NO_DAEMON: '1', ...env } });

describe('a repository of another user', () => {
  // With this, git takes every repository for somebody else's.
  const foreign = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };
  const trusted = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'safe.directory', GIT_CONFIG_VALUE_0: '*' };
  const checksOwners = spawnSync('git', ['status'], { env: { PATH: process.env.PATH, ...foreign } }).status !== 0;

  test.runIf(checksOwners)('is checked once the environment trusts it, and refused before', () => {
    const box = repo({ ...broken, after: 'intact init; intact daemon stop' });
    wrapGit(box, 'export GIT_TEST_ASSUME_DIFFERENT_OWNER=1');
    expect(alone(box, {}, 'audit')).toMatchObject({ status: 2, stderr: expect.stringContaining('safe.directory') });
    expect(alone(box, trusted, 'audit').status).toBe(0);
    expect(alone(box, { GIT_CONFIG_PARAMETERS: "'safe.directory=*'" }, 'check').status).toBe(1);
    // Git puts its own folder first on a hook's PATH, so the hook is run as a manager would run it.
    const hook = box.run('.git/hooks/pre-commit', [], { env: trusted });
    expect(hook).toMatchObject({ status: 1, stderr: expect.stringContaining('git add tax.ts') });
  });
});

describe.each(['de', 'fr', 'zh_CN'])('where git speaks %s', (language) => {
  const env = { LC_ALL: 'C.UTF-8', LANGUAGE: language };
  const complaint = (more: object) =>
    spawnSync('git', ['rev-parse', '--verify', 'no such name'], { env: { ...process.env, ...more } }).stderr;
  const isTranslated = !complaint(env).equals(complaint({ LC_ALL: 'C' }));

  test.runIf(isTranslated)('the audit of a blobless clone lists what it lacks', () => {
    const box = repo({ base: { 'tax.ts': tax + fee, 'cart.ts': uses('fee', './tax') } });
    box.commit(pair);
    box.commit({ 'README.md': 'x' });
    box.sh('git config uploadpack.allowFilter true; git clone -q --filter=blob:none "file://$PWD" ../clone');
    const audit = alone(box, env, 'audit', '--json', '--dir', '../clone');
    expect(audit).toMatchObject({ status: 0, stderr: '' });
    expect(audit.stdout).toContain('not in this clone');
    expect(alone(box, env, 'check', '--dir', '../home').stderr).toContain('not in the working tree');
  });
});

test('in a clone without old trees, the harness audit says what it cannot judge, and drift says why it fails', () => {
  const box = repo({ base: { 'AGENTS.md': 'Be brief.\n' } });
  box.commit(pair);
  box.sh('git config uploadpack.allowFilter true; git clone -q --filter=tree:0 "file://$PWD" ../clone');
  const harness = (...args: string[]) => alone(box, {}, 'harness', ...args, '--dir', '../clone');
  expect(harness('audit')).toMatchObject({ status: 0, stdout: expect.stringContaining('lacks the trees') });
  expect(harness('drift', 'HEAD~')).toMatchObject({ status: 2, stderr: expect.stringContaining('partial clone') });
});

test('only a lock on the index is called that', () => {
  const box = repo(broken);
  wrapGit(box, `case "$*" in *update-index*) echo 'error: open("yarn.lock"): Permission denied' >&2; exit 128; esac`);
  const { stderr } = alone(box, {}, 'fix', '--no-types');
  expect(stderr).toContain('yarn.lock');
  expect(stderr).not.toContain('locked');
  box.sh('rm ../bin/git; touch .git/index.lock');
  expect(alone(box, { LC_ALL: 'C.UTF-8', LANGUAGE: 'de' }, 'fix', '--no-types').stderr).toContain('index is locked');
});

test('without /proc and ps, a running `intact commit` keeps a second out, and one that has ended does not', () => {
  const box = repo({ unstaged: { 'README.md': 'x' } });
  box.write({
    '../no-proc.cjs': `const fs = require('node:fs');
      const { existsSync } = fs;
      fs.existsSync = (path) => !String(path).startsWith('/proc/') && existsSync(path);
      require('node:module').syncBuiltinESMExports();`,
  });
  const env = { PATH: pathWith(box), NODE_OPTIONS: `--require "${join(box.top, 'no-proc.cjs')}"` };
  script(box, '.git/hooks/pre-commit', `'${process.execPath}' '${bin}' commit --abort; exit 1`);
  expect(alone(box, env, 'commit', '--yes').stderr).toContain('another `intact commit` is running');
  box.write({ '.git/hooks/pre-commit': null });
  expect(alone(box, env, 'commit', '--yes').status).toBe(0);
});

test('daemon stop says whether it stopped one', () => {
  const box = repo({ after: 'intact daemon start' });
  expect(box.intact('daemon', 'stop').stdout).toBe('Stopped the daemon.\n');
  expect(box.intact('daemon', 'stop').stdout).toBe('The daemon is not running.\n');
  expect(JSON.parse(box.intact('daemon', 'stop', '--json').stdout)).toMatchObject({ running: false, stopped: false });
});
