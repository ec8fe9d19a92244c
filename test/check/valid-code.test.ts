// Valid code that looks broken to a resolver, each beside the real break that it must not hide.
import { fee, installedPad, noTypeScript, tax, tsconfig, uses } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const passes = { warns: false };
const esm = { 'tsconfig.json': null };
const url = "new URL('./state.json', import.meta.url)";
const fs = "import fs from 'node:fs';\n";
const state = { base: esm, unstaged: { 'state.json': '{}' } };
const usesSave = "import { save } from './store';\nsave();\n";
const save = 'export const save = () => {};\n';
const rates = { name: 'shop', type: 'module', imports: { '#rates': { node: './server.js', default: './web.js' } } };

scenarios(
  {
    'an escape in a specifier': {
      base: esm,
      staged: { 'cart.js': "import './price%20list.js';\nimport './100%.js';\n", '100%.js': '' },
      unstaged: { 'price list.js': '' },
      fix: ['price list.js'],
    },
    'JavaScript may be loaded under any condition': {
      base: { ...esm, 'package.json': rates, 'server.js': save, 'web.js': 'export const fee = 1;\n' },
      staged: { 'cart.js': uses('fee', '#rates') },
      ...passes,
    },
    'a change of type moves the conditions': {
      base: {
        'tsconfig.json': tsconfig({ module: 'nodenext', moduleResolution: 'nodenext' }),
        'package.json': { type: 'module', imports: { '#rates': { import: './fee.ts', require: './tax.ts' } } },
        'fee.ts': fee,
        'tax.ts': tax,
        'cart.ts': uses('fee', '#rates'),
      },
      staged: { 'package.json': { imports: { '#rates': { import: './fee.ts', require: './tax.ts' } } } },
      broken: true,
    },
    'the compiler finds what we do not': {
      base: { 'tsconfig.json': tsconfig({ paths: { 'pad/*': ['./patched/*'] } }) },
      staged: { 'cart.ts': uses('pad', 'pad/index.js') },
      unstaged: installedPad,
      unchecked: /the compiler takes 'pad\/index.js' for node_modules/,
    },

    'a virtual mock': {
      base: noTypeScript,
      staged: { 'a.test.js': "require('./scan.js');\njest.mock('./scan', () => ({}), { virtual: true });\n" },
      unchecked: false,
    },
    'a name that a factory makes': {
      base: { ...esm, 'store.js': save },
      staged: { 'a.test.js': `${uses('reset', './store')}vi.mock(import('./store'), () => ({ reset() {} }));\n` },
      ...passes,
    },
    'a manual mock left behind': {
      base: { ...esm, 'store.js': save },
      staged: { 'a.test.js': `${uses('reset', './store')}jest.mock('./store');\n` },
      unstaged: { '__mocks__/store.js': 'export const reset = () => {};\n' },
      fix: ['__mocks__/store.js'],
    },
    'an automatic mock has only the real names': {
      base: { ...esm, 'store.js': save },
      staged: { 'a.test.js': `${uses('reset', './store')}jest.mock('./store');\n` },
      broken: true,
    },

    'a file that is written': { ...state, staged: { 'a.js': `${fs}fs.writeFileSync(${url}, '');\n` }, ...passes },
    'a file that is tested for, through variables': {
      ...state,
      staged: { 'a.js': `${fs}const at = ${url};\nconst path = at.pathname;\nif (fs.existsSync(path)) load(at);\n` },
      ...passes,
    },
    'a file that is read in a try': {
      ...state,
      staged: { 'a.js': `${fs}try {\n  fs.readFileSync(${url});\n} catch {}\n` },
      ...passes,
    },
    'a module that is required if it exists': {
      ...state,
      staged: { 'a.cjs': "if (existsSync(join(__dirname, 'state.json'))) require('./state');\n" },
      ...passes,
    },
    'a file that is copied from is needed': {
      ...state,
      staged: { 'a.js': `${fs}fs.copyFileSync(${url}, 'out/state.json');\n` },
      fix: ['state.json'],
    },

    'a file is split by build target': {
      base: { ...esm, 'cart.js': usesSave, 'store.js': save },
      staged: { 'store.js': null, 'store.browser.js': save, 'store.electron.js': save },
      unchecked: /store\.browser\.js only if a bundler/,
    },
    'the files for the build targets are left behind': {
      base: esm,
      staged: { 'cart.js': usesSave },
      unstaged: { 'store/index.browser.js': save },
      fix: ['store/index.browser.js'],
    },
    'a namesake does not hide a forgotten file': {
      base: { ...esm, 'store.model.js': save },
      staged: { 'cart.js': usesSave },
      unstaged: { 'store.js': save },
      fix: ['store.js'],
    },
    'a namesake does not excuse a rename': {
      base: { ...esm, 'cart.js': usesSave, 'store.js': save },
      staged: { 'store.js': null, 'store.model.js': save },
      broken: true,
    },
    'a stylesheet does not hide a forgotten component': {
      base: esm,
      staged: { 'cart.jsx': "export { default } from './Row';\n", 'Row.css': '' },
      unstaged: { 'Row.jsx': 'export default 1;\n' },
      fix: ['Row.jsx'],
    },

    'a sample loses a file': {
      base: { 'fixtures/tax.ts': fee, 'fixtures/cart.ts': uses('fee', './tax') },
      staged: { 'fixtures/tax.ts': null },
      broken: true,
    },
    'a template loses an export': {
      base: { 'tax.ts': fee, 'templates/mail.ts': uses('fee', '../tax') },
      staged: { 'tax.ts': tax },
      broken: true,
    },
    'source that is only named like a sample': {
      staged: { 'src/order.input.ts': uses('fee', './gone'), 'src/templates/mail.ts': uses('fee', './gone') },
      broken: true,
      rules: ['missing-file', 'missing-file'],
    },
    'a scaffold and the input of a test': {
      staged: {
        'src/templates/app/tsconfig.json': {},
        'src/templates/app/main.ts': uses('fee', './gone'),
        'test/rename.input.ts': uses('fee', './gone'),
      },
      ...passes,
    },
  },
  { types: false },
);
