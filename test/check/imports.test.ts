import { cart, fee, noTypeScript, pair, tax, tsconfig, uses } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const quiet = { warns: false };

scenarios(
  {
    'a default export left behind': {
      base: { 'tax.ts': tax },
      staged: { 'cart.ts': "import rate from './tax';\nexport { rate };\n" },
      unstaged: { 'tax.ts': `${tax}export default 1;\n` },
      fix: ['tax.ts'],
    },
    'a star does not pass a default on': {
      base: { 'tax.ts': 'export default 1;\n', 'all.ts': "export * from './tax';\n" },
      staged: { 'cart.ts': "import rate from './all';\nexport { rate };\n" },
      broken: true,
    },
    'an export whose name is any text': {
      base: {
        'tax.ts': "const a = 1;\nexport { a as 'net price', a as 'a=b', a as '%20', a as '' };\n",
        'cart.ts': "export { 'net price' as a, 'a=b' as b, '%20' as c, '' as d } from './tax';\n",
      },
      staged: { 'shop.ts': "export { 'net price' as a, 'a=b' as b, '%20' as c, '' as d } from './tax';\n" },
      ...quiet,
    },
    'a word of such a name is no export': {
      base: { 'tax.ts': "const a = 1;\nexport { a as 'net price' };\n" },
      staged: { 'cart.ts': "export { price } from './tax';\n" },
      broken: true,
    },
    'a renamed re-export': {
      base: { 'tax.ts': tax },
      staged: { 'all.ts': "export { fee as charge } from './tax';\n" },
      unstaged: { 'tax.ts': tax + fee },
      fix: ['tax.ts'],
    },
    'import equals, import types and awaited members': {
      base: { 'a.ts': 'export {};\n', 'b.ts': 'export {};\n', 'c.ts': 'export {};\n' },
      staged: {
        'cart.ts':
          "import a = require('./a');\nexport const n = a.fee();\nexport type Id = import('./b').Id;\nexport const { tax } = await import('./c');\n",
      },
      unstaged: { 'a.ts': fee, 'b.ts': 'export type Id = 1;\n', 'c.ts': tax },
      fix: ['a.ts', 'b.ts', 'c.ts'],
    },
    'a triple-slash reference': {
      staged: { 'cart.ts': '/// <reference path="env.d.ts" />\nexport {};\n' },
      unstaged: { 'env.d.ts': 'declare const DEV: boolean;\n' },
      fix: ['env.d.ts'],
    },
    'a parameter that shadows a namespace': {
      base: { 'tax.ts': tax },
      staged: {
        'cart.ts':
          "import * as rates from './tax';\nexport const size = (rates: string[]) => rates.length;\nexport const n = rates.tax(1);\n",
      },
      ...quiet,
    },
    'a new file takes over an old import': {
      base: { 'tax/index.ts': tax, 'cart.ts': cart },
      staged: { 'tax.ts': fee },
      broken: true,
    },
    'a declaration file exports all it declares': {
      staged: { 'tax.d.ts': 'export type Id = 1;\ndeclare function tax(n: number): number;\n', 'cart.ts': cart },
      ...quiet,
    },
    'a name that an augmentation adds': {
      base: { 'tax.ts': tax, 'more.ts': "export {};\ndeclare module './tax' {\n  export interface Rate {}\n}\n" },
      staged: { 'cart.ts': "export type { Rate } from './tax';\n" },
      ...quiet,
    },
    'an unknown name behind an installed star passes': {
      base: { 'all.ts': "export * from 'node:path';\n" },
      staged: { 'cart.ts': uses('join', './all') },
      ...quiet,
    },
    'unless an unstaged edit provides it': {
      base: { 'all.ts': "export * from 'node:path';\n" },
      staged: { 'cart.ts': uses('fee', './all') },
      unstaged: { 'all.ts': `export * from 'node:path';\n${fee}` },
      fix: ['all.ts'],
    },
    'dropping a doubtful import is no cure': {
      staged: { 'cart.ts': "import 'virtual:theme';\n" },
      unstaged: { 'cart.ts': 'export {};\n' },
      unchecked: /virtual:theme/,
    },
    'references that the code marks as optional': {
      base: noTypeScript,
      staged: {
        'a.js':
          "try { require('./local'); } catch {}\nimport('./local').catch(() => {});\nimport(/* webpackIgnore: true */ './local');\n// @ts-ignore\nimport './local';\n",
      },
      unstaged: { 'local.js': '' },
      ...quiet,
    },
    'CommonJS that cannot be listed': {
      base: { ...noTypeScript, 'tax.js': "for (const k of ['tax']) exports[k] = 1;\nexports.fee = 2;\n" },
      staged: { 'cart.js': "const { tax } = require('./tax');\n" },
      ...quiet,
    },
    'CommonJS passed on by a spread': {
      base: {
        ...noTypeScript,
        'tax.js': 'exports.tax = 1;\n',
        'all.js': "module.exports = { ...require('./tax') };\n",
      },
      staged: { 'cart.js': "const { tax, fee } = require('./all');\n" },
      unstaged: { 'tax.js': 'exports.tax = 1;\nexports.fee = 2;\n' },
      fix: ['tax.js'],
    },
    'an old break in a renamed file': {
      base: { 'cart.ts': cart },
      staged: { 'cart.ts': null, 'shop/cart.ts': uses('tax', '../tax', '10') },
      ...quiet,
    },
    'one more of an old break': { base: { 'cart.ts': cart }, staged: { 'page.ts': cart }, broken: true },
    'both halves of an unstaged rename': {
      base: { 'vat.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'vat.ts': null, 'tax.ts': tax },
      fix: ['tax.ts', 'vat.ts'],
    },
    'a cure that would bring an error is not offered': {
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': `import './nowhere';\n${tax}` },
      broken: true,
    },
    'one edit is a smaller fix than two files': {
      staged: { 'cart.ts': cart },
      unstaged: { 'cart.ts': 'export {};\n', 'tax.ts': `import './fee';\n${tax}`, 'fee.ts': fee },
      fix: ['cart.ts'],
    },
    'drift through another file': {
      base: { ...pair, 'page.ts': 'export {};\n' },
      staged: { 'page.ts': "import { total } from './cart';\nexport const page = total;\n" },
      unstaged: { 'tax.ts': tax.replace('0.2', '0.3') },
      rules: ['drift'],
    },
    'formatting is no drift': {
      base: { 'tax.ts': "export const tax = n => ({ 'rate': n * 2 })\n" },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': 'export const tax = (n) => ({\n  rate: (n * 2),\n});\n' },
      ...quiet,
    },
    'unchanged code does not drift': {
      base: pair,
      staged: { 'cart.ts': `${cart}export const other = 1;\n` },
      unstaged: { 'tax.ts': tax.replace('0.2', '0.3') },
      ...quiet,
    },
    'a broken fixture': {
      staged: { 'test/fixtures/bad.ts': "import './gone';\nconst = ;\n" },
      unchecked: /does not parse/,
    },
    'Flow in JavaScript': {
      base: noTypeScript,
      staged: { 'a.js': '// @flow\nexport const f = (a: ?{| n: number |}) => a;\n' },
      ...quiet,
    },
    'a video named .ts': { staged: { 'clip.ts': Buffer.alloc(400, 'G\0\0\u0001') }, unchecked: /not text/ },
    'build output that nobody ignored': {
      base: { '.gitignore': '' },
      staged: { 'bin.js': "import './dist/cli.js';\n" },
      unstaged: { 'dist/cli.js': '' },
      ...quiet,
    },
    'an import into a submodule': {
      staged: { 'cart.ts': uses('tax', './vendor/rates/tax', '1') },
      after: `git update-index --add --cacheinfo 160000,${'1'.repeat(40)},vendor/rates; mkdir -p vendor/rates`,
      ...quiet,
    },
    'an import through a symbolic link': {
      base: { 'real/tax.ts': tax },
      staged: { 'cart.ts': uses('tax', './linked/tax', '1') },
      after: 'ln -s real linked; git add linked',
      ...quiet,
    },
    'an ignore rule outside .gitignore': {
      staged: { 'cart.ts': uses('tax', './local/tax', '1') },
      unstaged: { 'local/tax.ts': tax },
      after: 'git config core.excludesFile ../ignored; echo local > ../ignored',
      rules: ['ignored-source'],
      warns: true,
    },
    'an astro component': {
      staged: { 'Page.astro': "---\nimport Row from './Row.astro';\n---\n<Row />\n" },
      unstaged: { 'Row.astro': '<p />\n' },
      fix: ['Row.astro'],
    },
    'a script in a comment of a component': {
      staged: { 'Cart.vue': "<!--\n<script>\nimport './gone';\n</script>\n-->\n<template><p /></template>\n" },
      ...quiet,
    },
    'settings: ignored paths and specifiers': {
      base: { '.intact.json': { ignore: ['legacy'], ignoreSpecifiers: ['./gen-*'] } },
      staged: { 'legacy/cart.ts': cart, 'page.ts': "import './gen-routes';\n" },
      unchecked: false,
      ...quiet,
    },
    'settings: an alias': {
      base: { '.intact.json': { aliases: { '@': 'src' } } },
      staged: { 'cart.ts': uses('tax', '@/tax', '1') },
      unstaged: { 'src/tax.ts': tax },
      fix: ['src/tax.ts'],
    },
    'settings: a lower severity': {
      base: { '.intact.json': { rules: { 'missing-file': 'warning' } } },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': tax },
      warns: true,
    },
    'settings: drift as an error': {
      base: { '.intact.json': { rules: { drift: 'error' } }, 'tax.ts': tax },
      staged: { 'cart.ts': cart },
      unstaged: { 'tax.ts': tax.replace('0.2', '0.3') },
      fix: ['tax.ts'],
    },
    'settings: a rule turned off': {
      base: { '.intact.json': { rules: { 'missing-file': 'off' } }, 'tsconfig.json': tsconfig() },
      staged: { 'cart.ts': cart },
      ...quiet,
    },
  },
  { types: false },
);
