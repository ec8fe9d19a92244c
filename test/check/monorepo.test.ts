import {
  fee,
  installedPad,
  link,
  lock,
  moneyPackage,
  noTypeScript,
  pair,
  tax,
  tsconfig,
  uses,
  withPad,
  workspace,
} from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

scenarios({
  'alias target untracked': {
    base: { 'tsconfig.json': tsconfig({ paths: { '@shop/*': ['./src/*'] } }) },
    staged: { 'src/cart.ts': uses('tax', '@shop/tax', '1') },
    unstaged: { 'src/tax.ts': tax },
    fix: ['src/tax.ts'],
  },
  'alias left behind': {
    base: { 'src/tax.ts': tax },
    staged: { 'src/cart.ts': uses('tax', '~/tax', '1') },
    unstaged: { 'tsconfig.json': tsconfig({ paths: { '~/*': ['./src/*'] } }) },
    fix: ['tsconfig.json'],
  },
  'base config untracked': {
    base: pair,
    staged: { 'tsconfig.json': { extends: './tsconfig.base' } },
    unstaged: { 'tsconfig.base.json': tsconfig() },
    fix: ['tsconfig.base.json'],
  },
  'unbuilt package': {
    base: workspace,
    staged: { 'packages/money/src/index.ts': tax + fee, 'packages/web/src/main.ts': uses('fee', '@shop/money') },
    warns: false,
  },
  'a fresh build hides the gap': {
    base: workspace,
    staged: { 'packages/web/src/main.ts': uses('fee', '@shop/money') },
    unstaged: {
      'packages/money/src/index.ts': tax + fee,
      'packages/money/dist/index.d.ts':
        'export declare function tax(n: number): number;\nexport declare function fee(): number;\n',
      'packages/money/dist/index.js': '',
    },
    after: link,
    fix: ['packages/money/src/index.ts'],
  },
  'signature across packages': {
    base: workspace,
    staged: { 'packages/money/src/index.ts': tax.replace('n: number', 'n: number, rate: number') },
    unstaged: { 'packages/web/src/main.ts': uses('tax', '@shop/money', '1, 2') },
    after: link,
    fix: ['packages/web/src/main.ts'],
  },
  'exports entry left behind': {
    base: workspace,
    staged: { 'packages/money/src/fee.ts': fee, 'packages/web/src/main.ts': uses('fee', '@shop/money/fee') },
    unstaged: { 'packages/money/package.json': moneyPackage({ './fee': './dist/fee.js' }) },
    after: link,
    fix: ['packages/money/package.json'],
  },
  'dependency left behind': {
    staged: { 'cart.ts': uses('pad', 'pad') },
    unstaged: { 'package.json': withPad, ...installedPad },
    fix: ['package.json'],
  },
  'lockfile left behind': {
    base: { 'package-lock.json': lock({}) },
    staged: { 'package.json': withPad },
    unstaged: {
      'package-lock.json': lock({
        '': { name: 'shop', dependencies: withPad.dependencies },
        'node_modules/pad': { version: '1.0.0' },
      }),
    },
    fix: ['package-lock.json'],
  },
  'declared but not installed': {
    base: { 'package.json': withPad },
    staged: { 'cart.ts': `import { join } from 'node:path';\nexport { join };\n${uses('pad', 'pad')}` },
  },
  'generated and virtual modules': {
    staged: {
      'bin.js': "import './dist/cli.js';\n",
      'page.ts': "import 'virtual:theme.css';\nimport type { Load } from './$types';\nexport type Page = Load;\n",
    },
  },
  'source hidden by gitignore': {
    base: { '.gitignore': 'lib/\n' },
    staged: { 'cart.ts': uses('tax', './lib/tax', '1') },
    unstaged: { 'lib/tax.ts': tax },
    warns: true,
  },
  'aliases in a generated config': {
    base: {
      '.gitignore': '.svelte-kit\n',
      'tsconfig.json': { extends: './.svelte-kit/tsconfig.json' },
      '.svelte-kit/tsconfig.json': tsconfig({ paths: { '$lib/*': ['../src/lib/*'] } }, { include: ['../src'] }),
    },
    staged: { 'src/cart.ts': uses('tax', '$lib/tax', '1') },
    unstaged: { 'src/lib/tax.ts': tax },
    fix: ['src/lib/tax.ts'],
  },
  'vue component': {
    staged: {
      'Cart.vue':
        '<template><Row /></template>\n<script setup lang="ts">\n// import the row\nimport Row from \'./Row.vue\';\n</script>\n',
    },
    unstaged: { 'Row.vue': '<template><p /></template>\n' },
    fix: ['Row.vue'],
  },
  'svelte component': {
    base: { 'tax.ts': tax },
    staged: { 'Cart.svelte': '<script lang="ts">\n  import { fee } from \'./tax\';\n</script>\n<p>{fee()}</p>\n' },
    unstaged: { 'tax.ts': tax + fee },
    fix: ['tax.ts'],
  },
  'worker url': {
    staged: { 'cart.ts': "export const worker = new Worker(new URL('./sum.ts', import.meta.url));\n" },
    unstaged: { 'sum.ts': 'export {};\n' },
    fix: ['sum.ts'],
  },
  'platform files': {
    base: noTypeScript,
    staged: {
      'App.js': "import Menu from './Menu';\nexport default Menu;\n",
      'Menu.ios.js': 'export default 1;\n',
      'Menu.android.js': 'export default 2;\n',
    },
  },
});
