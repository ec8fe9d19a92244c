import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { locateRepository } from '../../dist/common/git/locate.js';
import { composeRows } from '../../dist/common/git/rows.js';
import { cutFile } from '../../dist/daemon/check/hunks/file-hunks.js';
import { Hunks } from '../../dist/daemon/check/hunks/hunks.js';
import { Session } from '../../dist/daemon/engine/session.js';
import { Sandbox, type Files } from '../support/sandbox.ts';

const box = new Sandbox();
afterAll(() => box.dispose());

/** For each hunk: why its file stays whole, or the file with that hunk alone. */
async function eachAlone(base: Files, unstaged: Files): Promise<string[]> {
  box.reset();
  box.arrange({ base, unstaged });
  const session = new Session(await locateRepository(box.root));
  try {
    const { repository, checker } = session;
    const { head, worktree } = await repository.state();
    const hunks = await Hunks.between(repository, await checker.graph.moveTo(head), await checker.graph.view(worktree));
    expect(hunks.snapshotWith(hunks.all).diff(worktree)).toEqual([]);
    return await Promise.all(
      hunks.all.map(
        async (hunk) => hunk.whole ?? String(await repository.blobs.read(hunks.snapshotWith([hunk]).get(hunk.path))),
      ),
    );
  } finally {
    await session.close();
  }
}

const fn = (name: string, first = '1', last = '2') =>
  `export function ${name}() {\n  const a = ${first};\n  void 0;\n  return a + ${last};\n}\n`;
const [a, b, c] = [fn('a'), fn('b'), fn('c')];
const it = (title: string, one: number, two: number) =>
  `  it('${title}', () => {\n    f(${one});\n    g();\n    f(${two});\n  });\n`;
const suite = (...tests: string[]) => `describe('x', () => {\n${tests.join('')}});\n`;
const go = (imports: string, body: string) =>
  `package p\n\nimport (\n\t"fmt"\n${imports})\n\nfunc A() { fmt.Println() }\n${body}`;
const group = (keyword: string, ...names: string[]) =>
  `\n${keyword} (\n${names.map((name) => `\t${name} = 1\n`).join('')})\n`;
const script = `<script lang="ts">\nimport p from 'p';\nf(\n)\n${a}${b}</script>\n\n`;
const page = '<template>\n  <p />\n</template>\n';

const method = (name: string, body: string) => `  /** Does ${name}. */\n  ${name}() {\n    ${body};\n  }\n`;
const cart = (...members: string[]) => `export class Cart {\n${members.join('\n')}}\n`;
const [pay, ship] = [method('pay', 'f(1)'), method('ship', 'g(1)')];
const [newPay, newShip, refund] = [method('pay', 'f(2)'), method('ship', 'g(2)'), method('refund', 'h()')];
const wholeClass = (after: string, before = cart(pay, ship)): [string, string, string, string[]] => [
  'x.ts',
  before,
  after,
  [after],
];

const cases: Record<string, [path: string, before: string, after: string, alone: string[]]> = {
  'neighbouring declarations part, each with its comment and gap': [
    'x.ts',
    a,
    `${a}\n/** B. */\n${b}\n${c}`,
    [`${a}\n/** B. */\n${b}`, `${a}\n${c}`],
  ],
  'edits to one declaration travel together': [
    'x.ts',
    a + b,
    fn('a', '3', '4') + fn('b', '5'),
    [fn('a', '3', '4') + b, a + fn('b', '5')],
  ],
  'a moved declaration is one hunk': ['x.ts', a + b + c, b + c + a, [b + c + a]],
  'a renamed declaration is one hunk': ['x.ts', a + b, a + c, [a + c]],
  'unrelated members of a class part': [
    'x.ts',
    cart(pay, ship),
    cart(newPay, newShip, refund),
    [cart(newPay, ship), cart(pay, newShip), cart(pay, ship, refund)],
  ],
  'a member stays with one that it calls': wholeClass(cart(method('pay', 'this.refund()'), ship, refund)),
  'members that share a field stay together': wholeClass(cart(method('pay', 'this.n++'), method('ship', 'g(this.n)'))),
  'a changed constructor keeps a class whole': wholeClass(cart(method('constructor', 'h()'), newPay, newShip)),
  'a changed heading keeps a class whole': wholeClass(cart(newPay, newShip).replace('Cart', 'Cart extends Map')),
  'a template is not taken for members': wholeClass(
    cart('  text = `\n  a = 2\n  b = 2\n  c = `;\n'),
    cart('  text = `\n  a = 1\n  b = 1\n  c = `;\n'),
  ),
  'each import is a hunk': [
    'x.ts',
    `import { p } from './p';\n${a}`,
    `import { o } from './o';\nimport { p, q } from './p';\n${a}`,
    [`import { o } from './o';\nimport { p } from './p';\n${a}`, `import { p, q } from './p';\n${a}`],
  ],
  'each test is a hunk': [
    'x.test.ts',
    suite(it('p', 1, 2), it('q', 3, 4)),
    suite(it('p', 5, 6), it('q', 7, 4)),
    [suite(it('p', 5, 6), it('q', 3, 4)), suite(it('p', 1, 2), it('q', 7, 4))],
  ],
  'a bracket goes with the one that closes it': [
    'x.ts',
    'f();\ng();\nh();\n',
    'try {\nf();\ng();\nh();\n} finally {}\n',
    ['try {\nf();\ng();\nh();\n} finally {}\n'],
  ],
  'Go imports and functions': [
    'x.go',
    go('', ''),
    go('\t"io"\n\t"os"\n', '\nfunc B() {}\n'),
    [go('\t"io"\n', ''), go('\t"os"\n', ''), go('', '\nfunc B() {}\n')],
  ],
  'a new Go group is one hunk with its members': [
    'x.go',
    go('', ''),
    go('', `${group('var', 'x')}\nfunc B() {}\n`),
    [go('', group('var', 'x')), go('', '\nfunc B() {}\n')],
  ],
  'so is a removed one': ['x.go', go('', group('const', 'x', 'y')), go('', ''), [go('', '')]],
  'and a declaration that becomes a group': [
    'x.go',
    go('', '\nvar x = 1\n'),
    go('', group('var', 'x', 'y')),
    [go('', group('var', 'x', 'y'))],
  ],
  'new members of an old Go group part': [
    'x.go',
    go('', group('var', 'x')),
    go('', group('var', 'x', 'y', 'z')),
    [go('', group('var', 'x', 'y')), go('', group('var', 'x', 'z'))],
  ],
  'a new script of a component is one hunk': ['x.vue', page, script + page, [script + page]],
  'so is a removed script': ['x.svelte', `${script}<p />\n`, '<p />\n', ['<p />\n']],
  'a missing last newline': ['x.ts', a.trim(), `${a}${b}${c.trim()}`, [a + b, a + c.trim()]],
  'a byte-order mark stays in front': [
    'x.ts',
    `\ufeff${b}`,
    `\ufeff${a}${b}${c}`,
    [`\ufeff${a}${b}`, `\ufeff${b}${c}`],
  ],
  'text is cut at unchanged lines': ['x.md', 'a\nb\nc\n', 'A\nb\nC\n', ['A\nb\nc\n', 'a\nb\nC\n']],
  'a lockfile': ['Cargo.lock', 'a\nb\nc\n', 'A\nb\nC\n', ['lockfile']],
  'a generated file': ['x.ts', a, `// @generated\n${a}${b}`, ['generated']],
  'UTF-16': ['x.md', 'a\0\n\0', 'b\0\n\0', ['binary']],
  'new line ends': ['x.md', 'a\nb\n', 'a\r\nb\r\nc\r\n', ['rewritten']],
};

test.for(Object.entries(cases))('%s', async ([, [path, before, after, alone]]) => {
  expect(await eachAlone({ [path]: before }, { [path]: after })).toEqual(alone);
});

test('attributes decide the stored line ends, and which files stay whole', async () => {
  const attributes = 'a.md text=auto\nb.md filter=x\nc.md linguist-generated\n';
  const all = (text: string) => ({ 'a.md': text, 'b.md': text, 'c.md': text });
  expect(await eachAlone({ '.gitattributes': attributes, ...all('a\nb\nc\n') }, all('A\r\nb\r\nC\r\n'))).toEqual([
    'A\nb\nc\n',
    'a\nb\nC\n',
    'filtered',
    'generated',
  ]);
});

test('no hunks make the older version and all the newer, byte for byte, wherever declarations stand', () => {
  const line = fc.constantFrom('\n', '}\n', 'f({\n', '  x,\n', '// \xe9\n', "import 'a';\n", 'import {\n', 'y\r\n');
  const declaration = fc.record({ name: fc.constantFrom('a', 'b', 'c'), line: fc.nat(14), endLine: fc.nat(14) });
  const version = fc.record({
    text: fc.tuple(fc.array(line, { maxLength: 14 }), fc.constantFrom('', 'z')).map((parts) => parts.flat().join('')),
    declarations: fc.uniqueArray(
      declaration.map(({ name, line: at, endLine }) => ({ name, line: at + 1, endLine })),
      { selector: ({ name }) => name },
    ),
  });
  fc.assert(
    fc.property(version, version, (before, after) => {
      fc.pre(before.text !== after.text);
      const { hunks, rows } = cutFile('x.ts', before, after, true);
      const ids = new Set(hunks.map(({ id }) => id));
      expect(ids.size).toBe(hunks.length);
      expect(composeRows(rows, () => false).toString('latin1')).toBe(before.text);
      expect(composeRows(rows, (id) => ids.has(id)).toString('latin1')).toBe(after.text);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 500) },
  );
});

test('the same holds for the members of a class, and any mix of its hunks has whole members', () => {
  const member = fc
    .tuple(fc.constantFrom('a', 'b', 'c', 'd', 'e'), fc.constantFrom('f()', 'g()', 'this.a()', 'this.n++'))
    .map(([name, body]) => method(name, body));
  const members = fc.array(member, { maxLength: 5 });
  const version = (text: string) => ({
    text,
    declarations: [{ name: 'Cart', kind: 'class', line: 1, endLine: text.split('\n').length - 1 }],
  });
  fc.assert(
    fc.property(members, members, fc.func(fc.boolean()), (old, fresh, isTaken) => {
      fc.pre(cart(...old) !== cart(...fresh));
      const { rows } = cutFile('x.ts', version(cart(...old)), version(cart(...fresh)), true);
      expect(String(composeRows(rows, () => false))).toBe(cart(...old));
      expect(String(composeRows(rows, () => true))).toBe(cart(...fresh));
      const mix = String(composeRows(rows, (id) => isTaken(id)));
      const rest = [...old, ...fresh].reduce((text, known) => text.replaceAll(known, ''), mix);
      expect(rest.replace(/\n+/g, '')).toBe('export class Cart {}');
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) },
  );
});
