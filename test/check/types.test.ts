import { pair, tax, uses } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

scenarios({
  'checked JavaScript that a project without allowJs imports': {
    base: { 'cart.ts': "import './tax.js';\n", 'tax.js': '' },
    staged: { 'tax.js': '// @ts-check\nexport const rate = 1;\n' },
    unchecked: false,
  },
  'method left behind': {
    base: { 'bag.ts': 'export class Bag {}\n' },
    staged: { 'cart.ts': "import { Bag } from './bag';\nexport const n = new Bag().size();\n" },
    unstaged: { 'bag.ts': 'export class Bag {\n  size() { return 0; }\n}\n' },
    fix: ['bag.ts'],
  },
  'parameter left behind': {
    base: pair,
    staged: { 'cart.ts': uses('tax', './tax', '10, true') },
    unstaged: { 'tax.ts': tax.replace('n: number', 'n: number, reduced?: boolean') },
    fix: ['tax.ts'],
  },
  'caller left behind': {
    base: pair,
    staged: { 'tax.ts': tax.replace('n: number', 'n: number, rate: number') },
    unstaged: { 'cart.ts': uses('tax', './tax', '10, 2') },
    fix: ['cart.ts'],
  },
  'inferred through a third file': {
    base: {
      'user.ts': 'export interface User { id: number }\n',
      'find.ts': "import type { User } from './user';\nexport const find = () => ({}) as User;\n",
    },
    staged: { 'page.ts': "import { find } from './find';\nexport const name = find().name;\n" },
    unstaged: {
      'user.ts': 'export interface User { id: number; name: string }\n',
      'find.ts':
        "import type { User } from './user';\nexport const find = () => ({}) as User;\nexport const limit = 5;\n",
    },
    fix: ['user.ts'],
  },
  'breaks a file two imports away': {
    base: {
      'user.ts': 'export interface User { name: string }\n',
      'find.ts': "import type { User } from './user';\nexport const find = () => ({}) as User;\n",
      'page.ts': "import { find } from './find';\nexport const name = find().name;\n",
    },
    staged: { 'user.ts': 'export interface User { title: string }\n' },
    unstaged: { 'page.ts': "import { find } from './find';\nexport const name = find().title;\n" },
    fix: ['page.ts'],
  },
  'inferred return type changes': {
    base: {
      'rate.ts': 'export function rate() {\n  return 1;\n}\n',
      'cart.ts': "import { rate } from './rate';\nexport const n: number = rate();\n",
    },
    staged: { 'rate.ts': "export function rate() {\n  return 'low';\n}\n" },
    unstaged: { 'cart.ts': "import { rate } from './rate';\nexport const n: string = rate();\n" },
    fix: ['cart.ts'],
  },
  'global declaration': {
    staged: { 'cart.ts': 'export const id: OrderId = 1;\n' },
    unstaged: { 'globals.d.ts': 'type OrderId = number;\n' },
    fix: ['globals.d.ts'],
  },
  'a value shares its name with a type': {
    base: { 'user.ts': 'export type User = { id: number };\n' },
    staged: { 'cart.ts': "import { User } from './user';\nexport const user = User.make();\n" },
    unstaged: {
      'user.ts': 'export type User = { id: number };\nexport const User = { make: (): User => ({ id: 1 }) };\n',
    },
    fix: ['user.ts'],
  },
  'definition in an unstaged hunk': {
    staged: { 'cart.ts': 'export const total = helper();\n' },
    unstaged: { 'cart.ts': 'const helper = () => 1;\nexport const total = helper();\n' },
    fix: ['cart.ts'],
  },
  'an error that no staging cures only warns': {
    base: pair,
    staged: { 'cart.ts': uses('tax', './tax', "'ten'") },
    warns: true,
  },
  'an old error moves down': {
    base: { 'cart.ts': "export const n: number = 'x';\n" },
    staged: { 'cart.ts': "export const m = 1;\n\nexport const n: number = 'x';\n" },
    warns: false,
  },
  'options that TypeScript 7 removed': {
    base: {
      'tsconfig.json': {
        compilerOptions: {
          strict: true,
          target: 'es5',
          module: 'commonjs',
          moduleResolution: 'node',
          baseUrl: 'src',
          types: [],
        },
      },
      'src/util/tax.ts': tax,
    },
    staged: { 'src/cart.ts': uses('tax', 'util/tax', '1, true') },
    unstaged: { 'src/util/tax.ts': tax.replace('n: number', 'n: number, reduced?: boolean') },
    fix: ['src/util/tax.ts'],
  },
});
