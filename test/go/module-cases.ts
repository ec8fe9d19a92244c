// Stagings about go.mod, go.sum, go.work and vendor folders. None needs a download.
import { cart, go, goMod, importing, inShop, tax, taxBody, taxPackage, usesTax } from './support.ts';

const requiresPad = (version = 'v1.0.0') => goMod(`require example.org/pad ${version}`);
const sums = (version = 'v1.0.0') =>
  ['', '/go.mod'].map((suffix) => `example.org/pad ${version}${suffix} h1:${'A'.repeat(43)}=\n`).join('');
const otherSums = sums().replaceAll('/pad', '/other');
const oldGoMod = (rest) => goMod(`require example.org/other v1.0.0\n${rest}`).replace('go 1.19', 'go 1.15');
const usesPad = importing('example.org/pad', 'var N = pad.Tax(1)');
const padModule = { 'pad/go.mod': goMod('', 'example.org/pad'), 'pad/pad.go': go(taxBody, 'pad') };
const replaced = goMod('require (\n\texample.org/pad v0.0.0 // indirect\n)\nreplace example.org/pad => ./pad');
const work = 'go 1.19\n\nuse (\n\t.\n\t./pad\n)\n';
const vendored = {
  'go.mod': requiresPad(),
  'vendor/modules.txt': '# example.org/pad v1.0.0\n## explicit; go 1.19\nexample.org/pad\n',
  'vendor/example.org/pad/pad.go': go(taxBody, 'pad'),
};

export const moduleCases = inShop({
  'require and checksums left unstaged': {
    staged: { 'cart.go': usesPad },
    unstaged: { 'go.mod': requiresPad(), 'go.sum': sums() },
    fix: ['go.mod', 'go.sum'],
    rules: ['missing-dependency'],
  },
  'checksums left unstaged': {
    staged: { 'cart.go': usesPad, 'go.mod': requiresPad() },
    unstaged: { 'go.sum': sums() },
    fix: ['go.sum'],
    rules: ['lockfile'],
  },
  'upgrade without its checksums': {
    base: { 'cart.go': usesPad, 'go.mod': requiresPad(), 'go.sum': sums() },
    staged: { 'go.mod': requiresPad('v1.1.0') },
    unstaged: { 'go.sum': sums('v1.1.0') },
    fix: ['go.sum'],
  },
  'require removed while it is imported': {
    base: { 'cart.go': usesPad, 'go.mod': requiresPad(), 'go.sum': sums() },
    staged: { 'go.mod': goMod() },
    unstaged: { 'cart.go': go('') },
    fix: ['cart.go'],
  },
  'require removed while it is imported, before Go 1.17': {
    base: { 'cart.go': usesPad, 'go.mod': oldGoMod('require example.org/pad v1.0.0'), 'go.sum': sums() + otherSums },
    staged: { 'go.mod': oldGoMod('') },
    unstaged: { 'cart.go': go('') },
    fix: ['cart.go'],
  },
  ...Object.fromEntries(
    ['pad.org', 'example.org/pad', 'example.org/shapes/pad/v2'].map((module) => [
      `one of two requires removed while a package of ${module} is imported`,
      {
        base: {
          'cart.go': importing(`${module}/pad`, 'var N = pad.Tax(1)'),
          'go.mod': goMod(`require example.org/other v1.0.0\nrequire ${module} v2.0.0`),
          'go.sum': sums('v2.0.0').replaceAll('example.org/pad', module) + otherSums,
        },
        staged: { 'go.mod': goMod('require example.org/other v1.0.0') },
        unstaged: { 'cart.go': go('') },
        fix: ['cart.go'],
      },
    ]),
  ),
  "checksum of an imported module's code removed": {
    base: { 'cart.go': usesPad, 'go.mod': requiresPad(), 'go.sum': sums() },
    staged: { 'go.sum': sums().replace(/^.*\n/, '') },
    unstaged: { 'go.sum': sums() },
    fix: ['go.sum'],
  },
  "checksum of a replacement's code removed": {
    base: {
      'cart.go': usesPad,
      'go.mod': goMod('require example.org/pad v1.0.0\nreplace example.org/pad => example.org/other v1.0.0'),
      'go.sum': otherSums,
    },
    staged: { 'go.sum': otherSums.replace(/^.*\n/, '') },
    unstaged: { 'go.sum': otherSums },
    fix: ['go.sum'],
  },
  'required package whose name is not in its path': {
    staged: {
      'cart.go': importing('example.org/pad', 'var N = padding.Tax(1)'),
      'go.mod': requiresPad(),
      'go.sum': sums(),
    },
    rules: [],
  },
  'module renamed, and an importer left unstaged': {
    base: { ...taxPackage, 'cart.go': usesTax },
    staged: { 'go.mod': goMod('', 'example.com/store') },
    unstaged: { 'cart.go': usesTax.replace('com/shop', 'com/store') },
    fix: ['cart.go'],
  },
  'module path without a dot': {
    base: { 'go.mod': goMod('', 'shop') },
    staged: { 'cart.go': usesTax.replace('example.com/', '') },
    unstaged: taxPackage,
    fix: ['tax/tax.go'],
  },
  'go.mod left untracked': {
    base: { 'go.mod': null },
    staged: { 'tax.go': tax },
    unstaged: { 'go.mod': goMod() },
    fix: ['go.mod'],
  },
  'no module at all': { base: { 'go.mod': null }, staged: { 'tax.go': tax, 'cart.go': cart }, rules: [] },
  'conflict markers in go.mod': { staged: { 'go.mod': goMod('<<<<<<< HEAD') }, broken: true, rules: ['syntax'] },
  'replaced by a folder': { staged: { ...padModule, 'go.mod': replaced, 'cart.go': usesPad }, unchecked: false },
  'replaced by a folder that is untracked': {
    staged: { 'go.mod': replaced, 'cart.go': usesPad },
    unstaged: padModule,
    fix: ['pad/go.mod', 'pad/pad.go'],
  },
  'replaced by a folder outside the repository': {
    staged: { 'go.mod': replaced.replace('./pad', '../pad'), 'cart.go': usesPad },
    rules: [],
  },
  'a nested module is no package of the outer one': {
    staged: { ...taxPackage, 'tax/go.mod': goMod('', 'example.com/shop/tax'), 'cart.go': usesTax },
    broken: true,
    rules: ['missing-dependency'],
  },
  'a module below the root': {
    base: padModule,
    staged: { 'pad/cart.go': go('var N = Fee', 'pad') },
    unstaged: { 'pad/fee.go': go('const Fee = 1', 'pad') },
    fix: ['pad/fee.go'],
  },
  workspace: { staged: { ...padModule, 'go.work': work, 'cart.go': usesPad }, unchecked: false },
  'removal in one module of a workspace breaks another': {
    base: { ...padModule, 'go.work': work, 'cart.go': usesPad },
    staged: { 'pad/pad.go': go('', 'pad') },
    unstaged: { 'cart.go': go('') },
    fix: ['cart.go'],
  },
  'an ignored go.work hides no missing require': {
    base: { ...padModule, '.gitignore': 'go.work\n' },
    staged: { 'cart.go': usesPad },
    unstaged: { 'go.work': work },
    broken: true,
  },
  'go.work uses an untracked module': { staged: { 'go.work': work }, unstaged: padModule, fix: ['pad/go.mod'] },
  vendored: { staged: { ...vendored, 'cart.go': usesPad }, unchecked: false },
  'vendored code left untracked': {
    staged: { ...vendored, 'vendor/example.org/pad/pad.go': null, 'cart.go': usesPad },
    unstaged: vendored,
    fix: ['vendor/example.org/pad/pad.go'],
  },
  'upgrade without the vendor list': {
    base: { ...vendored, 'cart.go': usesPad },
    staged: { 'go.mod': requiresPad('v1.1.0') },
    unstaged: { 'vendor/modules.txt': vendored['vendor/modules.txt'].replace('1.0.0', '1.1.0') },
    fix: ['vendor/modules.txt'],
  },
});
