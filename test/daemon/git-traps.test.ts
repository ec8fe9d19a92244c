import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cart, fee, needsFee, pair, tax, uses } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';
import { broken, needsTax, sharedSandbox, stateBecomes, wrapGit } from './support.ts';

const box = sharedSandbox();
const graph = { types: false };

test.for(['--index-version 4', '--split-index', '--untracked-cache'])('an index with %s', async (option) => {
  box.arrange({ staged: pair, after: `git update-index ${option}` });
  await stateBecomes(box, 'atomic');
  box.git('rm', '-q', '--cached', 'tax.ts');
  expect(await box.ask('check')).toMatchObject(needsTax);
});

test('indexes of one size whose checksums are zero, as with index.skipHash', async () => {
  const skipHash = 'dd if=/dev/zero of=.git/index bs=1 count=20 seek=$(($(wc -c < .git/index) - 20)) conv=notrunc';
  box.arrange({ base: { 'tax.ts': tax }, staged: { 'cart.ts': cart }, after: skipHash });
  await stateBecomes(box, 'atomic');
  box.write({ 'cart.ts': cart.replace('./tax', './fax') });
  box.sh(`git add cart.ts; ${skipHash}`);
  expect((await box.ask('check')).verdict).toBe('broken');
});

test('an import into a submodule is never untracked, and a staged submodule counts', async () => {
  box.sh('git init -q ../library');
  box.write({ '../library/tax.ts': tax });
  box.sh('cd ../library; git add .; git commit -qm tax');
  box.arrange({ staged: { 'cart.ts': uses('tax', './library/tax', '1') } });
  box.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', '../library');
  box.write({ 'library/fee.ts': fee });
  expect(await box.check()).toMatchObject({ verdict: 'atomic', findings: [], counts: { staged: 3, unstaged: 0 } });
});

test('conflicts are said to be that, whatever the name', async () => {
  box.arrange({ base: { 'a b.ts': tax }, after: 'git branch side' });
  box.commit({ 'a b.ts': fee });
  box.git('checkout', '-q', 'side');
  box.commit({ 'a b.ts': cart });
  box.run('git', ['merge', 'main']);
  expect((await box.ask('check')).findings).toMatchObject([{ rule: 'conflict', file: 'a b.ts' }]);
  expect((await box.ask('status')).text).toBe('conflicts 1');
});

test('a file that is removed and then added with -N is a staged deletion', async () => {
  box.arrange({ base: pair, after: 'git rm -q --cached tax.ts; git add -N tax.ts' });
  expect(await box.check()).toMatchObject(needsTax);
});

test('with unstaged edits hidden, as lint-staged does, the index alone blocks', async () => {
  box.arrange({ base: pair, staged: { 'cart.ts': needsFee['cart.ts'] } });
  expect(await box.check()).toMatchObject({ verdict: 'broken', fix: [], findings: [{ rule: 'missing-export' }] });
});

test('a git folder that is elsewhere', async () => {
  const own = repo({ ...broken, after: 'git init -q --separate-git-dir ../elsewhere' });
  expect(await own.cold('check', graph)).toMatchObject(needsTax);
});

test('a sparse checkout is read from its objects', async () => {
  const own = repo({
    base: { 'in/tax.ts': tax + fee, 'out/cart.ts': uses('fee', '../in/tax') },
    after: 'git sparse-checkout set --sparse-index in',
  });
  own.write({ 'in/tax.ts': tax });
  own.git('add', 'in/tax.ts');
  expect((await own.cold('check', graph)).findings).toMatchObject([{ file: 'out/cart.ts', symbol: 'fee' }]);
});

test('a blobless clone fetches nothing, lists what it lacks, and sees it once it is fetched', async () => {
  const absent = Array.from({ length: 300 }, (_, at) => [`out/n${at}.ts`, `export const n = ${at};\n`]);
  const own = repo({
    base: { ...Object.fromEntries(absent), 'in/tax.ts': tax + fee, 'other/cart.ts': uses('fee', '../in/tax') },
    after: 'git config uploadpack.allowFilter true',
  });
  const origin = join(own.top, 'origin');
  renameSync(own.root, origin);
  own.run('git', ['clone', '-q', '--filter=blob:none', '--sparse', `file://${origin}`, own.root], { cwd: own.top });
  own.git('sparse-checkout', 'set', 'in');
  own.write({ 'in/tax.ts': tax });
  own.git('add', 'in/tax.ts');
  const objects = own.git('count-objects', '-v');
  const calls = wrapGit(own);

  expect(await own.check()).toMatchObject({
    verdict: 'atomic',
    unchecked: [
      { file: 'other/cart.ts', reason: 'its content is not in this clone' },
      { file: 'out', reason: 'the content of 300 files in it is not in this clone' },
    ],
  });
  expect(calls().filter((call) => call.startsWith('cat-file')).length).toBeLessThan(30);
  expect(own.git('count-objects', '-v')).toBe(objects);

  own.git('sparse-checkout', 'add', 'other');
  expect((await own.check()).findings).toMatchObject([{ file: 'other/cart.ts', symbol: 'fee' }]);
});
