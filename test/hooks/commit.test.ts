import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cart, fee, needsFee, pair, tax, uses } from '../support/fixtures.ts';
import { sharedRepo } from './support.ts';

const box = sharedRepo();
const commit = (...args) => box.run('git', ['commit', '-q', '-m', 'feat(cart): add cart', ...args]);

test('blocks a commit, names the cure, and lets the cured commit through in silence', () => {
  box.arrange({ staged: { 'cart.ts': cart }, unstaged: { 'tax.ts': tax }, after: 'intact init' });
  expect(commit()).toMatchInlineSnapshot(`
    {
      "status": 1,
      "stderr": "✗ This commit would not build on its own.

      tax.ts (untracked)
        cart.ts:1  total uses tax from './tax', which is not in this commit

      To fix:  git add tax.ts    or:  intact fix
    ",
      "stdout": "",
    }
  `);
  expect(box.intact('fix').status).toBe(0);
  expect(commit()).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('judges the index of `commit PATH` and of `commit -a`', () => {
  box.arrange({ base: pair, staged: needsFee, after: 'intact init' });
  expect(commit('cart.ts')).toMatchObject({ status: 1, stderr: expect.stringContaining('tax.ts') });
  box.git('reset', '-q', 'tax.ts');
  expect(commit('-a').status).toBe(0);
});

test('works in a linked worktree', () => {
  box.arrange({ base: pair, after: 'intact init; git worktree add -q ../side' });
  const script = `cd ../side; echo "import './fee';" >> cart.ts; echo 'export {};' > fee.ts; git add cart.ts; git commit -m x`;
  expect(box.run('sh', ['-c', script])).toMatchObject({ status: 1, stderr: expect.stringContaining('fee.ts') });
});

test('blocks a clean merge that breaks, but not one that brings an old break', () => {
  box.arrange({ base: { 'tax.ts': tax + fee }, after: 'git branch old; git checkout -qb side; intact init' });
  box.commit({ 'cart.ts': uses('fee', './tax') });
  box.git('checkout', '-q', 'old');
  box.commit({ 'draft.ts': "import './nowhere';\n" });
  box.git('checkout', '-q', 'main');
  box.commit({ 'tax.ts': tax });
  expect(box.run('git', ['merge', '--no-edit', 'old']).status).toBe(0);
  expect(box.run('git', ['merge', '--no-edit', 'side'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('fee'),
  });
});

test('an earlier hook keeps running, can block, and comes back on uninstall', () => {
  box.arrange({ staged: pair });
  const earlier = '#!/bin/sh\necho earlier >&2\ntest ! -e stop\n';
  writeFileSync(join(box.root, '.git/hooks/pre-commit'), earlier, { mode: 0o755 });
  box.sh('intact init; intact init; touch stop');
  expect(commit()).toMatchObject({ status: 1, stderr: 'earlier\n' });
  box.sh('rm stop');
  expect(commit()).toMatchObject({ status: 0, stderr: 'earlier\n' });
  box.sh('intact uninstall');
  expect(box.read('.git/hooks/pre-commit')).toBe(earlier);
  expect(existsSync(join(box.root, '.git/hooks/pre-merge-commit'))).toBe(false);
});

test('a running daemon is asked without Node', () => {
  box.arrange({ staged: { 'cart.ts': cart }, unstaged: { 'tax.ts': tax }, after: 'intact init' });
  // No Node can start with this option.
  const result = box.run('git', ['commit', '-m', 'x'], { env: { NODE_OPTIONS: '--no-such-option' } });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('git add tax.ts') });
});

test('a failure of our own lets the commit through, with one line that says why', () => {
  box.arrange({ staged: { 'cart.ts': cart }, after: 'intact init; echo "{ oops" > .intact.json' });
  expect(commit()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^intact: not checked: \.intact\.json:1: .*\n$/),
  });
});
