import { expect, test } from 'vitest';
import { configure, diskOf, sharedBox } from '../plan/support.ts';
import type { Staging } from '../support/sandbox.ts';
import { fn } from './support.ts';

const arrange = sharedBox();

const tax = fn('tax');
const debugging = tax.replace('  return', "  console.log('DEBUG');\n  return");
const fee = fn('fee');
const cart = (name: string, call = '', from = './tax') =>
  `import { ${name} } from '${from}';\nexport const total = ${name}(${call});\n`;
const needsFee = { base: { 'tax.ts': tax }, staged: { 'cart.ts': cart('fee') } };

interface Case extends Staging {
  /** What the fix stages: a file's text, or true for all of it. */
  stages: Record<string, string | true>;
  strict?: true;
}

const till = (open: string, more = '') => `export class Till {\n  open() {\n    return ${open};\n  }\n${more}}\n`;
const refund = '\n  refund() {\n    return 0;\n  }\n';

const cases: Record<string, Case> = {
  'one method of a class': {
    base: { 'till.ts': till('1') },
    staged: { 'cart.ts': "import { Till } from './till';\nexport const total = new Till().refund();\n" },
    unstaged: { 'till.ts': till('2', refund) },
    stages: { 'till.ts': till('1', refund) },
  },
  'a function with its import, its helper and the file that it needs': {
    ...needsFee,
    unstaged: {
      'rate.ts': 'export const rate = 3;\n',
      'log.ts': 'export const log = 3;\n',
      'tax.ts': `import { log } from './log';\nimport { rate } from './rate';\n${fn('tax', 'log')}const two = 2;\n${fn('fee', 'rate * two')}`,
    },
    stages: {
      'rate.ts': true,
      'tax.ts': `import { rate } from './rate';\n${tax}const two = 2;\n${fn('fee', 'rate * two')}`,
    },
  },
  'an import in JavaScript, which no compiler would miss': {
    base: { 'tax.js': tax, 'rate.js': 'export const rate = 3;\n' },
    staged: { 'cart.js': cart('fee', '', './tax.js') },
    unstaged: { 'tax.js': `import { rate } from './rate.js';\n${debugging}${fn('fee', 'rate')}` },
    stages: { 'tax.js': `import { rate } from './rate.js';\n${tax}${fn('fee', 'rate')}` },
  },
  'a signature with its body, and the callers that it breaks': {
    base: { 'tax.ts': fn('other') + tax + fn('twice', '2 * tax()') },
    staged: { 'cart.ts': cart('tax', '1') },
    unstaged: { 'tax.ts': fn('other', '2') + fn('tax', 'n', 'n: number') + fn('twice', '2 * tax(1)') },
    stages: { 'tax.ts': fn('other') + fn('tax', 'n', 'n: number') + fn('twice', '2 * tax(1)') },
  },
  'beside unfinished code, which keeps the file from being staged': {
    ...needsFee,
    unstaged: { 'tax.ts': `import { later } from './nowhere';\n${fn('tax', 'later')}${fee}` },
    stages: { 'tax.ts': tax + fee },
  },
  'with --strict, the declaration that drifted': {
    base: { 'tax.ts': tax + fee },
    staged: { 'cart.ts': cart('fee') },
    unstaged: { 'tax.ts': debugging + fn('fee', '2') },
    strict: true,
    stages: { 'tax.ts': tax + fn('fee', '2') },
  },
};

test.for(Object.entries(cases))('%s', async ([, { stages, strict, ...staging }]) => {
  const box = arrange(staging);
  const { whole, partial, staysBroken } = await box.ask('fix-hunks', { strict });
  expect(staysBroken).toBe(false);
  expect(
    Object.fromEntries([
      ...whole.map((path) => [path, true]),
      ...partial.map(({ path, content }) => [path, Buffer.from(content, 'base64').toString()]),
    ]),
  ).toEqual(stages);
  expect((await box.check()).spareEdits).toEqual(strict ? undefined : partial.map(({ path }) => path));
});

test('the check recommends it, plain fix says what comes along, and it stages in the stored form', () => {
  const box = arrange({
    ...needsFee,
    base: { ...needsFee.base, '.gitattributes': '*.ts text\n' },
    unstaged: { 'tax.ts': (debugging + fee).replaceAll('\n', '\r\n') },
    after: 'chmod +x tax.ts',
  });
  const disk = diskOf(box);
  expect(box.intact().stdout).toContain(
    'tax.ts has other edits too. To stage only what is needed:  intact fix --hunks',
  );
  expect(box.intact('fix', '--dry-run').stdout).toBe(
    'Would stage tax.ts (modified)\n  with edits that the commit does not need: tax\n`intact fix --hunks` stages only the edits that are needed.\n',
  );
  const { status, stdout } = box.intact('fix', '--hunks');
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^Staged part of tax.ts: fee\n {2}left unstaged: tax\n✓/),
  ]);
  expect(box.git('show', ':tax.ts')).toBe(tax + fee);
  expect(box.git('ls-files', '--stage', 'tax.ts')).toMatch(/^100644/);
  expect(diskOf(box)).toEqual(disk);
});

test('nothing is recommended when all of the file is needed', async () => {
  const box = arrange({ ...needsFee, unstaged: { 'tax.ts': `${tax}const two = 2;\n${fn('fee', 'two')}` } });
  expect(await box.check()).not.toHaveProperty('spareEdits');
});

test('a cold hook, which parses files on demand, recommends it too', async () => {
  const many = Object.fromEntries(Array.from({ length: 120 }, (_, at) => [`m${at}.js`, `export const m = ${at};\n`]));
  const rate = "import { m } from './m7.js';\n";
  const box = arrange({
    base: { ...many, 'tax.js': rate + tax },
    staged: { 'cart.js': cart('fee', '', './tax.js') },
    unstaged: { 'tax.js': rate + debugging + fn('fee', 'm') },
  });
  expect((await box.cold('hook-verdict')).report.spareEdits).toEqual(['tax.js']);
});

test('a compiler that gives no answer verifies no hunks', async () => {
  const box = arrange({ ...needsFee, unstaged: { 'tax.ts': debugging + fee } });
  configure(box, { typesBudgetSeconds: 0.001 });
  expect(await box.ask('fix-hunks')).toMatchObject({ taken: [], failure: expect.stringContaining('types') });
});
