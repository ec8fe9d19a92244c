import { describe } from 'vitest';
import { scenarios } from '../support/scenarios.ts';
import { moduleCases } from './module-cases.ts';
import { nameCases } from './name-cases.ts';
import {
  cart,
  go,
  goMod,
  hasGo,
  importing,
  inShop,
  sayIfSkipped,
  tagged,
  tax,
  taxPackage,
  usesTax,
} from './support.ts';

const returnsText = (name = 'shop') => go('func Tax(n int) string { return "" }', name);
const wantsText = go('var Total string = Tax(1)');
const sized = { 'bag.go': go('type Bag struct{}\ntype Sizer interface{ Size() int }') };

const typeCases = inShop({
  'result type left unstaged': {
    base: { 'tax.go': tax },
    staged: { 'cart.go': wantsText },
    unstaged: { 'tax.go': returnsText() },
    fix: ['tax.go'],
    rules: ['compiler'],
  },
  'an error that no staging cures blocks': { staged: { 'cart.go': go('var N int = ""') }, broken: true },
  'an error in a body only': {
    base: { 'tax.go': tax },
    staged: { 'tax.go': tax.replace('return', 'unused := 1; return') },
    broken: true,
  },
  'an error that HEAD has already': {
    base: { 'cart.go': go('var N int = ""') },
    staged: { 'cart.go': go('var M = 1\nvar N int = ""') },
  },
  'a new error after more than ten old ones': {
    base: { 'a.go': go('var _ int = ""\n'.repeat(12)) },
    staged: { 'z.go': go('var _ bool = 1') },
    broken: true,
    rules: ['compiler'],
  },
  'syntax that only the toolchain can judge': { staged: { 'tax.go': go('var N = 1 ?? 2') }, broken: true },
  'method that an interface needs': {
    base: sized,
    staged: { 'cart.go': go('var _ Sizer = Bag{}') },
    unstaged: { 'size.go': go('func (Bag) Size() int { return 0 }') },
    fix: ['size.go'],
  },
  'method removed, which another package needs without naming it': {
    base: {
      ...sized,
      'size.go': go('func (Bag) Size() int { return 0 }'),
      'app/app.go': go('import "example.com/shop"\n\nvar _ shop.Sizer = shop.Bag{}', 'app'),
    },
    staged: { 'size.go': null },
    unstaged: { 'app/app.go': go('', 'app') },
    fix: ['app/app.go'],
  },
  'a type that reaches a package two imports away': {
    base: {
      ...taxPackage,
      'cart.go': usesTax,
      'app/app.go': go('import "example.com/shop"\n\nvar _ int = shop.Total', 'app'),
    },
    staged: { 'tax/tax.go': returnsText('tax') },
    unstaged: { 'app/app.go': go('import "example.com/shop"\n\nvar _ string = shop.Total', 'app') },
    fix: ['app/app.go'],
  },
  'an import swapped for one of the same name': {
    base: {
      'a/unit/u.go': go('type T = int', 'unit'),
      'b/unit/u.go': go('type T = string', 'unit'),
      'cart.go': importing('example.com/shop/a/unit', 'var Total unit.T'),
      'app/app.go': go('import "example.com/shop"\n\nvar _ int = shop.Total', 'app'),
    },
    staged: { 'cart.go': importing('example.com/shop/b/unit', 'var Total unit.T') },
    broken: true,
  },
  'external test left behind': {
    base: { 'tax.go': tax, 'x_test.go': go('import "example.com/shop"\n\nvar _ int = shop.Tax(1)', 'shop_test') },
    staged: { 'tax.go': returnsText() },
    unstaged: { 'x_test.go': go('', 'shop_test') },
    fix: ['x_test.go'],
  },
  'types for another platform': {
    base: { 'tax_windows.go': tax },
    staged: { 'cart_windows.go': wantsText },
    unstaged: { 'tax_windows.go': returnsText() },
    fix: ['tax_windows.go'],
  },
  'types under a custom tag': {
    base: { 'tax.go': tax, 'pro.go': tagged('pro', 'var _ int = Tax(1)') },
    staged: { 'tax.go': returnsText() },
    unstaged: { 'pro.go': tagged('pro', '') },
    fix: ['pro.go'],
  },
  'internal package of another tree': {
    base: { 'a/internal/x/x.go': go('', 'x') },
    staged: { 'cart.go': importing('example.com/shop/a/internal/x', '', '_') },
    broken: true,
  },
  'misspelt standard package': { staged: { 'cart.go': importing('strinsg', '', '_') }, broken: true },
  'unstaged errors in an imported package': {
    base: taxPackage,
    staged: { 'cart.go': usesTax },
    unstaged: { 'tax/tax.go': `${taxPackage['tax/tax.go']}var _ int = ""\n`, 'tax/new.go': 'package other\n' },
    unchecked: false,
  },
  'the working tree has lost the package and go.mod': {
    base: taxPackage,
    staged: { 'cart.go': usesTax.replace('Total', 'Total string') },
    after: 'rm -r tax go.mod',
    broken: true,
  },
  'an untracked go.mod and go.work do not count': {
    base: taxPackage,
    staged: { 'cart.go': usesTax },
    unstaged: { 'tax/go.mod': goMod('', 'example.org/other'), 'go.work': 'not a workspace' },
    unchecked: false,
  },
  'an imported package that HEAD has broken': {
    base: { 'tax/tax.go': `${taxPackage['tax/tax.go']}var _ int = ""\n` },
    staged: { 'cart.go': usesTax },
    unchecked: /does not compile/,
  },
  'an untracked method where other files are generated': {
    base: { ...sized, '.gitignore': '*_gen.go\n' },
    staged: { 'cart.go': go('var _ Sizer = Bag{}') },
    unstaged: { 'size.go': go('func (Bag) Size() int { return 0 }') },
    fix: ['size.go'],
  },
  'a generated method that only this clone ignores': {
    init: [],
    base: sized,
    staged: { 'cart.go': go('var _ Sizer = Bag{}') },
    unstaged: { 'size.go': `// Code generated by a tool. DO NOT EDIT.\n\n${go('func (Bag) Size() int { return 0 }')}` },
    after: 'echo size.go >> .git/info/exclude',
    unchecked: /size.go is generated/,
  },
  'a generated method beside a broken draft': {
    base: { ...sized, '.gitignore': '*_gen.go\n' },
    staged: { 'cart.go': go('var _ Sizer = Bag{}') },
    unstaged: { 'size_gen.go': go('func (Bag) Size() int { return 0 }'), 'draft.go': go('func (') },
    unchecked: /generated/,
  },
  'a type cured beside a broken draft': {
    base: { 'tax.go': tax },
    staged: { 'cart.go': wantsText },
    unstaged: { 'tax.go': returnsText(), 'a.go': go('func (') },
    fix: ['tax.go'],
  },
  'a toolchain that is too old': {
    base: { 'go.mod': 'module example.com/shop\n\ngo 1.999\n' },
    staged: { 'cart.go': go('var N int = ""') },
    unchecked: /needs Go 1\.999/,
  },
  'a package of the module': { staged: { ...taxPackage, 'cart.go': usesTax }, unchecked: false },
  'the same package as a nested module, compiled away from the working tree': {
    staged: { ...taxPackage, 'cart.go': usesTax, 'tax/go.mod': goMod('', 'example.com/shop/tax') },
    unstaged: { 'go.mod': goMod('// edited') },
    broken: true,
    unchecked: /a package that it needs/,
  },
  'cgo that cannot build': {
    staged: {
      'c.go': go('// #include <no_such_library.h>\nimport "C"\n\nfunc Tax(n int) int { return n }'),
      'cart.go': cart,
    },
    unchecked: /cgo/,
  },
  'assembly left untracked': { staged: { 'tax.go': go('func Tax()') }, unstaged: { 'tax.s': '\n' }, fix: ['tax.s'] },
  'assembly removed': { base: { 'tax.go': go('func Tax()'), 'tax.s': '\n' }, staged: { 'tax.s': null }, broken: true },
  'embedding without the import': {
    staged: { 'db.go': go('//go:embed a.txt\nvar Text string'), 'a.txt': '' },
    broken: true,
  },
  'a file that pins tools': {
    base: { 'cmd/main.go': go('func main() {}', 'main') },
    staged: { 'tools.go': tagged('tools', 'import _ "example.com/shop/cmd"') },
  },
});

sayIfSkipped('the Go compiler');
describe.skipIf(!hasGo)('Go with its toolchain', () => scenarios({ ...typeCases, ...nameCases, ...moduleCases }));
