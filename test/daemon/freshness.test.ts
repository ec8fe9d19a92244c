import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { cart, fee, pair, tax } from '../support/fixtures.ts';
import { repo, talk } from '../support/sandbox.ts';
import { RandomWalk } from './random-walk.mjs';
import { background, broken, needsTax, sharedSandbox, stateBecomes, wrapGit } from './support.ts';

const box = sharedSandbox();
const usesTax = { base: { 'tax.ts': tax }, staged: { 'cart.ts': cart } };
const editedTax = { 'tax.ts': tax.replace('0.2', '0.3') };

function wrapSharedGit(script = '') {
  onTestFinished(() => rmSync(join(box.top, 'bin/git')));
  return wrapGit(box, script);
}

/** Polls until `action` has run for a second without any git call. */
const costsNoGitCall = (calls, action) =>
  expect
    .poll(async () => {
      const before = calls().length;
      for (let round = 0; round < 10; round++) await Promise.all([action(), sleep(100)]);
      return calls().slice(before);
    })
    .toEqual([]);

test('a ready verdict costs no git call, also after git has rewritten the index', async () => {
  const calls = wrapSharedGit();
  box.arrange({ staged: pair });
  await stateBecomes(box, 'atomic');
  await costsNoGitCall(calls, async () => {
    box.sh('PATH=${PATH#*:}; git write-tree; git update-index --force-write-index');
    expect((await box.ask('hook')).block).toBe(false);
    await box.ask('status');
  });
});

test('a change of the index or of HEAD shows in the very next answer', async () => {
  box.arrange({ staged: pair });
  await stateBecomes(box, 'atomic');
  box.git('rm', '-q', '--cached', 'tax.ts');
  expect(['pending', 'broken']).toContain((await box.ask('status')).state);
  expect(await box.ask('check')).toMatchObject(needsTax);
  box.sh('git commit -qm cart; git pack-refs --all');
  expect((await box.ask('check')).verdict).toBe('empty');
  box.sh('git update-ref refs/heads/main HEAD~; git pack-refs --all');
  expect(await box.ask('check')).toMatchObject(needsTax);
});

test('an index that is changed and changed back while git looks is not mistaken for the other', async () => {
  box.arrange({ staged: pair, after: 'cp .git/index ../whole; git rm -q --cached tax.ts; cp .git/index ../broken' });
  await stateBecomes(box, 'broken');
  wrapSharedGit(`if [ "$2" = --porcelain=v2 ] && rm ../swap 2>/dev/null; then
    cp ../whole .git/index; PATH=\${PATH#*:} git "$@"; cp ../broken .git/index; exit
  fi`);
  writeFileSync(join(box.top, 'swap'), '');
  expect(await box.check()).toMatchObject(needsTax);
  expect(await box.ask('check')).toMatchObject(needsTax);
});

test('the watcher follows the ignore rules as they change', async () => {
  const calls = wrapSharedGit();
  box.arrange({ ...usesTax, base: { 'tax.ts': tax, '.gitignore': 'out\n*.log\n' } });
  await stateBecomes(box, 'atomic');
  await costsNoGitCall(calls, () =>
    box.write({ [`out/${Math.random()}.ts`]: fee, 'logs/run.log': String(Date.now()) }),
  );

  box.write({ 'out/tax.ts': tax, 'cart.ts': cart.replace('./tax', './out/tax'), '.gitignore': '' });
  box.git('add', 'cart.ts', 'out/tax.ts', '.gitignore');
  await stateBecomes(box, 'atomic');
  await costsNoGitCall(calls, () => {});
  const before = calls().length;
  box.write({ 'out/tax.ts': editedTax['tax.ts'] });
  // Nobody asks, so only the watcher can have caused this.
  await expect.poll(() => calls().length).toBeGreaterThan(before);
  await stateBecomes(box, 'warnings');
});

test('events that never pause do not put the work off for ever', async () => {
  box.arrange({ ...usesTax, unstaged: { 'noise.txt': '' } });
  await stateBecomes(box, 'atomic');
  const noise = setInterval(() => appendFileSync(join(box.root, 'noise.txt'), '.'), 10);
  onTestFinished(() => clearInterval(noise));
  const calls = wrapSharedGit();
  await expect.poll(() => calls().filter((call) => call.includes('porcelain=v2')).length).toBeGreaterThan(2);
});

test('polling during a rebase of twenty commits takes no lock', async () => {
  box.arrange({ base: pair, after: 'git checkout -qb side' });
  box.sh('for n in $(seq 20); do echo "export const n = $n;" > n$n.ts; git add .; git commit -qm $n; done');
  box.sh('git checkout -q main; git commit -q --allow-empty -m moved; git checkout -q side');
  const rebase = background(box, 'git', ['rebase', '-q', 'main']);
  while (rebase.child.exitCode === null)
    await talk(box.socket(), '{"method":"status"}\n{"method":"check","params":{"fresh":true}}\n');
  expect([await rebase.status, rebase.stderr]).toEqual([0, '']);
  await stateBecomes(box, 'clean');
});

test('random work under eight clients gives no wrong answer', async () => {
  const walk = new RandomWalk({ root: box.root, socket: box.socket(), env: box.env, seed: 7 });
  await walk.run({ operations: 24, clients: 8 });
  expect(walk.answers).toBeGreaterThan(90);
});

test('verdicts and the status stay right with a dead watcher', async () => {
  const own = repo(usesTax);
  wrapGit(own, 'case "$*" in *--ignored=matching*) exit 128; esac');
  await stateBecomes(own, 'atomic');
  expect((await own.ask('ping')).watching).toBe(false);
  own.write(editedTax);
  expect((await own.ask('check')).findings).toMatchObject([{ rule: 'drift' }]);
  own.write({ 'tax.ts': tax });
  await stateBecomes(own, 'atomic');
  await expect.poll(() => own.read('.git/intact/daemon.log')).toContain('the watcher failed');
});

test('a large repository is watched to any depth, and a restart gives the same answer', async () => {
  const users = Array.from({ length: 1000 }, (_, at) => [
    `users/${'long-name-'.repeat(15)}${at}.js`,
    "import '../fee.js';\n",
  ]);
  const own = repo({ ...broken, base: { ...Object.fromEntries(users), 'fee.js': 'export {};\n' } });
  const calls = wrapGit(own);
  await stateBecomes(own, 'broken');
  own.write({ '../tax/a/b/rate.ts': tax, '../tax/index.ts': "export * from './a/b/rate';\n", 'tax.ts': null });
  own.sh('mv ../tax .; git add tax');
  await stateBecomes(own, 'atomic');
  await costsNoGitCall(calls, () => {});
  await expect.poll(async () => (await own.ask('ping')).watching).toBe(true);
  const before = calls().length;
  own.write({ 'tax/a/b/rate.ts': editedTax['tax.ts'] });
  await expect.poll(() => calls().length).toBeGreaterThan(before);
  own.sh('git reset -q --hard; git rm -q --cached fee.js');
  const warm = await own.check({ types: false });
  expect(warm.findings).toHaveLength(1000);
  own.intact('daemon', 'stop');

  own.write({ 'late.js': "import './fee.js';\n" });
  own.sh('git add fee.js late.js; git commit -qm late; git rm -q --cached fee.js');
  expect((await own.cold('check', { types: false })).findings).toHaveLength(1001);
});
