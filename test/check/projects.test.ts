import { fee, installedPad, noTypeScript, pair, tax, tsconfig, uses, withPad } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const taxWithRate = tax.replace('n: number', 'n: number, rate: number');
const implicitAny = 'export const twice = (n) => n * 2;\n';
const typescriptAt = (version) => ({ name: 'shop', devDependencies: { typescript: version } });
const readers = (name, length = 16) =>
  Object.fromEntries(
    Array.from({ length }, (_, at) => [
      `page${at}.ts`,
      `import { ${name} } from './rate';\nexport const n${at}: number = ${name}();\n`,
    ]),
  );

scenarios({
  'a config for TypeScript 5 is not strict by default': {
    base: { 'tsconfig.json': {}, 'package.json': typescriptAt('^5.4.0') },
    staged: { 'a.ts': implicitAny },
    warns: false,
    unchecked: false,
  },
  'a config for TypeScript 6 is': {
    base: { 'tsconfig.json': {}, 'package.json': typescriptAt('^6.0.0') },
    staged: { 'a.ts': implicitAny },
    warns: true,
  },
  'installed @types load by default before TypeScript 6': {
    base: { 'tsconfig.json': {} },
    staged: { 'a.ts': 'export const n: string = SHOP;\n' },
    unstaged: { 'node_modules/@types/shop/index.d.ts': 'declare const SHOP: string;\n' },
    warns: false,
    unchecked: false,
  },
  'a stricter option without the code that meets it': {
    base: { 'tsconfig.json': tsconfig({ strict: false }), 'a.ts': implicitAny },
    staged: { 'tsconfig.json': tsconfig() },
    unstaged: { 'a.ts': implicitAny.replace('(n)', '(n: number)') },
    fix: ['a.ts'],
  },
  'a lib left behind in a base config': {
    base: { 'tsconfig.json': { extends: './base.json' }, 'base.json': tsconfig({ lib: ['es2020'] }) },
    staged: { 'a.ts': 'export const last = [1].at(-1);\n' },
    unstaged: { 'base.json': tsconfig({ lib: ['es2022'] }) },
    fix: ['base.json'],
  },
  'a file in two projects breaks in one': {
    base: {
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.web.json' }, { path: './tsconfig.node.json' }] },
      'tsconfig.web.json': tsconfig({ lib: ['es2022', 'dom'] }),
      'tsconfig.node.json': tsconfig({ lib: ['es2022'] }),
    },
    staged: { 'a.ts': 'export const last = [1].findLast(Boolean);\n' },
    unstaged: {
      'tsconfig.web.json': tsconfig({ lib: ['es2023', 'dom'] }),
      'tsconfig.node.json': tsconfig({ lib: ['es2023'] }),
    },
    fix: ['tsconfig.node.json', 'tsconfig.web.json'],
  },
  'no config at all': {
    base: { ...noTypeScript, ...pair },
    staged: { 'tax.ts': taxWithRate },
    unstaged: { 'cart.ts': uses('tax', './tax', '1, 2') },
    fix: ['cart.ts'],
  },
  'a file that no project lists': {
    base: { 'tsconfig.json': tsconfig({}, { include: ['src'] }), 'src/tax.ts': tax },
    staged: { 'tools/cart.ts': uses('tax', '../src/tax', '1, 2') },
    unstaged: { 'src/tax.ts': taxWithRate },
    fix: ['src/tax.ts'],
  },
  'an excluded file is not compiled': {
    base: {
      'tsconfig.json': tsconfig({}, { exclude: ['old'] }),
      'tax.ts': tax,
      'old/cart.ts': uses('tax', '../tax', '1'),
    },
    staged: { 'tax.ts': taxWithRate },
    unstaged: { 'old/cart.ts': uses('tax', '../tax', '1, 2') },
    warns: false,
  },
  'checked JavaScript': {
    base: {
      'tsconfig.json': null,
      'jsconfig.json': tsconfig({ checkJs: true }),
      'tax.js': '/** @param {number} n */\nexport const tax = (n) => n;\n',
      'cart.js': uses('tax', './tax.js', '1'),
    },
    staged: { 'tax.js': '/** @param {string} n */\nexport const tax = (n) => n;\n' },
    unstaged: { 'cart.js': uses('tax', './tax.js', "'1'") },
    fix: ['cart.js'],
  },
  'a key left behind in JSON': {
    base: { 'rates.json': { low: 1 } },
    staged: { 'a.ts': "import rates from './rates.json';\nexport const n = rates.high;\n" },
    unstaged: { 'rates.json': { low: 1, high: 2 } },
    fix: ['rates.json'],
  },
  'a key removed from JSON': {
    base: { 'rates.json': { low: 1 }, 'a.ts': "import rates from './rates.json';\nexport const n = rates.low;\n" },
    staged: { 'rates.json': {} },
    unstaged: { 'a.ts': 'export {};\n' },
    fix: ['a.ts'],
  },
  'a global removed while it is used': {
    base: { 'env.d.ts': 'declare const DEV: boolean;\n', 'a.ts': 'export const dev = DEV;\n' },
    staged: { 'env.d.ts': null },
    unstaged: { 'a.ts': 'export const dev = true;\n' },
    fix: ['a.ts'],
  },
  'an augmentation that breaks an implementer': {
    base: {
      'user.ts': 'export interface User { id: number }\n',
      'a.ts': "import type { User } from './user';\nexport const user: User = { id: 1 };\n",
    },
    staged: { 'more.ts': "export {};\ndeclare module './user' {\n  interface User { name: string }\n}\n" },
    unstaged: { 'a.ts': "import type { User } from './user';\nexport const user: User = { id: 1, name: '' };\n" },
    fix: ['a.ts'],
  },
  'a pattern for assets left behind': {
    staged: { 'a.ts': "import logo from './logo.svg';\nexport { logo };\n", 'logo.svg': '<svg/>' },
    unstaged: { 'env.d.ts': "declare module '*.svg';\n" },
    fix: ['env.d.ts'],
  },
  'an inferred type changes under many users': {
    base: { 'rate.ts': 'export const rate = () => 1;\n', ...readers('rate') },
    staged: { 'rate.ts': "export const rate = () => 'low';\n" },
    unstaged: { 'rate.ts': 'export const rate = () => 2;\n' },
    fix: ['rate.ts'],
  },
  'an inferred type that names a changed one': {
    base: {
      'money.ts': 'export interface Money { n: number }\n',
      'find.ts': "import type { Money } from './money';\nexport const find = () => ({}) as Money;\n",
      'rate.ts': "import { find } from './find';\nexport const rate = () => find().n;\n",
      ...readers('rate'),
    },
    staged: { 'money.ts': 'export interface Money { n: string }\n' },
    unstaged: { 'rate.ts': "import { find } from './find';\nexport const rate = () => Number(find().n);\n" },
    fix: ['rate.ts'],
  },
  'a break among very many users': {
    base: {
      'rate.ts': 'export const rate = (): number => 1;\n',
      ...readers('rate', 90),
      'z.ts': "import { rate } from './rate';\nexport const n: 1 | 2 = rate() as 1 | 2;\nrate.call(null);\n",
    },
    staged: { 'rate.ts': 'export function rate(this: void | object): number {\n  return 1;\n}\n' },
    rules: ['compiler'],
    warns: true,
  },
  'a property assigned to a function': {
    base: { 'tax.ts': `${tax}tax.rate = 1;\n`, 'a.ts': "import { tax } from './tax';\nexport const n = tax.rate;\n" },
    staged: { 'tax.ts': tax },
    unstaged: { 'a.ts': 'export {};\n' },
    fix: ['a.ts'],
  },
  'an old error whose wording changes': {
    base: { 'a.ts': 'const o = { a: 1 };\nexport const n = o.missing;\n' },
    staged: { 'a.ts': 'const o = { a: 1, b: 2 };\nexport const n = o.missing;\n' },
    warns: false,
  },
  'one more of an old error': {
    base: { 'a.ts': "export const n: number = 'x';\n" },
    staged: { 'a.ts': "export const m: number = 'x';\nexport const n: number = 'x';\n" },
    rules: ['compiler'],
    warns: true,
  },
  'errors that a missing package causes are not warnings': {
    base: { 'package.json': withPad },
    staged: { 'a.ts': "import { each } from 'pad';\neach((n) => n);\n" },
    warns: false,
    unchecked: /not installed/,
  },
  'nor does editing them away block': {
    base: { 'package.json': withPad },
    staged: { 'a.ts': "import { each } from 'pad';\neach((n) => n);\n" },
    unstaged: { 'a.ts': 'export {};\n' },
    warns: false,
  },
  'an installed package is checked against': {
    base: { 'package.json': withPad },
    staged: { 'a.ts': uses('pad', 'pad', '1') },
    unstaged: installedPad,
    warns: true,
  },
  'generated declarations on the disk are seen': {
    base: { '.gitignore': 'auto.d.ts\n' },
    staged: { 'a.ts': 'export const n = ref(1);\n' },
    unstaged: { 'auto.d.ts': 'declare function ref(n: number): number;\n' },
    warns: false,
    unchecked: false,
  },
  'an untracked file under typeRoots does not leak': {
    base: { 'tsconfig.json': tsconfig({ types: ['shop'], typeRoots: ['types'] }, { include: ['src'] }) },
    staged: { 'src/a.ts': 'export const n = SHOP;\n' },
    unstaged: { 'types/shop/index.d.ts': 'declare const SHOP: 1;\n' },
    fix: ['types/shop/index.d.ts'],
  },
  'with no time for types, the graph decides': {
    base: { '.intact.json': { typesBudgetSeconds: 0 }, ...pair },
    staged: { 'tax.ts': taxWithRate + fee },
    unstaged: { 'cart.ts': uses('tax', './tax', '1, 2') },
    unchecked: /time budget/,
  },
});
