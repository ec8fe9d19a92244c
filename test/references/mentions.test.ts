import { expect, test } from 'vitest';
import { audit, history } from '../audit/support.ts';
import { repo } from '../support/sandbox.ts';
import { scenarios } from '../support/scenarios.ts';
import { png, quiet } from './support.ts';

const schema = (more = '') => `model Order {\n  id Int @id\n${more}}\n`;

scenarios(
  {
    'a path, and a distinctive name': {
      staged: {
        'jobs/load.py': "a = open('data/rates.csv')\nb = join(HERE, 'tax tables.json')\n",
        Makefile: 'all:\n\t$(SH) tools/pack\n',
      },
      unstaged: { 'data/rates.csv': '', 'jobs/in/tax tables.json': '', 'tools/pack': '' },
      rules: ['mentioned-file', 'mentioned-file', 'mentioned-file'],
      warns: true,
    },
    'a name on a line that also imports something': {
      staged: { 'a.cjs': "require('node:fs').readFileSync(join(__dirname, 'data', 'orders.csv'));\n" },
      unstaged: { 'data/orders.csv': '' },
      rules: ['mentioned-file'],
    },
    'the address of a page, unless the page has only moved': {
      base: { 'src/routes/shop/+page.svelte': '' },
      staged: { 'src/Nav.svelte': '<a href="/team">a</a>\n<a href="/shop">b</a>\n' },
      unstaged: { 'src/routes/(site)/team/+page.svelte': '', 'src/routes/(site)/shop/+page.svelte': '' },
      rules: ['mentioned-file'],
    },
    'words, members, URLs, routes and secrets': {
      staged: {
        'a.py':
          "build(response.json, rates.csv, '/deploy')\nget('https://a.test/data/rates.csv')\nopen('conf/secrets.yml')\n",
        'a.md': 'Write your notes.md, then deploy.\n',
      },
      unstaged: { 'response.json': '', 'data/rates.csv': '', deploy: '', 'conf/secrets.yml': '', 'notes.md': '' },
      ...quiet,
    },
    'what the code writes, tests for or ignores': {
      staged: {
        'a.py': "REPORT = 'sales.csv'\nopen(REPORT, 'w')\nif exists('mine.toml'):\n  load('mine.toml')\n",
        'a.sh': 'ls > listing.txt\n',
        '.dockerignore': 'listing.txt\n',
      },
      unstaged: { 'sales.csv': '', 'mine.toml': '', 'listing.txt': '' },
      ...quiet,
    },
    'old lines, also of a moved file, and names that the commit has': {
      base: { 'a.rb': "read('rates.csv')\n", 'b.rb': "load('rates.csv')\n", 'lib/prices.csv': '' },
      staged: { 'a.rb': "read('rates.csv')\nread('prices.csv')\n", 'b.rb': null, 'lib/b.rb': "load('rates.csv')\n" },
      unstaged: { 'rates.csv': '', 'old/prices.csv': '' },
      ...quiet,
    },
    'the rule can be turned off': {
      base: { '.intact.json': { rules: { 'mentioned-file': 'off' } } },
      staged: { 'a.rb': "read('rates.csv')\n" },
      unstaged: { 'rates.csv': '' },
      ...quiet,
    },
  },
  { types: false },
);

test('fix --strict stages what is mentioned, and the command of a finding unstages node_modules', async () => {
  const box = repo({
    base: { '.gitignore': '' },
    staged: {
      'a.rb': "read('rates.csv')\n",
      'my app/node_modules/a/a.js': '',
      'test/fixtures/node_modules/a/a.js': '',
    },
    unstaged: { 'rates.csv': '' },
  });
  const { findings } = await box.cold('check', { types: false });
  expect(findings.map(({ rule, file }) => [rule, file])).toEqual([
    ['mentioned-file', 'a.rb'],
    ['installed-packages', 'my app/node_modules'],
  ]);
  box.sh(findings[1].run);
  box.intact('fix', '--strict', '--no-daemon');
  expect(box.git('diff', '--cached', '--name-only')).toBe('a.rb\nrates.csv\ntest/fixtures/node_modules/a/a.js\n');
});

test('a plan never puts code before the file that it names, or before its schema', async () => {
  const box = repo({
    base: { 'z/schema.prisma': schema(), 'a/orders.js': 'export const all = (db) => db.order;\n', 'a/load.rb': '' },
    unstaged: {
      'z/schema.prisma': schema('  note String?\n'),
      'a/orders.js': 'export const all = (db) => db.order.note;\n',
      'a/load.rb': "read('zoo/prices.csv')\n",
      'zoo/prices.csv': '1\n',
    },
  });
  const { commits } = await box.cold('plan');
  const position = (path: string) => commits.findIndex(({ files }) => files.includes(path));
  expect(position('z/schema.prisma')).toBeLessThanOrEqual(position('a/orders.js'));
  expect(position('zoo/prices.csv')).toBeLessThanOrEqual(position('a/load.rb'));
});

test('why, plan and audit follow a stylesheet to its partial and its image', () => {
  const box = repo({
    unstaged: {
      'src/a.scss': "@use 'z';\na { background: url(../img/b.png); }\n",
      'src/_z.scss': '',
      'img/b.png': png,
    },
  });
  const json = (...args: string[]) => JSON.parse(box.intact(...args, '--json', '--no-daemon').stdout);
  expect(json('why', 'img/b.png').neededBy.map(({ file }) => file)).toEqual(['src/a.scss']);
  const { commits } = json('plan');
  const position = (path: string) => commits.findIndex(({ files }) => files.includes(path));
  expect(Math.max(position('img/b.png'), position('src/_z.scss'))).toBeLessThanOrEqual(position('src/a.scss'));

  box.sh('git add src/a.scss img && git commit -qm early && git add -A && git commit -qm late');
  const report = JSON.parse(box.intact('audit', '--json').stdout);
  expect(report.commits.filter(({ verdict }) => verdict === 'broken')).toMatchObject([
    { subject: 'early', findings: [{ rule: 'missing-file', needs: ['src/_z.scss'] }] },
  ]);
});

test('the file that stands for a folder does not depend on the order in which its files came', async () => {
  const box = repo({ base: { Dockerfile: 'FROM scratch\nCOPY data /data\n', 'data/b.txt': 'b\n' } });
  const question = { path: 'Dockerfile', fresh: true };
  await box.ask('why', question);
  box.commit({ 'data/a.txt': 'a\n' });
  const warm = await box.ask('why', question);
  expect(warm.needs.map(({ file }) => file)).toEqual(['data/a.txt']);
  expect(await box.cold('why', question)).toEqual(warm);
});

const orders = (member: string) => `export const all = (db) => db.order.${member};\n`;

test('why follows mentions and generated code, and calls a component by its name', async () => {
  const box = repo({
    base: {
      'schema.prisma': schema('  note String?\n'),
      'orders.js': `${orders('note')}export const rates = () => read('data/rates.csv');\n`,
      'Shop.vue': "<script setup>\nimport { all } from './orders.js';\n</script>\n<template>{{ all() }}</template>\n",
      'export.py': "open('data/rates.csv', 'w')\n",
    },
    unstaged: { 'data/rates.csv': '1\n' },
  });
  const why = async (side: string, path: string, symbol?: string) =>
    (await box.cold('why', { path, symbol }))[side].map(({ chain, via }) => `${chain.at(-1)} ${via}`);
  expect(await why('neededBy', 'data/rates.csv')).toEqual(['orders.js mention', 'Shop.vue mention']);
  expect(await why('needs', 'orders.js')).toEqual(['data/rates.csv mention', 'schema.prisma generator']);
  expect(await why('needs', 'orders.js', 'all')).toEqual(['schema.prisma:Order generator']);
  expect(await why('needs', 'Shop.vue', 'Shop')).toContain('orders.js:all undefined');
  expect(box.intact('why', 'schema.prisma:Order.note', '--no-daemon').stdout).toMatchInlineSnapshot(`
    "schema.prisma:Order.note needs nothing in this repository.

    schema.prisma:Order.note is needed by:
      orders.js:all (through generated code)
      orders.js:all ← Shop.vue:Shop (through generated code)
    "
  `);
});

test('audit warns of a named file and of a generated name that only a later commit brings', async () => {
  const box = history(
    {
      early: { 'a.rb': "read('rates.csv')\n", 'plan.md': 'Add `data/zones.csv`.\n', 'orders.js': orders('id.note') },
      late: { 'rates.csv': '1\n', 'data/zones.csv': '1\n', 'schema.prisma': schema('  note String?\n') },
    },
    { 'schema.prisma': schema() },
  );
  for (const _ of ['fresh', 'from the store']) {
    const { commits } = (await audit(box.root)).report;
    expect(
      commits.flatMap(({ subject, verdict, findings }) => findings.map(({ message }) => [subject, verdict, message])),
    ).toEqual([
      ['early', 'atomic', 'names rates.csv, which only a later commit adds'],
      ['early', 'atomic', 'uses Order.note, which is generated from later edits of schema.prisma'],
    ]);
  }
});
