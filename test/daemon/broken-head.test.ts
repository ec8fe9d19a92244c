import { expect, test } from 'vitest';
import { statusWithHead } from '../../dist/common/reports/broken-head.js';
import { PENDING } from '../../dist/common/reports/status.js';
import { cart, fee, pair, tax, uses } from '../support/fixtures.ts';
import { background, promptClient, sharedSandbox } from './support.ts';

const box = sharedSandbox();
const textBecomes = (text: string) => expect.poll(async () => (await box.ask('status')).text).toBe(text);
const commit = 'git commit -qm next --no-verify';

test('a broken HEAD shows in the status and the hook, until it is mended or pushed', async () => {
  box.arrange({ staged: pair, after: commit });
  const watch = background(box, 'intact', ['status', '--watch']);
  await expect.poll(() => watch.stdout).toMatch(/· clean\n$/);
  box.sh('git rm -q --cached tax.ts; git commit -q --amend --no-edit');
  await expect.poll(() => watch.stdout).toMatch(/· clean \(HEAD broken\)\n$/);
  expect(await box.ask('status', { wait: true })).toMatchObject({ state: 'clean', errors: 0, headErrors: 1 });
  expect(box.run(promptClient, ['--wait']).stdout).toBe('· clean (HEAD broken)\n');

  box.arrange({ base: null, unstaged: { 'fee.ts': fee }, after: 'git reset -q; git add fee.ts' });
  const { block, text } = await box.ask('hook');
  expect([block, text.replace(/\(\w{9}\)/, '(ID)')]).toEqual([
    false,
    `⚠ HEAD (ID) does not build on its own, and is not pushed yet.
  cart.ts:1 total uses tax from './tax', which is not in this commit
  Unless this commit amends it with the cure:  intact mend
`,
  ]);

  expect(box.intact('hook', 'pre-commit')).toMatchObject({ status: 0, stderr: text });

  expect(box.intact('mend', '--yes', '--no-types').status).toBe(0);
  expect((await box.ask('hook')).text).toBe('');
  expect((await box.ask('status', { wait: true })).text).toBe('atomic');
  box.intact('mend', '--undo');
  await textBecomes('atomic (HEAD broken)');
  box.git('update-ref', 'refs/remotes/origin/topic/main', 'HEAD');
  expect((await box.ask('hook')).text).toBe('');
  expect((await box.ask('status', { wait: true })).text).toBe('atomic');
});

test('a type error counts if uncommitted work cures it, with or without the daemon', async () => {
  box.arrange({
    base: { ...pair, '.intact.json': { typesBudgetSeconds: 100 } },
    staged: { 'tax.ts': tax.replace('n: number', 'n: number, zone: string') },
    unstaged: { 'cart.ts': uses('tax', './tax', "10, 'eu'") },
    after: commit,
  });
  expect((await box.ask('status', { wait: true })).text).toBe('clean (HEAD broken)');
  expect(box.intact('status', '--no-daemon').stdout).toBe('· clean (HEAD broken)\n');
});

test('a problem that HEAD only inherits is not held against it', async () => {
  box.arrange({ base: { 'cart.ts': cart }, staged: { 'fee.ts': fee }, after: commit });
  expect((await box.ask('status', { wait: true })).text).toBe('clean');
});

test('a pending line still ends in that word, by which the zsh prompt knows to wait', () => {
  expect(statusWithHead(PENDING, { commit: 'abc', errors: [{}] })).toMatchObject({ text: 'pending', headErrors: 1 });
});
