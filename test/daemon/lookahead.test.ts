import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { Stamps } from '../../dist/daemon/repo/stamp.js';
import { Lookahead } from '../../dist/daemon/server/lookahead.js';
import { cart, tax } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';
import { broken, needsTax } from './support.ts';

/** The daemon's cache over a real engine, with a watcher that claims to work and reports nothing. */
async function withoutEvents(box, alter = (verdict) => verdict) {
  const location = await locateRepository(box.root);
  const engine = new Engine(location);
  const call = (method, params, priority) =>
    engine.call(method, params, undefined, priority).then((result) => (method === 'verdict' ? alter(result) : result));
  const lookahead = new Lookahead(
    { call, stopWorkingAhead: () => engine.supersede('ahead') },
    new Stamps(location),
    () => {},
    async () => false,
  );
  onTestFinished(async () => {
    lookahead.stop();
    await lookahead.verdicts.idle();
    await engine.close();
  });
  lookahead.setWatched(true);
  return lookahead;
}

test('lost events change no error, no fix and no strict verdict', async () => {
  const box = repo(broken);
  const { verdicts } = await withoutEvents(box);
  expect(await verdicts.check({})).toMatchObject(needsTax);
  box.write({ 'tax.ts': null, 'tax/index.ts': tax });
  expect((await verdicts.check({})).fix).toEqual(['tax/index.ts']);
  box.sh('git add tax; git commit -qm tax -- tax');
  expect((await verdicts.check({ strict: true })).verdict).toBe('atomic');
  box.write({ 'tax/index.ts': tax.replace('0.2', '0.3') });
  expect((await verdicts.check({ strict: true })).verdict).toBe('broken');
});

test('with drift as an error, a lost event lets no commit through', async () => {
  const box = repo({
    base: { 'tax.ts': tax, '.intact.json': { rules: { drift: 'error' } } },
    staged: { 'cart.ts': cart },
  });
  const { verdicts } = await withoutEvents(box);
  expect((await verdicts.check({})).verdict).toBe('atomic');
  box.write({ 'tax.ts': tax.replace('0.2', '0.3') });
  expect((await verdicts.hook({})).verdict).toBe('broken');
});

test('a verdict without its compiler is tried again unasked', async () => {
  const box = repo({ base: { 'tax.ts': tax }, staged: { 'cart.ts': cart } });
  let runs = 0;
  const partial = (verdict) => ({
    ...verdict,
    isPartial: true,
    report: { ...verdict.report, unchecked: [{ file: 'cart.ts', reason: 'types: out of time' }] },
  });
  const lookahead = await withoutEvents(box, (verdict) => (++runs <= 2 ? partial(verdict) : verdict));
  await expect.poll(() => runs).toBe(3);
  expect(lookahead.status()).toMatchObject({ state: 'atomic', unchecked: 0 });
});

test('that retry waits while somebody is asking', async () => {
  const box = repo({ base: { 'tax.ts': tax }, staged: { 'cart.ts': cart } });
  const events: string[] = [];
  const lookahead = await withoutEvents(box, (verdict) => ({ ...verdict, isPartial: events.push('run') === 1 }));
  // Long enough for a retry that did not wait to show.
  await lookahead.yieldTo(lookahead.settled().then(() => sleep(500)));
  events.push('answered');
  await expect.poll(() => events).toEqual(['run', 'answered', 'run']);
});
