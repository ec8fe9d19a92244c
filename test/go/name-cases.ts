// Stagings that the graph must judge alone, and on which the toolchain must agree with it.
import { cart, go, importing, inShop, tagged, tax, taxBody, taxPackage, usesTax } from './support.ts';

const bag = go('type Bag struct{ Items []Item }\n\ntype Item struct{ Name string }\n\nfunc New() *Bag { return nil }');
const price = go('func (Item) Price() int { return 0 }');
const needsPrice = (body) => ({
  base: { 'bag.go': bag },
  staged: { 'cart.go': go(body) },
  unstaged: { 'price.go': price },
  fix: ['price.go'],
  rules: ['missing-export'],
});
const needsTax = (body) => ({ staged: { 'cart.go': go(body) }, unstaged: { 'tax.go': tax }, fix: ['tax.go'] });
const needsNoTax = (body) => ({ staged: { 'cart.go': go(body) }, unstaged: { 'tax.go': tax }, rules: [] });
const embeds = (pattern) => importing('embed', `//go:embed ${pattern}\nvar Files embed.FS`);

export const nameCases = inShop({
  'complete pair': { staged: { 'tax.go': tax, 'cart.go': cart }, warns: false, unchecked: false },
  'untracked file in the package': { ...needsTax('var Total = Tax(1)'), rules: ['missing-export'] },
  'function left unstaged in a tracked file': {
    base: { 'tax.go': go('') },
    staged: { 'cart.go': cart },
    unstaged: { 'tax.go': tax },
    fix: ['tax.go'],
  },
  'a chain of needs': {
    staged: { 'cart.go': cart },
    unstaged: {
      'tax.go': go('func Tax(n int) int { return n / rate }'),
      'rate.go': go('const rate = 5'),
      'x.go': go(''),
    },
    fix: ['rate.go', 'tax.go'],
  },
  'a program whose main is left untracked': {
    staged: { 'cmd/tax.go': go(taxBody, 'main') },
    unstaged: { 'cmd/main.go': go('func main() { Tax(1) }', 'main') },
    fix: ['cmd/main.go'],
  },
  'a file that is copied into other packages': {
    staged: Object.fromEntries(
      ['a', 'b'].map((folder) => [
        `${folder}/bag.go`,
        go('type bag struct{ size int }\n\nvar one bag\n\nfunc Size() int { return one.size }'),
      ]),
    ),
    rules: [],
  },
  'a plugin has no main': { staged: { 'plugin/tax.go': go(taxBody, 'main') }, rules: [] },
  'name that is nowhere': { staged: { 'cart.go': cart }, broken: true },
  'problem that HEAD has already': { base: { 'cart.go': cart }, staged: { 'cart.go': `// Moved down.\n${cart}` } },
  'removal whose user is not staged': {
    base: { ...taxPackage, 'cart.go': usesTax },
    staged: { 'tax/tax.go': go('', 'tax') },
    unstaged: { 'cart.go': go('var Total = 1') },
    fix: ['cart.go'],
  },
  'function moved, and its old place left unstaged': {
    base: { 'tax.go': tax },
    staged: { 'fees.go': tax },
    unstaged: { 'tax.go': go('') },
    fix: ['tax.go'],
  },
  'package renamed by halves': {
    base: { 'tax.go': tax },
    staged: { 'doc.go': 'package store\n' },
    unstaged: { 'tax.go': go(taxBody, 'store') },
    fix: ['tax.go'],
  },
  'import staged without its use': {
    base: taxPackage,
    staged: { 'cart.go': importing('example.com/shop/tax', '') },
    unstaged: { 'cart.go': usesTax },
    fix: ['cart.go'],
  },
  'use staged without its import': {
    base: taxPackage,
    staged: { 'cart.go': go('var Total = tax.Tax(1)') },
    unstaged: { 'cart.go': usesTax },
    fix: ['cart.go'],
  },
  'import cycle that an unstaged edit breaks': {
    base: { 'tax/tax.go': go(`import _ "example.com/shop"\n\n${taxBody}`, 'tax') },
    staged: { 'cart.go': usesTax },
    unstaged: taxPackage,
    fix: ['tax/tax.go'],
  },

  'untracked package': {
    staged: { 'cart.go': usesTax },
    unstaged: taxPackage,
    fix: ['tax/tax.go'],
    rules: ['missing-file'],
  },
  'blank import': {
    staged: { 'cart.go': importing('example.com/shop/tax', '', '_') },
    unstaged: taxPackage,
    fix: ['tax/tax.go'],
  },
  'import alias': {
    base: { 'tax/doc.go': go('', 'tax') },
    staged: { 'cart.go': importing('example.com/shop/tax', 'var Total = vat.Tax(1)', 'vat') },
    unstaged: taxPackage,
    fix: ['tax/tax.go'],
  },
  'dot import': {
    base: { 'tax/doc.go': go('', 'tax') },
    staged: { 'cart.go': importing('example.com/shop/tax', 'var Total = Tax(1)', '.') },
    unstaged: taxPackage,
    fix: ['tax/tax.go'],
  },
  'dot import of the standard library': { staged: { 'cart.go': importing('errors', 'var Err = New("x")', '.') } },
  'package named otherwise than its folder': {
    staged: { 'go-tax/a.go': go(taxBody, 'tax'), 'cart.go': usesTax.replace('shop/tax', 'shop/go-tax') },
    rules: [],
  },

  'shadowed by a parameter': needsNoTax('func F(Tax func() int) int { return Tax() }'),
  'shadowed by a result, a range and a type switch': needsNoTax(
    'func A() (Tax int) { return Tax }\nfunc B() { for _, Tax := range "a" { _ = Tax } }\n' +
      'func C(v any) { switch Tax := v.(type) { case int: _ = Tax } }',
  ),
  'shadowed by a type parameter': needsNoTax(
    'type List[Tax any] []Tax\nfunc (l List[Tax]) First() Tax { return l[0] }\nfunc Id[Tax any](v Tax) Tax { return v }',
  ),
  'a field, a key and a label are no uses': needsNoTax(
    'type T struct{ Tax int }\nfunc F() int {\nTax:\n\tfor { break Tax }\n\treturn T{Tax: 1}.Tax\n}',
  ),
  'a long list of parameters': needsNoTax('func F(Tax, b, c, d, e, f, g, h, i, j, k, l, m, n int) int { return Tax }'),
  'used again after the block that shadows it': needsTax(
    'func F() int {\n\tif Tax := 1; Tax > 0 {}\n\treturn Tax(1)\n}',
  ),
  'used in the declaration that shadows it': needsTax('func F() int {\n\tTax := Tax(1)\n\treturn Tax\n}'),
  'used in init': needsTax('func init() {}\nfunc init() { Tax(1) }'),
  'generic constraint': {
    staged: { 'sum.go': go('func Sum[T Number](a, b T) T { return a + b }') },
    unstaged: { 'number.go': go('type Number interface{ ~int | ~float64 }') },
    fix: ['number.go'],
  },

  'method of a parameter': needsPrice('func F(i *Item) int { return i.Price() }'),
  'method through a result, a field and an index': needsPrice('func F() int { b := New(); return b.Items[0].Price() }'),
  'method in a range': needsPrice('func F(b Bag) { for _, i := range b.Items { i.Price() } }'),
  'method through an embedded type': needsPrice('type Gift struct{ *Item }\nfunc F(g Gift) int { return g.Price() }'),
  'method expression': needsPrice('var N = Item.Price(Item{})'),
  'method of a generic type': {
    base: { 'list.go': go('type List[T any] struct{}') },
    staged: { 'cart.go': go('func F(l List[int]) { l.Clear() }') },
    unstaged: { 'clear.go': go('func (List[T]) Clear() {}') },
    fix: ['clear.go'],
  },
  'unexported method of a value whose type is not followed': {
    base: { 'bag.go': bag },
    staged: { 'cart.go': go('func F(c chan Item) { (<-c).weigh() }') },
    unstaged: { 'weigh.go': go('func (Item) weigh() {}') },
    fix: ['weigh.go'],
  },
  'field in a literal whose type is elided': {
    base: { 'bag.go': bag },
    staged: { 'cart.go': go('var All = []Item{{Name: "a", Size: 1}}') },
    unstaged: { 'bag.go': bag.replace('Name string', 'Name string; Size int') },
    fix: ['bag.go'],
  },
  'members that come from elsewhere': {
    staged: {
      'cart.go': go(
        'type E struct{ error }\ntype A = E\nfunc (A) Own() {}\n' +
          'func F(e E) string { e.Own(); v := struct{ n string }{e.Error()}; return v.n }',
      ),
    },
    rules: [],
  },
  'variadic and spread calls': {
    staged: {
      'cart.go': go(
        'func V(a int, b ...int) {}\nfunc Two() (int, int) { return 1, 2 }\nfunc P(a, b int) {}\n' +
          'func F(s []int) { V(1); V(1, 2, 3); V(1, s...); P(Two()) }',
      ),
    },
    rules: [],
  },

  'test left behind': {
    base: { 'tax.go': tax, 'tax_test.go': go('var _ = Tax(1)') },
    staged: { 'tax.go': tax.replace('n int', 'n, rate int') },
    unstaged: { 'tax_test.go': go('var _ = Tax(1, 2)') },
    fix: ['tax_test.go'],
  },
  'code cannot use what only a test declares': {
    staged: { 'cart.go': cart, 'tax_test.go': tax },
    broken: true,
  },
  'external test that needs an export for tests': {
    staged: { 'shop_test.go': go('import "example.com/shop"\n\nvar _ = shop.Tax(1)', 'shop_test') },
    unstaged: { 'export_test.go': tax },
    fix: ['export_test.go'],
  },

  'unrelated edit in the used file': {
    base: { 'tax.go': tax },
    staged: { 'cart.go': cart },
    unstaged: { 'tax.go': `${tax}\nfunc Fee() int { return 3 }\n` },
    warns: false,
  },
  'comments, layout and line ends in the used function': {
    base: { 'tax.go': tax },
    staged: { 'cart.go': cart },
    unstaged: { 'tax.go': go('func Tax(\n\tn int,\n) int {\n\treturn n / 5 // A fifth.\n}').replaceAll('\n', '\r\n') },
    warns: false,
  },
  'unstaged edit in the used function': {
    base: { 'tax.go': tax },
    staged: { 'cart.go': cart },
    unstaged: { 'tax.go': tax.replace('/ 5', '/ 4') },
    warns: true,
  },
  'unstaged edit in a used method': {
    base: { 'bag.go': bag, 'price.go': price },
    staged: { 'cart.go': go('var N = New().Items[0].Price()') },
    unstaged: { 'price.go': price.replace('0', '1') },
    warns: true,
  },
  'unstaged constant that shifts iota': {
    base: { 'size.go': go('const (\n\tSmall = iota\n\tLarge\n)') },
    staged: { 'cart.go': go('var N = Large') },
    unstaged: { 'size.go': go('const (\n\tSmall = iota\n\tMedium\n\tLarge\n)') },
    warns: true,
  },

  'broken draft left unstaged': {
    base: { 'tax.go': tax },
    staged: { 'cart.go': cart },
    unstaged: { 'draft.go': go('func (') },
  },
  'a need beside a broken draft': { ...needsTax('var N = Tax(1)'), unstaged: { 'tax.go': tax, 'a.go': go('func (') } },
  'half a function staged': {
    staged: { 'tax.go': go('func Tax() {') },
    unstaged: { 'tax.go': tax },
    fix: ['tax.go'],
    rules: ['syntax'],
  },
  'byte-order mark and no final line end': {
    staged: { 'tax.go': `\uFEFFpackage shop\r\n\r\ntype T int` },
    unchecked: false,
  },
  'test input and samples': {
    staged: { 'testdata/bad.go': 'not Go', '_samples/a.go': cart, '_draft.go': cart },
    rules: [],
  },

  'embedded file': { staged: { 'db.go': embeds('schema.sql') }, unstaged: { 'schema.sql': '1' }, fix: ['schema.sql'] },
  'embedded glob and quoted name': {
    staged: { 'db.go': embeds('"a b.txt" sql/*.sql'), 'a b.txt': '', 'sql/notes.md': '' },
    unstaged: { 'sql/1.sql': '1' },
    fix: ['sql/1.sql'],
  },
  'embedded folder with hidden files only': { staged: { 'db.go': embeds('web'), 'web/.keep': '' }, broken: true },
  'embedded folder with all:': { staged: { 'db.go': embeds('all:web'), 'web/.keep': '' }, unchecked: false },
  'embedded file removed': { base: { 'db.go': embeds('a.txt'), 'a.txt': '' }, staged: { 'a.txt': null }, broken: true },
  'embedded build output': { staged: { 'db.go': embeds('dist') }, unchecked: /generated/ },

  'another platform': { staged: { 'cart_plan9.go': cart }, unstaged: { 'tax_plan9.go': tax }, fix: ['tax_plan9.go'] },
  'declared for the wrong platform only': { staged: { 'cart_windows.go': cart, 'tax_linux.go': tax }, broken: true },
  'one name for each platform': {
    staged: { 'cart.go': cart, 'tax_windows.go': tax, 'tax_other.go': tagged('!windows', taxBody) },
    rules: [],
  },
  'one platform left unstaged': {
    staged: { 'cart.go': cart, 'tax_other.go': tagged('!windows', taxBody) },
    unstaged: { 'tax_windows.go': tax },
    fix: ['tax_windows.go'],
  },
  'a project for one platform': { staged: { 'cart.go': cart, 'tax_plan9.go': tax }, rules: [] },
  'custom tags, in the older form too': {
    staged: { 'cart.go': `// +build pro,!free\n\n${cart}`, 'free.go': tagged('free', taxBody) },
    unstaged: { 'pro.go': tagged('pro', taxBody) },
    fix: ['pro.go'],
  },
  'programs that are run by name': {
    staged: {
      'a.go': tagged('ignore', 'import "example.org/tool"\n\nfunc main() { tool.Run() }', 'main'),
      'b.go': tagged('ignore', 'func main() {}', 'main'),
    },
    rules: [],
  },

  'ignored generated file': {
    base: { '.gitignore': '*_gen.go\n' },
    staged: { 'cart.go': cart },
    unstaged: { 'tax_gen.go': tax },
    unchecked: /generated/,
  },
  'ignored generated package': {
    base: { '.gitignore': '/tax/\n' },
    staged: { 'cart.go': usesTax },
    unstaged: taxPackage,
    unchecked: /generated/,
  },
  'generated files that only this clone ignores': {
    staged: { 'cart.go': cart, 'db.go': embeds('web'), 'bill.go': importing('example.com/shop/api', 'var A = api.A') },
    unstaged: {
      'zz.go': `// Code generated by a tool. DO NOT EDIT.\n\n${tax}`,
      'api/v1.pb.go': `// Code generated by a tool. DO NOT EDIT.\n\n${go('var A = 1', 'api')}`,
      'web/app.js': '// @generated\n',
    },
    after: "printf 'zz.go\\napi/\\nweb/\\n' > .git/ignored && git config core.excludesFile .git/ignored",
    warns: false,
    unchecked: /zz.go is generated/,
  },
  'written source that only this clone ignores': {
    init: [],
    staged: { 'cart.go': cart },
    unstaged: { 'tax.go': tax },
    after: 'echo tax.go >> .git/info/exclude',
    rules: ['ignored-source'],
  },
  'the usual ignore rules for Go hide nothing': {
    base: { '.gitignore': '*.cgo1.go\n_cgo_gotypes.go\n_testmain.go\n' },
    staged: { 'cart.go': cart },
    broken: true,
  },
  'untracked file where others are generated': { base: { '.gitignore': '*_gen.go\n' }, ...needsTax('var N = Tax(1)') },
});
