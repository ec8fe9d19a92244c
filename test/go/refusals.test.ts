// What `go build` refuses beyond names and types, and the files that it never builds with their package.
import { spawnSync } from 'node:child_process';
import { describe } from 'vitest';
import { scenarios } from '../support/scenarios.ts';
import { cart, go, goMod, hasGo, importing, inShop, tagged, tax, taxBody } from './support.ts';

const modern = (rest = '', version = '1.23', path = 'example.com/shop') => goMod(rest, path).replace('1.19', version);
const program = go('func main() {}', 'main');
const vendored = (more = '') => ({
  'vendor/modules.txt': `# example.org/pad v1.0.0\n## explicit; go 1.19\nexample.org/pad\n${more}`,
});
const work = (version) => ({ 'go.work': `go ${version}\n\nuse .\n` });
const pair = (free, pro) => ({ 'free.go': tagged('!pro', free), 'pro.go': tagged('pro', pro) });
const plan = 'const plan = 1\n';

const graphCases = inShop({
  'a vendored package that modules.txt does not name': {
    base: {
      'go.mod': modern('require example.org/pad v1.0.0'),
      ...vendored(),
      'vendor/example.org/pad/a.go': go('', 'pad'),
    },
    staged: { 'cart.go': importing('example.org/pad/sub', '', '_'), 'vendor/example.org/pad/sub/a.go': go('', 'sub') },
    unstaged: vendored('example.org/pad/sub\n'),
    fix: ['vendor/modules.txt'],
  },
  "a go line above the workspace's": {
    base: { 'go.mod': modern('', '1.21'), ...work('1.21') },
    staged: { 'go.mod': modern('', '1.22') },
    unstaged: work('1.22'),
    fix: ['go.work'],
  },
  'a misspelt directive': { staged: { 'go.mod': goMod('requir example.org/x v1.0.0') }, broken: true },
  'a directive of a Go that is yet to come': { staged: { 'go.mod': modern('future x', '1.99') }, warns: false },
  'a tool left untracked': {
    staged: { 'go.mod': modern('tool example.com/shop/gen', '1.24') },
    unstaged: { 'gen/main.go': program },
    fix: ['gen/main.go'],
  },
  'a tool removed before its line': {
    base: { 'go.mod': modern('tool example.com/shop/gen', '1.24'), 'gen/main.go': program },
    staged: { 'gen/main.go': null },
    broken: true,
  },
  'folders that go.mod ignores': {
    base: { 'go.mod': modern('ignore (\n./samples\ndrafts\n)', '1.25') },
    staged: { 'samples/a/cart.go': cart, 'deep/drafts/cart.go': cart },
    warns: false,
  },
  'a folder that is only named like an ignored one': {
    base: { 'go.mod': modern('ignore ./samples', '1.25') },
    staged: { 'deep/samples/cart.go': cart },
    broken: true,
  },
  'one side of a tag left unstaged': {
    base: pair('', ''),
    staged: { 'cart.go': cart, 'free.go': tagged('!pro', taxBody) },
    unstaged: { 'pro.go': tagged('pro', taxBody) },
    fix: ['pro.go'],
  },
  'one side of a tag never written': {
    base: pair(plan, plan),
    staged: { 'cart.go': cart, ...pair(plan + taxBody, plan) },
    broken: true,
  },
  'a test of one side of a tag': {
    base: pair(plan, plan),
    staged: { 'cart_test.go': cart, ...pair(plan + taxBody, plan) },
    warns: false,
  },
  'a tag that is given up': {
    base: { 'cart.go': cart, ...pair(taxBody, taxBody) },
    staged: { 'pro.go': null },
    warns: false,
  },
});

const cgo = (preamble, call) => go(`/*\n${preamble}\n*/\nimport "C"\n\nvar X = C.${call}`);
const adds = (name, parameters = 'int a') => `static int ${name}(${parameters}) { return a; }\n`;
const withHeader = { 'add.h': adds('add'), 'c.go': cgo('#include "add.h"', 'add(1)') };
const withSource = { 'add.c': 'int add(int a) { return a; }\n', 'c.go': cgo('int add(int);', 'add(1)') };
const replaced = (version) => ({ 'pad/go.mod': modern('', version, 'example.org/pad'), 'pad/a.go': go('', 'pad') });

const toolchainCases = inShop({
  'files that are never built with their package': {
    base: { 'doc.go': program, 'gen/main.go': program },
    staged: {
      'tools.go': tagged('tools', 'import _ "example.com/shop/gen"', 'tools'),
      'pins.go': tagged('pins', 'import _ "example.com/shop/gen"', 'main'),
      'magefile.go': tagged('mage', 'func Build() {}', 'main'),
      'make.go': tagged('maker', 'func main() {}', 'main'),
    },
    warns: false,
  },
  'a version that go.mod may not name': { staged: { 'go.mod': goMod('exclude example.org/x v2.0.0') }, broken: true },
  'a go line below that of a replacement': {
    base: {
      'go.mod': modern('require example.org/pad v0.0.0\nreplace example.org/pad => ./pad', '1.21'),
      'cart.go': importing('example.org/pad', '', '_'),
      ...replaced('1.21'),
    },
    staged: replaced('1.22'),
    broken: true,
    rules: ['config'],
  },
  'a replacement outside the repository': {
    staged: {
      'go.mod': goMod('require example.org/pad v0.0.0\nreplace example.org/pad => ../pad'),
      'cart.go': importing('example.org/pad', '', '_'),
    },
    warns: false,
  },
  'a replacement that the vendor folder does not know': {
    base: { 'go.mod': goMod('require example.org/pad v1.0.0'), ...vendored() },
    staged: { 'go.mod': goMod('require example.org/pad v1.0.0\nreplace example.org/pad => example.org/fork v1.0.0') },
    broken: true,
  },
  "a project's template": {
    staged: { 'starter/go.mod': 'module {{name}}\n\n{% if web %}\ngo 1.19\n{% endif %}\n' },
    warns: false,
  },
  'a relative import': { staged: { 'cart.go': importing('./tax', '', '_') }, broken: true },
  'types beside an ignored generated package': {
    base: { '.gitignore': '/gen/\n', 'tax.go': tax, 'api.go': importing('example.com/shop/gen', 'var _ = gen.G') },
    staged: { 'cart.go': go('var T = Tax("a")') },
    unstaged: { 'gen/g.go': go('const G = 1', 'gen'), 'tax.go': go('func Tax(n string) int { return 1 }') },
    fix: ['tax.go'],
  },
  'a generated package that is not named like its folder': {
    base: { '.gitignore': '/gen/\n' },
    staged: { 'api.go': importing('example.com/shop/gen/v1', 'type T struct{ shopv1.T }\n\nvar _ = T{}.Name') },
    warns: false,
  },
  'types on the other side of a tag': {
    base: { 'cart.go': cart, ...pair(taxBody, taxBody) },
    staged: { 'pro.go': tagged('pro', 'func Tax(n int) string { return "" }') },
    broken: true,
  },
  'an error on both sides of a tag is told once': {
    base: pair(plan, plan),
    staged: { 'cart.go': go('var N int = ""') },
    broken: true,
    rules: ['compiler'],
  },
});

const cgoCases = inShop({
  'a function of a header left unstaged': {
    base: withHeader,
    staged: { 'c.go': cgo('#include "add.h"', 'sub(1)') },
    unstaged: { 'add.h': adds('add') + adds('sub') },
    fix: ['add.h'],
  },
  'a header of another folder staged without its caller': {
    base: { 'inc/add.h': adds('add'), 'c.go': cgo('#cgo CFLAGS: -I${SRCDIR}/inc\n#include <add.h>', 'add(1)') },
    staged: { 'inc/add.h': adds('add', 'int a, int b') },
    broken: true,
  },
  'a header removed': { base: withHeader, staged: { 'add.h': null }, broken: true },
  'a header of a C file left untracked': {
    base: withSource,
    staged: { 'add.c': '#include "k.h"\nint add(int a) { return a + K; }\n' },
    unstaged: { 'k.h': '#define K 1\n' },
    fix: ['k.h'],
  },
  'a C file left untracked': {
    staged: { 'c.go': withSource['c.go'] },
    unstaged: { 'add.c': withSource['add.c'] },
    fix: ['add.c'],
  },
  'a library that this machine lacks': {
    staged: { 'c.go': cgo('#cgo LDFLAGS: -lno_such\n#include "no_such.h"', 'add(1)') },
    warns: false,
    unchecked: /cgo/,
  },
});

const hasCgo = hasGo && spawnSync('go', ['env', 'CGO_ENABLED'], { encoding: 'utf8' }).stdout.trim() === '1';

describe('by the graph alone', () => scenarios(graphCases, { types: false }));
describe.skipIf(!hasGo)('with the toolchain', () => scenarios({ ...toolchainCases, ...(hasCgo && cgoCases) }));
