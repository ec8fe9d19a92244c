// What `intact mend` moves where. How it writes that to git is in mend-git.test.ts.
import { expect, test } from 'vitest';
import { diskOf, status, treeOfEverything } from '../plan/support.ts';
import { cart, fee, tax, uses } from '../support/fixtures.ts';
import { mend, seriesOf, stateOf, undo } from './mend-support.ts';
import { audit, filler, history } from './support.ts';

const rate = 'export const rate = 1;\n';
const debug = "export const debug = 'on';\n";
const usesFee = uses('fee', './tax');
const editedFee = fee.replace('3', '4');
const withRate = `import { rate } from './rate';\n${tax.replace('0.2', 'rate')}`;

const CASES = {
  'a file that is still untracked': {
    commits: { cart: { 'cart.ts': cart }, ...filler(1) },
    unstaged: { 'tax.ts': tax, 'notes.md': 'mine\n' },
    series: ['cart: cart.ts tax.ts', 'filler 0: filler.ts'],
    status: '?? notes.md\n',
  },
  'a staged file goes in as it is staged, and other staged work stays': {
    commits: { cart: { 'cart.ts': cart } },
    staged: { 'tax.ts': tax, 'fee.ts': fee },
    unstaged: { 'tax.ts': tax + debug },
    series: ['cart: cart.ts tax.ts'],
    status: 'A  fee.ts\n M tax.ts\n',
  },
  'a commit that becomes empty is dropped, and one that was empty stays': {
    commits: { cart: { 'cart.ts': cart }, marker: {}, forgot: { 'tax.ts': tax } },
    series: ['cart: cart.ts tax.ts', 'marker:'],
  },
  'one hunk of a later commit': {
    base: { 'tax.ts': tax },
    commits: { cart: { 'cart.ts': usesFee }, more: { 'tax.ts': debug + tax + fee } },
    series: ['cart: cart.ts tax.ts', 'more: tax.ts'],
    files: { 'HEAD~:tax.ts': tax + fee },
  },
  'one hunk of the working tree, past a commit and staged work in the same file': {
    base: { 'tax.ts': tax },
    commits: { cart: { 'cart.ts': usesFee }, rate: { 'tax.ts': rate + tax } },
    staged: { 'tax.ts': rate + tax.replace('0.2', '0.3') },
    unstaged: { 'tax.ts': rate + tax.replace('0.2', '0.3') + fee + debug },
    series: ['cart: cart.ts tax.ts', 'rate: tax.ts'],
    files: {
      'HEAD~:tax.ts': tax + fee,
      'HEAD:tax.ts': rate + tax + fee,
      ':tax.ts': rate + tax.replace('0.2', '0.3') + fee,
    },
    status: 'MM tax.ts\n',
  },
  'the nearest cure is taken, so its later edits stay where they are': {
    commits: {
      cart: { 'cart.ts': `import './late';\n${usesFee}` },
      fee: { 'tax.ts': fee },
      raise: { 'tax.ts': editedFee },
      late: { 'late.ts': rate },
    },
    series: ['cart: cart.ts late.ts tax.ts', 'raise: tax.ts'],
    files: { 'HEAD~:tax.ts': fee },
  },
  'a commit in between that began the cure gives up its part': {
    base: { 'tax.ts': tax },
    commits: {
      cart: { 'cart.ts': usesFee },
      begin: { 'tax.ts': rate + tax + fee.replace('export ', '') },
      finish: { 'tax.ts': rate + tax + fee },
    },
    series: ['cart: cart.ts tax.ts', 'begin: tax.ts'],
    files: { 'HEAD~:tax.ts': tax + fee },
  },
  'a cure that has needs of its own': {
    commits: { cart: { 'cart.ts': cart }, tax: { 'tax.ts': withRate } },
    unstaged: { 'rate.ts': rate },
    series: ['cart: cart.ts rate.ts tax.ts'],
  },
  'the other half of a rename': {
    base: { 'tax.ts': tax, 'cart.ts': cart },
    commits: { move: { 'cart.ts': uses('tax', './lib/tax', '10') }, ...filler(1) },
    unstaged: { 'tax.ts': null, 'lib/tax.ts': tax },
    series: ['move: cart.ts lib/tax.ts tax.ts', 'filler 0: filler.ts'],
  },
  'a caller that missed a new signature': {
    types: true,
    base: { 'tax.ts': tax, 'cart.ts': cart },
    commits: { signature: { 'tax.ts': tax.replace('n: number', 'n: number, zone: string') } },
    unstaged: { 'cart.ts': uses('tax', './tax', "10, 'eu'") + debug },
    series: ['signature: cart.ts tax.ts'],
    files: { 'HEAD:cart.ts': uses('tax', './tax', "10, 'eu'") },
    status: ' M cart.ts\n',
  },
  'line ends are stored as git would store them': {
    base: { '.gitattributes': '* text=auto\n', 'tax.ts': tax },
    commits: { cart: { 'cart.ts': `import './rate';\n${usesFee}` } },
    unstaged: { 'tax.ts': (tax + fee + debug).replaceAll('\n', '\r\n'), 'rate.ts': rate.replace('\n', '\r\n') },
    series: ['cart: cart.ts rate.ts tax.ts'],
    files: { 'HEAD:tax.ts': tax + fee, 'HEAD:rate.ts': rate },
    status: ' M tax.ts\n',
  },
};

test.for(Object.entries<any>(CASES))('%s', async ([, given]) => {
  const { base, commits, staged, unstaged, types, series, files = {} } = given;
  const box = history(commits, base).arrange({ base: null, staged, unstaged });
  const [before, disk, everything] = [stateOf(box), diskOf(box), treeOfEverything(box)];
  expect((await mend(box, { types })).status).toBe('done');
  expect(seriesOf(box)).toEqual(series);
  for (const [name, content] of Object.entries(files)) expect(box.git('show', name)).toBe(content);
  expect([status(box), diskOf(box), treeOfEverything(box)]).toEqual([given.status ?? '', disk, everything]);
  expect((await audit(box.root)).breaks).toEqual({});
  await undo(box);
  expect(stateOf(box)).toEqual(before);
});

test('each move names the places that its edits come from', async () => {
  const box = history(CASES['a commit in between that began the cure gives up its part'].commits, { 'tax.ts': tax });
  const [finish, begin] = box.git('rev-list', 'HEAD').split('\n');
  const { commits } = await mend(box);
  expect(commits.map(({ result }) => result)).toEqual(['kept', 'mended', 'rewritten', 'dropped']);
  expect(commits[1].moves).toEqual([{ file: 'tax.ts', kind: 'part', symbols: ['fee'], from: [begin, finish] }]);
});

test('a commit is mended whole or not at all, and the others are mended all the same', async () => {
  const box = history({
    half: { 'half.ts': `import './nowhere';\n${uses('fee', './fee')}` },
    cart: { 'cart.ts': cart },
  });
  box.write({ 'fee.ts': fee, 'tax.ts': tax });
  const { commits } = await mend(box);
  expect(commits.slice(1)).toMatchObject([{ result: 'broken', obstacle: 'no-cure', moves: [] }, { result: 'mended' }]);
  expect([seriesOf(box), status(box)]).toEqual([['half: half.ts', 'cart: cart.ts tax.ts'], '?? fee.ts\n']);
});

test.for([
  ['no-safe-cure', { 'cart.ts': cart }, { 'tax.ts': withRate }],
  ['secret', { 'cart.ts': "export { default } from './secrets.json';\n" }, { 'secrets.json': '{}' }],
] as const)('nothing moves where the obstacle is %s', async ([obstacle, committed, unstaged]) => {
  const box = history({ cart: committed });
  box.write(unstaged);
  const { status: outcome, commits } = await mend(box);
  expect([outcome, commits[1].obstacle]).toEqual(['unchanged', obstacle]);
});

test('a cure that is broken itself moves, and its error is named', async () => {
  const box = history({ cart: { 'cart.ts': cart }, tax: { 'tax.ts': withRate, 'fee.ts': fee } });
  const { commits } = await mend(box);
  expect(commits.slice(1)).toMatchObject([
    { result: 'broken', obstacle: 'broken-cure', errors: [{ file: 'cart.ts' }], remaining: [{ file: 'tax.ts' }] },
    { result: 'rewritten', errors: [] },
  ]);
  expect(seriesOf(box)).toEqual(['cart: cart.ts tax.ts', 'tax: fee.ts']);
});

test('a type error that nothing cures is named beside the mend', async () => {
  const box = history({
    cart: { 'cart.ts': cart, 'odd.ts': "export const odd: number = '1';\n" },
    tax: { 'tax.ts': tax },
  });
  const { commits } = await mend(box, { types: true });
  expect(commits[1]).toMatchObject({ result: 'mended', remaining: [{ file: 'odd.ts', severity: 'warning' }] });
});

test('a mend is given up if it leaves a later commit with a new error', async () => {
  // The cure needs rate.ts, which the second commit deletes. That commit is beyond mending, so it cannot get it back.
  const box = history(
    {
      cart: { 'cart.ts': cart },
      stuck: { 'rate.ts': null, 'stuck.ts': "import './nowhere';\n" },
      tax: { 'tax.ts': withRate, 'rate.ts': rate },
    },
    { 'rate.ts': rate },
  );
  const { status: outcome, commits } = await mend(box);
  expect([outcome, ...commits.map(({ obstacle }) => obstacle)]).toEqual([
    'unchanged',
    undefined,
    'breaks-later-commit',
    'no-cure',
    undefined,
  ]);
});
