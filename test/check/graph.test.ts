import { assets, cart, fee, needsFee, noTypeScript, pair, tax, uses } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

scenarios(
  {
    'complete pair': { staged: pair, warns: false },
    'untracked file': { staged: { 'cart.ts': cart }, unstaged: { 'tax.ts': tax }, fix: ['tax.ts'] },
    'file that exists nowhere': { staged: { 'cart.ts': cart }, broken: true },
    'unstaged export': {
      base: pair,
      staged: { 'cart.ts': needsFee['cart.ts'] },
      unstaged: { 'tax.ts': tax + fee },
      fix: ['tax.ts'],
    },
    'unrelated edit in the used file': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': tax + fee },
      warns: false,
    },
    'unstaged edit in the used function': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': tax.replace('0.2', '0.25') },
      warns: true,
    },
    'only a comment differs in the used function': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': tax.replace('  return', '  // Standard rate.\n  return') },
      warns: false,
    },
    'partly staged provider': {
      base: pair,
      staged: { 'tax.ts': `// Rates.\n${tax}`, 'cart.ts': needsFee['cart.ts'] },
      unstaged: { 'tax.ts': `// Rates.\n${tax}${fee}` },
      fix: ['tax.ts'],
    },
    'bad import only in the unstaged half': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'cart.ts': `import './later';\n${cart}` },
    },
    'deleted file still imported': {
      base: pair,
      staged: { 'tax.ts': null },
      unstaged: { 'cart.ts': 'export const total = 2;\n' },
      fix: ['cart.ts'],
    },
    'removed export still imported': {
      base: needsFee,
      staged: { 'tax.ts': tax },
      unstaged: { 'cart.ts': cart },
      fix: ['cart.ts'],
    },
    'rename without its importer': {
      base: pair,
      staged: { 'tax.ts': null, 'vat.ts': tax },
      unstaged: { 'cart.ts': uses('tax', './vat', '10') },
      fix: ['cart.ts'],
    },
    'deletion whose importer is deleted unstaged': {
      base: { ...pair, 'fee.ts': fee },
      staged: { 'tax.ts': null },
      unstaged: { 'cart.ts': null },
      fix: ['cart.ts'],
    },
    'barrel left behind': {
      base: { 'lib/tax.ts': tax, 'lib/index.ts': "export { tax } from './tax';\n" },
      staged: { 'lib/fee.ts': fee, 'cart.ts': uses('fee', './lib') },
      unstaged: { 'lib/index.ts': "export { tax } from './tax';\nexport * from './fee';\n" },
      fix: ['lib/index.ts'],
    },
    'through two star exports': {
      base: {
        'tax.ts': tax,
        'a.ts': "export * from './b';\n",
        'b.ts': "export * from './tax';\nexport * from './a';\n",
      },
      staged: { 'cart.ts': uses('fee', './a') },
      unstaged: { 'tax.ts': tax + fee },
      fix: ['tax.ts'],
    },
    'type-only import': {
      staged: { 'cart.ts': "import type { Id } from './id';\nexport const id: Id = 1;\n" },
      unstaged: { 'id.ts': 'export type Id = number;\n' },
      fix: ['id.ts'],
    },
    'namespace member': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': "import * as rates from './tax';\nexport const total = rates.fee();\n" },
      unstaged: { 'tax.ts': tax + fee },
      fix: ['tax.ts'],
    },
    'dynamic import': {
      staged: { 'cart.ts': "export const load = () => import('./tax');\n" },
      unstaged: { 'tax.ts': tax },
      fix: ['tax.ts'],
    },
    'the fix has needs of its own': {
      staged: { 'cart.ts': cart },
      unstaged: {
        'tax.ts': `import { fee } from './fee';\nexport const tax = (n: number) => n + fee();\n`,
        'fee.ts': fee,
        'notes.ts': 'export {};\n',
      },
      fix: ['fee.ts', 'tax.ts'],
    },
    commonjs: {
      base: noTypeScript,
      staged: { 'cart.js': "const { tax } = require('./tax');\nmodule.exports = tax(1);\n" },
      unstaged: { 'tax.js': 'exports.tax = (n) => n;\n' },
      fix: ['tax.js'],
    },
    'commonjs export left behind': {
      base: { ...noTypeScript, 'tax.js': 'module.exports = { tax: 1 };\n' },
      staged: { 'cart.js': "const { fee } = require('./tax');\nmodule.exports = fee;\n" },
      unstaged: { 'tax.js': 'module.exports = { tax: 1, fee: 2 };\n' },
      fix: ['tax.js'],
    },
    stylesheet: {
      base: assets,
      staged: { 'cart.ts': "import './cart.css';\n" },
      unstaged: { 'cart.css': 'p {}\n' },
      fix: ['cart.css'],
    },
    'asset with a query': {
      base: assets,
      staged: { 'cart.ts': "import logo from './logo.svg?raw';\nexport { logo };\n" },
      unstaged: { 'logo.svg': '<svg/>\n' },
      fix: ['logo.svg'],
    },
    'js extension names a ts file': {
      staged: { 'tax.ts': tax, 'cart.ts': uses('tax', './tax.js', '1') },
      warns: false,
    },
    'imports in comments and strings': {
      staged: { 'cart.ts': "// import './gone';\nexport const text = \"import x from './gone'\";\n" },
      warns: false,
    },
    'an old break does not block': {
      base: { 'cart.ts': cart },
      staged: { 'cart.ts': `// Cart.\n\n${cart}`, 'fee.ts': fee },
    },
    'syntax error left unstaged': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': `${tax}export function (`, 'draft.ts': 'const = ;' },
    },
    'syntax error staged': { staged: { 'tax.ts': tax.replace('}', '') }, unstaged: { 'tax.ts': tax }, fix: ['tax.ts'] },
    'documentation only': { base: pair, staged: { 'README.md': '# Shop\n' }, unstaged: needsFee, warns: false },
  },
  { types: false },
);
