// A config's change is followed only as far as it can bear, and no less far.
import { describe } from 'vitest';
import { fee, moneyPackage, tax, tsconfig, uses, workspace } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const aliases = (target) => tsconfig({ paths: { '~/*': [`../${target}/*`] } });
const apart = { ...workspace, 'tsconfig.json': null };

describe('a changed config', () =>
  scenarios(
    {
      'reaches the files below another config that extends it': {
        base: {
          'shared/base.json': aliases('lib'),
          'lib/tax.ts': tax,
          'app/tsconfig.json': { extends: '../shared/base.json' },
          'app/cart.ts': uses('tax', '~/tax', '1'),
        },
        staged: { 'shared/base.json': aliases('core') },
        broken: true,
      },
      'reaches the users of its package': {
        base: { ...apart, 'packages/money/next/index.ts': fee },
        staged: {
          'packages/money/tsconfig.json': tsconfig({ rootDir: 'next', outDir: 'dist' }, { include: ['next'] }),
        },
        broken: true,
      },
      'reaches those who use a new package by its path, under another name': {
        base: {
          'app/package.json': { dependencies: { cash: 'file:../money' } },
          'app/cart.ts': uses('fee', 'cash'),
          'money/src/index.ts': tax,
        },
        staged: { 'money/package.json': moneyPackage({ '.': './src/index.ts' }) },
        broken: true,
      },
    },
    { types: false },
  ));

describe('a change that looks harmless', () =>
  scenarios(
    {
      'an override that leads a name to a package of the repository': {
        base: {
          'package.json': { workspaces: ['app'] },
          'app/package.json': { dependencies: { cash: '^1.0.0' } },
          'app/cart.ts': uses('fee', 'cash'),
          'money/package.json': moneyPackage({ '.': './src/index.ts' }),
          'money/src/index.ts': tax,
        },
        staged: { 'package.json': { workspaces: ['app'], overrides: { cash: 'file:money' } } },
        broken: true,
      },
      'a version that leads the base of a config to a package of the repository': {
        base: {
          'package.json': { workspaces: ['app', 'configs'] },
          'app/package.json': { devDependencies: { configs: '^2.0.0' } },
          'app/tsconfig.json': { extends: 'configs/strict.json' },
          'configs/package.json': { name: 'configs', version: '1.0.0' },
        },
        staged: { 'configs/package.json': { name: 'configs', version: '2.0.0' } },
        unstaged: { 'configs/strict.json': tsconfig({}) },
        fix: ['configs/strict.json'],
      },
      'an ignore rule that takes back the one before it': {
        base: { '.gitignore': 'tax*\n', 'cart.ts': uses('tax', './tax') },
        staged: { '.gitignore': 'tax*\n!tax*\n' },
        broken: true,
      },
      'an ignore rule that is removed': {
        base: { '.gitignore': 'tax*\n', 'cart.ts': uses('tax', './tax') },
        staged: { '.gitignore': 'fee*\n' },
        broken: true,
      },
      'an ignore rule that is removed in another package than that of the importer': {
        base: {
          'lib/.gitignore': 'tax*\n',
          'lib/package.json': { name: 'lib' },
          'cart.ts': uses('tax', './lib/tax'),
        },
        staged: { 'lib/.gitignore': 'fee*\n' },
        broken: true,
      },
      'an ignore rule that is removed over the base of a config': {
        base: { '.gitignore': 'made.json\n', 'tsconfig.json': { extends: './made.json' } },
        staged: { '.gitignore': 'fee*\n' },
        broken: true,
      },
      'an edit that keeps its imports, while the block that declared one goes': {
        base: {
          'tax.ts': tax,
          'more.ts': "export {};\ndeclare module './tax' { export const fee: () => number; }\n",
          'cart.ts': uses('fee', './tax'),
        },
        staged: { 'more.ts': 'export {};\n', 'cart.ts': `// Sums up.\n${uses('fee', './tax')}` },
        broken: true,
      },
      'an edit that keeps its imports, while a file behind a barrel loses one': {
        base: { 'tax.ts': tax, 'all.ts': "export * from './tax';\n", 'cart.ts': uses('tax', './all') },
        staged: { 'tax.ts': fee, 'cart.ts': `// Sums up.\n${uses('tax', './all')}` },
        broken: true,
      },
      'an import that is no longer guarded': {
        base: { 'cart.js': "try { require('./tax'); } catch {}\n" },
        staged: { 'cart.js': "require('./tax');\n" },
        broken: true,
      },
    },
    { types: false },
  ));

const withCompiler = (typescript) => ({ workspaces: ['money'], devDependencies: { typescript } });
const catalog = (version) => `packages: [money]\ncatalog:\n  typescript: ${version}\n`;
/** Only a resolution that passes over `exports` finds `tax` in this package. */
const olderEntry = {
  'tsconfig.json': { compilerOptions: { module: 'esnext' } },
  'money/package.json': { name: 'money', types: 'old.ts', exports: './new.ts' },
  'money/old.ts': tax,
  'money/new.ts': fee,
  'cart.ts': uses('tax', 'money', '1'),
};
/** The app has its aliases from the package that it calls `presets`. */
const presets = (range) => ({
  'package.json': { workspaces: ['app', 'old', 'new'] },
  'old/package.json': { name: 'presets', version: '1.0.0' },
  'old/tsconfig.json': aliases('lib'),
  'new/package.json': { name: 'next-presets' },
  'new/tsconfig.json': aliases('core'),
  'lib/tax.ts': tax,
  'app/package.json': { devDependencies: { presets: range } },
  'app/tsconfig.json': { extends: 'presets/tsconfig.json' },
  'app/cart.ts': uses('tax', '~/tax', '1'),
});

describe('a changed manifest', () =>
  scenarios(
    {
      'moves to a compiler that resolves in another way': {
        base: { ...olderEntry, 'package.json': withCompiler('^5.9.0') },
        staged: { 'package.json': withCompiler('^6.0.0') },
        broken: true,
      },
      'moves to that compiler in a catalog': {
        base: {
          ...olderEntry,
          'package.json': { devDependencies: { typescript: 'catalog:', money: 'workspace:*' } },
          'pnpm-workspace.yaml': catalog('^5.9.0'),
        },
        staged: { 'pnpm-workspace.yaml': catalog('^6.0.0') },
        broken: true,
      },
      'moves to a compiler for which a package has other types': {
        base: {
          ...olderEntry,
          'package.json': withCompiler('^5.0.0'),
          'money/package.json': { name: 'money', types: 'old.ts', typesVersions: { '>=5.5': { '*': ['new.ts'] } } },
        },
        staged: { 'package.json': withCompiler('^5.9.0') },
        broken: true,
      },
      'overrides the package that a config extends': {
        base: presets('*'),
        staged: { 'package.json': { workspaces: ['app', 'old', 'new'], overrides: { presets: 'file:new' } } },
        broken: true,
      },
      'lists another package under the name that a config extends': {
        base: presets('*'),
        staged: presets('file:../new'),
        broken: true,
      },
      'is that of a new package to which an override leads': {
        base: {
          'package.json': { workspaces: ['app'], overrides: { cash: 'file:money' } },
          'app/package.json': { dependencies: { cash: '^1.0.0' } },
          'app/cart.ts': uses('fee', 'cash'),
          'money/src/index.ts': tax,
        },
        staged: { 'money/package.json': moneyPackage({ '.': './src/index.ts' }) },
        broken: true,
      },
    },
    { types: false },
  ));

describe('a block that adds to a module', () =>
  scenarios(
    {
      'goes, while a file that is not edited uses what it added': {
        base: {
          'tax.ts': tax,
          'more.ts': "export {};\ndeclare module './tax' { export const fee: () => number; }\n",
          'cart.ts': uses('fee', './tax'),
        },
        staged: { 'more.ts': 'export {};\n' },
        broken: true,
      },
    },
    { types: false },
  ));

const both = `${tax}${fee}export default 1;\n`;
const losesFee = (user) => ({
  base: { 'tax.ts': both, 'all.ts': "export * from './tax';\n", 'cart.ts': user },
  staged: { 'tax.ts': both.replace(fee, '') },
  broken: true,
});

describe('a lost export', () =>
  scenarios(
    {
      'reaches a user that renames it': losesFee("import { fee as levy } from './all';\nlevy();\n"),
      'reaches a file that hands it on': losesFee("export { fee as levy } from './tax';\n"),
      'reaches a member of the module': losesFee("import * as all from './all';\nall.fee();\n"),
      'reaches a type that names it': losesFee("export type Fee = typeof import('./tax').fee;\n"),
      'reaches the users of the default': {
        base: { 'tax.ts': both, 'cart.ts': "import one from './tax';\nexport { one };\n" },
        staged: { 'tax.ts': tax + fee },
        broken: true,
      },
      'leaves the users of other names alone': { ...losesFee(uses('tax', './all', '1')), broken: false },
    },
    { types: false },
  ));
