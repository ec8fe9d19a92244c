// Kinds of false alarm that audits of real histories brought up, each beside the break that it resembles.
import { expect, test } from 'vitest';
import { audit, history } from '../audit/support.ts';
import { fee, lock, moneyPackage, tax, tsconfig, uses, withPad, workspace } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const yarnLock = (...descriptors) =>
  descriptors.map((descriptor) => `"${descriptor}":\n  version "1.0.0"\n`).join('\n');
const web = (dependencies) => ({ 'packages/web/package.json': { name: '@shop/web', dependencies } });
const lerna = {
  'lerna.json': { packages: ['packages/*'] },
  'packages/money/package.json': moneyPackage(),
  'packages/web/yarn.lock': yarnLock('other@1'),
  ...web({}),
};
const yarnWorkspace = { ...workspace, 'yarn.lock': yarnLock('other@1'), 'packages/web/yarn.lock': yarnLock('old@1') };
const needsPad = web({ '@shop/money': '*', pad: '^1.0.0' });
const links = Object.fromEntries(
  ['money', 'web'].map((name) => [`node_modules/@shop/${name}`, { resolved: `packages/${name}`, link: true }]),
);
const npmLock = (dependencies) => ({
  'package-lock.json': lock({ ...links, 'packages/money': { version: '1.0.0' }, 'packages/web': { dependencies } }),
});
const npmWorkspace = { ...workspace, ...npmLock({ '@shop/money': '*' }) };

const subpaths = { ...workspace, 'packages/money/package.json': moneyPackage({ './*': './dist/*.js' }) };
const usesFee = { 'packages/web/src/main.ts': uses('fee', '@shop/money/rates/fee') };
const [feeSource, feeOutput] = ['packages/money/src/rates/fee.ts', 'packages/money/dist/rates/fee.js'];
const ignoringNothing = { '.gitignore': 'node_modules\n' };

const withTypesFile = (block) => ({
  ...workspace,
  'packages/money/package.json': moneyPackage({ '.': { types: './types/index.d.ts', default: './src/index.js' } }),
  'packages/money/tsconfig.json': tsconfig({ paths: { '@shop/money': ['./src/index.ts'] } }),
  'packages/money/types/index.d.ts': `declare module '@shop/money' {\n${block}\n}\n`,
});
const usesMoney = { 'packages/web/src/main.ts': uses('fee', '@shop/money') };
const aliased = { 'tsconfig.json': tsconfig({ paths: { '~/*': ['./lib/*'] } }), 'lib/tax.ts': tax };
const usesAlias = uses('tax', '~/tax', '1');
const ignoringGenerated = { '.gitignore': '.nuxt\n' };
const nuxt = { ...ignoringGenerated, 'tsconfig.json': { extends: './.nuxt/tsconfig.json' } };
const rates = '/** @typedef {{ of: { n: number } }} Rate */\n/**\n * @callback OnRate\n */\nexport {};\n';

scenarios(
  {
    'an import of the output folder itself': {
      base: { 'tsconfig.json': tsconfig({ outDir: 'lib' }) },
      staged: { 'src/a.test.ts': uses('tax', '../lib') },
      unchecked: /generated/,
    },
    'a subpath that only the published layout has': {
      base: { ...workspace, 'packages/money/package.json': { ...moneyPackage(), publishConfig: { directory: 'out' } } },
      staged: usesFee,
      unchecked: /rates\/fee/,
    },
    'a subpath that no layout has': { base: workspace, staged: usesFee, broken: true },
    'an ignored folder with parentheses in its name': {
      base: { '.intact.json': { ignore: ['app/(shop)/**'] } },
      staged: { 'app/(shop)/page.ts': uses('tax', './tax') },
      rules: [],
    },
    'a config that is nested without end': {
      staged: { 'app/tsconfig.json': '['.repeat(200_000) },
      rules: ['syntax'],
      broken: true,
    },
    'an import of a folder that nothing builds': { staged: { 'src/a.test.ts': uses('tax', '../lib') }, broken: true },
    'a folder with an index, beside a data file of its name': {
      base: { 'tax.json': {}, 'tax/index.ts': tax, 'cart.ts': uses('tax', './tax') },
      staged: { 'tax/index.ts': fee },
      broken: true,
    },
    'a folder under baseUrl has the name of a dependency': {
      base: { 'tsconfig.json': tsconfig({ baseUrl: '.' }), 'package.json': withPad, 'pad/index.ts': tax },
      staged: { 'pad/plugin.ts': uses('pad', 'pad') },
    },
    'a folder under baseUrl has a name of its own': {
      base: { 'tsconfig.json': tsconfig({ baseUrl: '.' }), 'pad/index.ts': tax },
      staged: { 'pad/plugin.ts': uses('pad', 'pad') },
      broken: true,
    },

    ...Object.fromEntries(
      [
        'export function fee(): number;',
        'function own(): number;\nexport { own as fee };',
        "export * from 'fees';",
      ].map((block) => [
        `a package's types are one block that says: ${block}`,
        { base: withTypesFile(block), staged: usesMoney, rules: [] },
      ]),
    ),
    "a package's one block lacks the name": {
      base: withTypesFile('export const tax: 1;'),
      staged: usesMoney,
      broken: true,
    },
    "a package's one block loses the name": {
      base: { ...withTypesFile('export function fee(): number;'), ...usesMoney },
      staged: { ...withTypesFile('export const tax: 1;'), ...usesMoney },
      broken: true,
    },
    'a new project does without the aliases of the one around it': {
      base: aliased,
      staged: { 'app/tsconfig.json': tsconfig(), 'app/cart.ts': usesAlias },
      unchecked: /~\/tax/,
    },
    'an alias is left to a generated base': {
      base: { ...aliased, ...ignoringGenerated, 'cart.ts': usesAlias },
      staged: { 'tsconfig.json': { extends: './.nuxt/tsconfig.json' } },
    },
    'an alias is left to generated projects': {
      base: { ...aliased, ...ignoringGenerated, 'cart.ts': usesAlias },
      staged: { 'tsconfig.json': { files: [], references: [{ path: './.nuxt/tsconfig.app.json' }] } },
    },
    'a file behind an alias of generated projects is forgotten': {
      base: {
        ...ignoringGenerated,
        'tsconfig.json': { files: [], references: [{ path: './.nuxt/tsconfig.app.json' }] },
      },
      staged: { 'app/pages/cart.ts': usesAlias },
      unstaged: { 'app/tax.ts': tax },
      fix: ['app/tax.ts'],
    },
    'the source behind a generated alias moves into app/': {
      base: { ...nuxt, 'tax.ts': tax, 'modules/cart.ts': usesAlias },
      staged: { 'tax.ts': null, 'app/tax.ts': tax },
    },
    'a file behind a doubled alias is forgotten': {
      base: nuxt,
      staged: { 'app/cart.ts': uses('tax', '~~/shared/tax', '1') },
      unstaged: { 'shared/tax.ts': tax },
      fix: ['shared/tax.ts'],
    },
    'a type from a comment is imported while its file is being converted': {
      base: { 'rate.js': rates },
      staged: { 'cart.ts': "export type { Rate, OnRate } from './rate.js';\n" },
      unstaged: { 'rate.js': null, 'rate.ts': 'export type Rate = 1;\nexport type OnRate = 1;\n' },
      rules: [],
    },
    'a type in a comment is left unstaged': {
      base: { 'rate.js': 'export {};\n' },
      staged: { 'cart.ts': "export type { Rate } from './rate.js';\n" },
      unstaged: { 'rate.js': rates },
      fix: ['rate.js'],
    },
    ...Object.fromEntries(
      ['js', 'ts'].map((extension) => [
        `the types of a module that the host provides are dropped under a .${extension} file`,
        {
          base: {
            'package.json': { devDependencies: { '@types/vscode': '1' } },
            [`main.${extension}`]: uses('window', 'vscode'),
          },
          staged: { 'package.json': {} },
          broken: extension === 'ts' || undefined,
        },
      ]),
    ),
    "a test calls V8's own functions": { staged: { 'shape.test.js': 'equal(%HaveSameMap(a, b), true);\n' } },
    'a script under baseUrl has the name of the package that it runs': {
      base: { 'tsconfig.json': tsconfig({ baseUrl: '.' }), 'package.json': withPad, 'pad.mjs': 'export {};\n' },
      staged: { 'scripts/build.js': uses('pad', 'pad') },
      unstaged: { 'pad.mjs': null },
      rules: [],
    },
    'an example outside the workspace uses the published package': {
      base: {
        ...workspace,
        'examples/old/package.json': { dependencies: { '@shop/money': '^1.0.0' } },
      },
      staged: { 'examples/old/main.ts': uses('gone', '@shop/money') },
      rules: [],
    },
    'an alias is renamed, and a test that no project lists is forgotten': {
      base: {
        ...aliased,
        'tsconfig.json': tsconfig({ paths: { '~/*': ['./lib/*'] } }, { include: ['lib'] }),
        'test/cart.ts': usesAlias,
      },
      staged: { 'tsconfig.json': tsconfig({ paths: { '@/*': ['./lib/*'] } }, { include: ['lib'] }) },
      broken: true,
    },
    "a manifest's alias is renamed under a generated base": {
      base: {
        ...nuxt,
        'package.json': { imports: { '#tax': './tax.ts' } },
        'tax.ts': tax,
        'cart.ts': uses('tax', '#tax'),
      },
      staged: { 'package.json': { imports: { '#rates': './tax.ts' } } },
      broken: true,
    },
    'a generated alias may mean a file in app/ or one nearer by': {
      base: { ...nuxt, 'app/tax.ts': tax, 'server/tax.ts': tax, 'server/cart.ts': usesAlias },
      staged: { 'server/tax.ts': fee },
    },
    'a call of an unstaged export is expected to give nothing': {
      base: { 'tax.js': 'export {};\n' },
      staged: { 'tax.test.js': "import * as all from './tax.js';\nexpect(all.find(9)).toBeUndefined();\n" },
      unstaged: { 'tax.js': 'export function find() {}\n' },
      fix: ['tax.js'],
    },
    'JavaScript reaches into a folder that is named like a dependency': {
      base: { 'tsconfig.json': tsconfig({ baseUrl: '.' }), 'package.json': withPad, 'pad/rates.js': 'export {};\n' },
      staged: { 'cart.js': uses('rate', 'pad/rates') },
      unstaged: { 'pad/rates.js': 'export const rate = () => 1;\n' },
      fix: ['pad/rates.js'],
    },
    'a type in a comment is not the value of its name': {
      base: { 'rate.js': `${rates}export class Rate {}\n`, 'cart.js': uses('Rate', './rate.js') },
      staged: { 'rate.js': rates },
      unstaged: { 'rate.js': `${rates}export class Rate {}\n` },
      fix: ['rate.js'],
    },
    "a compiler's samples are broken on purpose": {
      staged: { 'tests/parser/samples/a/input.ts': 'let = (', 'test/samples/b/index.js': "import './c.js';\n" },
    },
    'a dependency on a package as it is built': {
      base: workspace,
      staged: web({ '@shop/money': 'workspace:../money/dist' }),
    },
    ...Object.fromEntries(
      ['toBeUndefined()', 'not.toBeUndefined()'].map((matcher) => [
        `a removed export is expected ${matcher}`,
        {
          base: { 'api.cjs': 'exports.a = 1;\nexports.b = 1;\n' },
          staged: {
            'api.cjs': 'exports.a = 1;\n',
            'api.test.cjs': `const api = require('./api.cjs');\nexpect(api.b).${matcher};\n`,
          },
          broken: matcher.startsWith('not') || undefined,
        },
      ]),
    ),
    "a test's input is named after its fault, or lies among a bundler's cases": {
      staged: { 'test/syntax-error.mjs': 'let = (', 'test/watchCases/a/index.js': "import './b.js';\n" },
    },
    'the tests of use cases are no samples': { staged: { 'test/useCases/pay.ts': uses('tax', './tax') }, broken: true },
    'the test of syntax errors has one itself': { staged: { 'test/syntax-error.test.mjs': 'let = (' }, broken: true },
    "an import of a module's source": { staged: { 'main.mjs': "import source add from './add.wasm';\n" } },
    'a manifest lists stylesheets, and leaves the scripts to its build': {
      base: {
        ...workspace,
        'packages/money/package.json': moneyPackage({ '.': { sass: './_index.scss' } }),
        'packages/money/rates/fee/index.ts': fee,
      },
      staged: usesFee,
      unchecked: /rates\/fee/,
    },
    'an alias is dropped': {
      base: { ...aliased, 'cart.ts': usesAlias },
      staged: { 'tsconfig.json': tsconfig() },
      broken: true,
    },
    'a subpath turns from a committed file to output': {
      base: {
        ...workspace,
        ...usesFee,
        'packages/money/package.json': moneyPackage({ './rates/fee': './fee.d.ts' }),
        'packages/money/fee.d.ts': 'export function fee(): number;\n',
      },
      staged: { ...subpaths, ...usesFee, 'packages/money/fee.d.ts': null },
      unchecked: /generated/,
    },
    'an old resolution reaches into the output, past the exports': {
      base: { ...workspace, 'packages/web/tsconfig.json': tsconfig({ module: 'esnext', moduleResolution: 'node10' }) },
      staged: { 'packages/web/src/main.ts': "import type { Rate } from '@shop/money/dist/types/rates';\n" },
      unchecked: /generated/,
    },
    'a sample workspace names a package of the outer one': {
      base: workspace,
      staged: {
        'trial/package.json': { workspaces: ['packages/*'], devDependencies: { '@shop/money': 'workspace:*' } },
        'trial/main.ts': uses('tax', '@shop/money', '1'),
      },
      rules: [],
    },
    'a test imports what it says is not there': {
      staged: {
        'test/load.ts': "await import('./non-existing');\n",
        'playground/missing-file/main.js': "import './a.js';\n",
      },
    },
    'such a file counts when it was only left unstaged': {
      staged: { 'test/page.test.ts': uses('tax', '../missing') },
      unstaged: { 'missing.ts': tax },
      fix: ['missing.ts'],
    },
    'a page of that name is missing': { staged: { 'app/page.ts': uses('tax', './missing') }, broken: true },
    'a dot means the file that is named like the folder': {
      base: { 'tax.ts': tax },
      staged: { 'tax/tax.test.ts': uses('tax', '.') },
      unchecked: /tool/,
    },

    'a sibling that Lerna links is in no lockfile': {
      base: lerna,
      staged: web({ '@shop/money': '^1.0.0' }),
      unstaged: { 'packages/web/yarn.lock': null },
    },
    'a published package under Lerna is in the lockfile': {
      base: lerna,
      staged: web({ pad: '^1.0.0' }),
      unstaged: { 'packages/web/yarn.lock': yarnLock('pad@^1.0.0') },
      fix: ['packages/web/yarn.lock'],
    },
    'a lockfile that was left behind in a workspace member': {
      base: yarnWorkspace,
      staged: { ...needsPad, 'yarn.lock': yarnLock('pad@^1.0.0') },
      unstaged: { 'packages/web/yarn.lock': null },
    },
    "the root's lockfile counts beside one that was left behind": {
      base: yarnWorkspace,
      staged: needsPad,
      unstaged: { 'yarn.lock': yarnLock('pad@^1.0.0') },
      fix: ['yarn.lock'],
    },
    'npm accepts a new range for a workspace member': {
      base: npmWorkspace,
      staged: web({ '@shop/money': '1.0.0' }),
      unstaged: npmLock({ '@shop/money': '1.0.0' }),
    },
    'npm accepts no new package in a workspace member': {
      base: npmWorkspace,
      staged: needsPad,
      unstaged: npmLock({ '@shop/money': '*', pad: '^1.0.0' }),
      fix: ['package-lock.json'],
    },

    'untracked source behind a wildcard export': {
      base: subpaths,
      staged: usesFee,
      unstaged: { [feeSource]: fee },
      fix: [feeSource],
    },
    'the source is the cure, not output that nobody ignored': {
      base: { ...subpaths, ...ignoringNothing },
      staged: usesFee,
      unstaged: { [feeSource]: fee, [feeOutput]: 'export const fee = () => 3;\n' },
      fix: [feeSource],
    },
    'output without a source is no cure': {
      base: { ...subpaths, ...ignoringNothing },
      staged: usesFee,
      unstaged: { [feeOutput]: 'export const fee = () => 3;\n' },
      unchecked: /generated/,
    },
    'deleted source behind a wildcard export': {
      base: { ...subpaths, ...usesFee, [feeSource]: fee },
      staged: { [feeSource]: null },
      broken: true,
    },
    'output stops being committed': {
      base: { ...subpaths, ...usesFee, ...ignoringNothing, [feeOutput]: 'export const fee = () => 3;\n' },
      staged: { '.gitignore': 'dist\n', [feeOutput]: null },
    },
    "a bundler's main entry gets another name": {
      base: workspace,
      staged: { 'packages/money/src/index.ts': null, 'packages/money/src/main.ts': tax },
    },
  },
  { types: false },
);

test('an audit finds source that was forgotten behind a subpath, but not source that is generated', async () => {
  const box = history(
    {
      use: usesFee,
      source: { [feeSource]: fee },
      'use generated': { 'packages/web/src/api.ts': uses('fee', '@shop/money/api.gen') },
      generated: { 'packages/money/src/api.gen.ts': fee },
    },
    subpaths,
  );
  expect((await audit(box.root)).breaks).toEqual({ use: 'source' });
});
