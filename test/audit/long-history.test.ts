// What an audit does to be quick on a long history must not show in its report.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { walkingOrder } from '../../dist/daemon/audit/order.js';
import { cart, fee, tax, uses } from '../support/fixtures.ts';
import { audit, filler, history } from './support.ts';

const generated = Array.from({ length: 60 }, (_, at) => `export type Query${at} = ${at};\n`).join('');

test('a healer far ahead is found, though the broken file moves on the way', async () => {
  const box = history({
    cart: { 'cart.ts': cart },
    never: { 'till.ts': uses('fee', './fee') },
    ...filler(70),
    move: { 'cart.ts': null, 'basket.ts': cart },
    ...filler(5, 'more'),
    tax: { 'tax.ts': tax },
    ...filler(3, 'last'),
  });
  const first = await audit(box.root);
  expect(first.breaks).toEqual({ cart: 'tax', never: null });
  expect(await audit(box.root)).toEqual({ ...first, judged: 0 });
});

test('an old problem that came along through two renames does not hide the cure', async () => {
  const code = `import './gone';\n${tax}${fee}`;
  const box = history(
    {
      broken: { 'a.ts': null, 'b.ts': `import { z } from './gone';\n${code}` },
      healed: { 'b.ts': null, 'c.ts': code },
    },
    { 'a.ts': code },
  );
  expect((await audit(box.root, { maxCount: 2 })).breaks).toEqual({ broken: 'healed' });
});

test('a finding in a generated file names the declaration, and so do later questions', async () => {
  const types = (rate: string) => `import type { Rate } from '${rate}';\n${generated}export type Price = Rate;\n`;
  const box = history({
    types: { 'types.ts': types('./rate') },
    rate: { 'rate.ts': 'export type Rate = number;\n' },
    ...filler(9),
    more: { 'types.ts': types('./rate.js') },
  });
  const { report } = await audit(box.root);
  expect(report.commits.find(({ subject }) => subject === 'types').findings).toMatchObject([
    { message: "Price uses Rate from './rate', which is not in this commit", needs: ['rate.ts'] },
  ]);
  // The last version is in the store without its declarations.
  box.write({ 'rate.ts': null });
  box.git('add', '-A');
  expect((await box.cold('check', { types: false })).findings[0].message).toMatch(/^Price uses Rate/);
});

test.for([
  ['loses the name', { 'lib/tax/index.ts': 'export const rate = 1;\n' }],
  ['is hidden by a new file', { 'lib/tax.ts': 'export const rate = 1;\n' }],
  ['is no longer passed on', { 'lib/index.ts': "export * from './fee';\n" }],
])('a barrel is read anew when a file behind it %s', async ([, files]) => {
  const box = history(
    {
      user: { 'cart.ts': uses('tax', './lib', '1') },
      edit: { 'lib/fee.ts': `import './tax';\n${fee}`, 'till.ts': uses('fee', './lib') },
      change: files,
    },
    { 'lib/index.ts': "export * from './tax';\nexport * from './fee';\n", 'lib/tax/index.ts': tax, 'lib/fee.ts': fee },
  );
  expect((await audit(box.root)).breaks).toEqual({ change: null });
});

test('without a store the report is the same', async () => {
  const box = history({ cart: { 'cart.ts': cart }, ...filler(2), tax: { 'tax.ts': tax } });
  const { report } = await audit(box.root);
  rmSync(join(box.root, '.git/intact'), { recursive: true });
  mkdirSync(join(box.root, '.git/intact/facts.db'), { recursive: true });
  expect((await audit(box.root)).report).toEqual(report);
});

test('a side branch is walked where it forks off', () => {
  const commits = ['a', 'b a', 'c b', 'd c', 'side a', 'merge d side'].map((line) => {
    const [commit, ...parents] = line.split(' ');
    return { commit, parents };
  });
  expect(walkingOrder(commits).map(({ commit }) => commit)).toEqual(['a', 'side', 'b', 'c', 'd', 'merge']);
});
