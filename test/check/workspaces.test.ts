import { defaults, fee, installedPad, tax, tsconfig, uses, withPad, workspace } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const web = (dependencies) => ({ 'packages/web/package.json': { name: '@shop/web', type: 'module', dependencies } });
const pnpm = {
  ...workspace,
  'package.json': { name: 'shop' },
  'pnpm-workspace.yaml': "packages:\n  - 'packages/*'\n",
  ...web({ '@shop/money': 'workspace:*' }),
};
const feeLeftBehind = (specifier) => ({
  staged: { 'packages/web/src/main.ts': uses('fee', specifier) },
  unstaged: { 'packages/money/src/index.ts': tax + fee },
  fix: ['packages/money/src/index.ts'],
});
const pnpmLock = (range, catalog = '') =>
  `lockfileVersion: '9.0'\n${catalog}importers:\n  .:\n    dependencies:\n      pad:\n        specifier: ${range}\n        version: 1.0.0\n\npackages:\n\n  pad@1.0.0: {}\n`;
const newerPad = { ...withPad, dependencies: { pad: '^2.0.0' } };
const lockLeftBehind = (name, lockOf) => ({
  base: { 'package.json': withPad, [name]: lockOf('^1.0.0') },
  staged: { 'package.json': newerPad },
  unstaged: { [name]: lockOf('^2.0.0') },
  fix: [name],
});
const catalogLock = (range) =>
  pnpmLock("'catalog:'", `catalogs:\n  default:\n    pad:\n      specifier: ${range}\n      version: 1.0.0\n`);
const fromCatalog = { ...withPad, dependencies: { pad: 'catalog:' } };

scenarios({
  'a pnpm workspace': { base: pnpm, ...feeLeftBehind('@shop/money') },
  'an aliased workspace package': {
    base: { ...pnpm, ...web({ cash: 'workspace:@shop/money@*' }) },
    ...feeLeftBehind('cash'),
  },
  'a package linked by path': {
    base: { ...workspace, 'package.json': { name: 'shop' }, ...web({ cash: 'file:../money' }) },
    ...feeLeftBehind('cash'),
  },
  'a bundle that no config maps': {
    base: {
      ...pnpm,
      'packages/money/package.json': { name: '@shop/money', main: 'dist/money.cjs.js' },
      'packages/money/tsconfig.json': tsconfig(),
    },
    ...feeLeftBehind('@shop/money'),
  },
  'a custom condition': {
    base: {
      ...pnpm,
      'packages/money/package.json': {
        name: '@shop/money',
        exports: { '@shop/source': './src/index.ts', default: './bundle.js' },
      },
      'packages/web/tsconfig.json': tsconfig({ customConditions: ['@shop/source'] }),
    },
    ...feeLeftBehind('@shop/money'),
  },
  'a member of another version is not the one installed': {
    base: { ...workspace, ...web({ '@shop/money': '^0.5.0' }) },
    staged: { 'packages/web/src/main.ts': uses('old', '@shop/money') },
    warns: false,
  },
  'a subpath import': {
    base: { 'package.json': { ...defaults['package.json'], imports: { '#lib/*': './src/*.ts' } } },
    staged: { 'cart.ts': uses('tax', '#lib/tax', '1') },
    unstaged: { 'src/tax.ts': tax },
    fix: ['src/tax.ts'],
  },
  "a framework's virtual modules": {
    staged: {
      'a.ts':
        "import { a } from '#components';\nimport { b } from '$env/static/public';\nimport { c } from 'astro:content';\nexport { a, b, c };\n",
    },
    warns: false,
  },
  'a workspace dependency left undeclared under pnpm': {
    base: { ...pnpm, ...web({}), 'packages/web/src/main.ts': 'export {};\n' },
    staged: { 'packages/web/src/main.ts': uses('tax', '@shop/money', '1') },
    unstaged: web({ '@shop/money': 'workspace:*' }),
    fix: ['packages/web/package.json'],
  },
  'a whole package left untracked': {
    base: pnpm,
    staged: {
      ...web({ '@shop/money': 'workspace:*', '@shop/fee': 'workspace:*' }),
      'packages/web/src/fee.ts': uses('fee', '@shop/fee'),
    },
    unstaged: {
      'packages/fee/package.json': { name: '@shop/fee', exports: './src/index.ts' },
      'packages/fee/src/index.ts': fee,
      'packages/fee/README.md': '# Fee\n',
    },
    fix: ['packages/fee/package.json', 'packages/fee/src/index.ts'],
  },
  'a base that is not installed is one notice': {
    staged: {
      'tsconfig.json': { extends: '@tsconfig/strictest/tsconfig.json' },
      'tax.ts': tax,
      'cart.ts': uses('tax', './tax', '1'),
    },
    warns: false,
    unchecked: /^extends [^\n]*not installed$/,
  },
  'a pnpm lockfile left behind': lockLeftBehind('pnpm-lock.yaml', pnpmLock),
  'a classic yarn lockfile left behind': lockLeftBehind(
    'yarn.lock',
    (range) => `# yarn lockfile v1\n\npad@${range}:\n  version "1.0.0"\n`,
  ),
  'a modern yarn lockfile left behind': lockLeftBehind(
    'yarn.lock',
    (range) => `__metadata:\n  version: 8\n\n"pad@npm:${range}":\n  version: 1.0.0\n`,
  ),
  'a bun lockfile left behind': lockLeftBehind(
    'bun.lock',
    (range) => `{ "workspaces": { "": { "dependencies": { "pad": "${range}", }, }, }, }`,
  ),
  'a lockfile without its manifest': {
    base: { 'package.json': withPad, 'pnpm-lock.yaml': pnpmLock('^1.0.0') },
    staged: { 'pnpm-lock.yaml': pnpmLock('^2.0.0') },
    unstaged: { 'package.json': newerPad },
    fix: ['package.json'],
  },
  'an unrelated edit of the lockfile': {
    base: { 'package.json': withPad, 'pnpm-lock.yaml': pnpmLock('^1.0.0') },
    staged: { 'package.json': { ...withPad, scripts: { a: 'b' } } },
    unstaged: { 'pnpm-lock.yaml': `${pnpmLock('^1.0.0')}  other@1.0.0: {}\n` },
    warns: false,
  },
  'a catalog entry left behind': {
    base: { 'pnpm-workspace.yaml': 'packages: []\n' },
    staged: { 'package.json': fromCatalog },
    unstaged: { 'pnpm-workspace.yaml': 'catalog:\n  pad: ^1.0.0\n' },
    fix: ['pnpm-workspace.yaml'],
  },
  'a catalog bump without the lockfile': {
    base: {
      'package.json': fromCatalog,
      'pnpm-workspace.yaml': 'catalog:\n  pad: ^1.0.0\n',
      'pnpm-lock.yaml': catalogLock('^1.0.0'),
    },
    staged: { 'pnpm-workspace.yaml': 'catalog:\n  pad: ^2.0.0\n' },
    unstaged: { 'pnpm-lock.yaml': catalogLock('^2.0.0') },
    fix: ['pnpm-lock.yaml'],
  },
  'a dependency removed before its last use': {
    base: { 'package.json': withPad, 'cart.ts': uses('pad', 'pad') },
    staged: { 'package.json': defaults['package.json'] },
    unstaged: { 'cart.ts': 'export {};\n', ...installedPad },
    fix: ['cart.ts'],
  },
  'a dependency removed that only a sample uses': {
    base: { 'package.json': withPad, 'other/package.json': withPad, 'test/snapshots/cart.js': uses('pad', 'pad') },
    staged: { 'package.json': defaults['package.json'] },
    warns: false,
  },
  'a dependency removed while it is used': {
    base: { 'package.json': withPad, 'cart.ts': uses('pad', 'pad') },
    staged: { 'package.json': defaults['package.json'] },
    broken: true,
    rules: ['missing-dependency'],
  },
});
