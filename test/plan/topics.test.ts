import { describe, expect, test } from 'vitest';
import { fee, tax, uses } from '../support/fixtures.ts';
import type { Staging } from '../support/sandbox.ts';
import { sharedBox } from './support.ts';

const arrange = sharedBox();

/** Each commit as its type and its contents: whole files by name, and hunks by their symbol or line. */
async function outline(staging: Staging, options: object = {}) {
  const plan = await arrange(staging).ask('plan', options);
  expect(plan.blocked).toBeNull();
  return plan.commits.map(({ type, files, hunks = [] }) => {
    const own = (plan.hunks ?? []).filter(({ id }) => hunks.includes(id));
    const partsOf = (file) => own.filter((hunk) => hunk.file === file).map(({ symbols, line }) => symbols[0] ?? line);
    return `${type} ${files.map((file) => [file, ...partsOf(file)].join(':')).join(' ')}`;
  });
}

const fn = (name: string, body: string, parameters = 'n: number') =>
  `export function ${name}(${parameters}) {\n  return ${body};\n}\n`;
const check = (title: string, body: string) => `test('${title}', () => {\n  ${body};\n});\n`;
const gap = '// ...\n'.repeat(50);
const shop = (postage: string, discount: string) => `${fn('postage', postage)}\n${gap}\n${fn('discount', discount)}`;
const suite = (...cases: string[]) => `import { discount, postage } from './shop';\n\n${cases.join('\n')}`;
const twoFixes = {
  base: { 'shop.ts': shop('n', 'n'), 'shop.test.ts': suite(check('adds up', 'postage(1) + discount(1)')) },
  unstaged: {
    'shop.ts': shop('Math.ceil(n)', 'n < 0 ? 0 : n'),
    'shop.test.ts': suite(
      check('should round postage up to whole stamps', 'postage(0.5)'),
      check('adds up', 'postage(1) + discount(1)'),
      check('should not give a negative discount', 'discount(-1)'),
    ),
  },
};

describe('topics', () => {
  test('the same edit in five packages is one commit, and another fix is not in it', async () => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const files = (method: string) =>
      Object.fromEntries(names.map((name) => [`${name}/${name}.ts`, fn(name, `id.${method}(1)`, 'id: string')]));
    const staging = {
      base: { ...files('substr'), 'z/tax.ts': tax },
      unstaged: { ...files('slice'), 'z/tax.ts': tax.replace('0.2', '0.3') },
    };
    expect(await outline(staging)).toEqual(['fix a/a.ts b/b.ts c/c.ts d/d.ts e/e.ts', 'fix z/tax.ts']);
  });

  test('a test that only expects other values goes with the code, though it names none of it', async () => {
    const files = (n: number) => ({
      'src/shop.ts': fn('postage', `n * ${n}`),
      'e2e/size.test.ts': check('stays small', `expect(bytes()).toBeLessThan(${n}000)`),
    });
    expect(await outline({ base: files(2), unstaged: files(3) })).toEqual(['fix e2e/size.test.ts src/shop.ts']);
  });

  test.for([
    ['its name', 'docs/ko.md', 'Images'],
    ['a heading', 'docs/pipes.md', 'ko'],
  ])('a page goes with the code that %s names', async ([, page, heading]) => {
    const files = (n: number, text: string) => ({
      'src/ko/run.ts': fn('run', `n * ${n}`),
      'src/zip/pack.ts': fn('pack', `n - ${n}0`),
      [page]: `# ${heading}\n\n${text}\n`,
    });
    const commits = await outline({ base: files(2, 'Slow.'), unstaged: files(3, 'Quick.') }, { by: 'topic' });
    expect(commits.map((commit) => commit.replace(/^\w+ /, ''))).toEqual([`${page} src/ko/run.ts`, 'src/zip/pack.ts']);
  });

  test('a file that is no code goes with the nearest code above it', async () => {
    const files = (n: number) => ({
      'plugins/mail/post.ts': fn('post', `n * ${n}`),
      'plugins/zip/pack.ts': fn('pack', `n - ${n}0`),
      'plugins/zip/testdata/old/expected.out': `${n}00 bytes\n`,
    });
    expect(await outline({ base: files(2), unstaged: files(3) }, { by: 'topic' })).toEqual([
      'fix plugins/mail/post.ts',
      'fix plugins/zip/pack.ts plugins/zip/testdata/old/expected.out',
    ]);
  });

  test.for([
    ['the suite around it', "describe('pack', () => {\n  it('runs', () => {", 'expect(output()).toBe(expected)'],
    [
      'the message that it expects',
      "describe('the tool', () => {\n  it('works', () => {",
      "expect(start).toThrow('it is not up to us')",
    ],
  ])('a test that imports nothing finds its code by %s', async ([, openers, expectation]) => {
    const tests = (...lines: string[]) => `${openers}\n    ${lines.join('\n    ')}\n  });\n});\n`;
    const staging = {
      base: { 'a/one.ts': fn('run', 'n'), 'b/two.ts': fn('pack', 'n'), 'e2e/all.test.ts': tests('start();') },
      unstaged: {
        'a/one.ts': fn('run', 'n % 7'),
        'b/two.ts': fn('pack', "n || 'it is not up to us'"),
        'e2e/all.test.ts': tests('start();', `${expectation};`),
      },
    };
    expect(await outline(staging, { by: 'topic' })).toEqual(['fix a/one.ts', 'fix b/two.ts e2e/all.test.ts']);
  });

  test('a new fixture goes with the test that names its folder, and not with code of a like name', async () => {
    const staging = {
      base: { 'src/shop.ts': fn('postage', 'n'), 'src/ferry.ts': fn('ferry', 'n'), 'test/run.ts': fn('run', 'n') },
      unstaged: {
        'src/shop.ts': fn('postage', 'Math.ceil(n)'),
        'src/ferry.ts': fn('ferry', 'n % 7'),
        'test/shop.test.ts': check('rounds postage up', "run('fixtures/far-isle', postage)"),
        'test/fixtures/far-isle/ferry.ts': 'export const ferry = 1;\n',
      },
    };
    expect(await outline(staging, { by: 'topic' })).toContainEqual(
      expect.stringMatching(/test\/fixtures\/far-isle\/ferry\.ts\S* test\/shop\.test\.ts/),
    );
  });

  test('the copies in vendor/ go with go.mod, as one change of dependencies', async () => {
    const files = (version: string, more: string) => ({
      'go.mod': `module example.com/shop\n\ngo 1.21\n\nrequire example.org/pad ${version}\n`,
      'vendor/modules.txt': `# example.org/pad ${version}\n## explicit; go 1.19\nexample.org/pad\n`,
      'vendor/example.org/pad/pad.go': `package pad\n\nfunc Left() int { return ${more.length} }\n${more}`,
      'vendor/example.org/pad/README.md': `# Pad ${version}\n`,
    });
    const staging = { base: files('v1.0.0', ''), unstaged: files('v1.1.0', '\nfunc Right() int { return 2 }\n') };
    for (const by of ['type', 'topic']) {
      const { commits } = await arrange(staging).ask('plan', { by });
      expect(commits).toMatchObject([
        { type: 'build', scope: 'deps', subject: expect.stringMatching(/pad to v1\.1\.0/) },
      ]);
    }
  });

  test("a test's project stays whole and with its test, configs and lockfile included", async () => {
    const lock = (more = '') => `lockfileVersion: '9.0'\n\nimporters:\n\n  .: {}\n${more}`;
    const staging = {
      base: { 'src/shop.ts': fn('postage', 'n'), 'pnpm-lock.yaml': lock() },
      unstaged: {
        'src/shop.ts': fn('postage', 'Math.ceil(n)'),
        'test/shop.test.ts': check('rounds postage up', "run('fixtures/stamps')"),
        'test/fixtures/stamps/package.json': { name: 'stamps' },
        'test/fixtures/stamps/tsconfig.json': {},
        'test/fixtures/stamps/vite.config.ts': 'export default {};\n',
        'pnpm-lock.yaml': lock('\n  test/fixtures/stamps: {}\n'),
      },
    };
    expect(await outline(staging, { by: 'topic' })).toEqual([
      `fix ${Object.keys(staging.unstaged).toSorted().join(' ')}`,
    ]);
  });

  test("a test's project has no part in a bump beside it", async () => {
    const locked = (version: string) => ({
      'package.json': { dependencies: { pad: version } },
      'pnpm-lock.yaml': `lockfileVersion: '9.0'\n\nimporters:\n\n  .:\n    dependencies:\n      pad:\n        specifier: ${version}\n        version: ${version}\n\npackages:\n\n  pad@${version}: {}\n\nsnapshots:\n\n  pad@${version}: {}\n`,
    });
    const fixture = { 'test/fixtures/p/package.json': { name: 'p' }, 'test/fixtures/p/y.js': 'export {};\n' };
    expect(await outline({ base: locked('1.0.0'), unstaged: { ...locked('2.0.0'), ...fixture } })).toEqual([
      'build package.json pnpm-lock.yaml',
      `test ${Object.keys(fixture).join(' ')}`,
    ]);
  });

  test('a version in the code is released with its heading in the changelog, apart from a fix', async () => {
    const version = (number: string) => `export const VERSION = '${number}';\n`;
    const staging = {
      base: { 'version.ts': version('1.2.0'), 'CHANGELOG.md': '## 1.2.0\n', 'tax.ts': tax },
      unstaged: {
        'version.ts': version('1.3.0'),
        'CHANGELOG.md': '## 1.3.0\n\n- one\n- two\n- three\n\n## 1.2.0\n',
        'tax.ts': tax.replace('0.2', '0.3'),
      },
    };
    expect(await outline(staging, { by: 'topic' })).toEqual(['fix tax.ts', 'chore CHANGELOG.md version.ts']);
  });

  test('a page that lists a new module by the name of its file goes with it', async () => {
    const staging = {
      base: { 'docs/list.md': '- disk\n', 'tax.ts': tax },
      unstaged: {
        'src/drivers/memcached.ts': 'export default function () {}\n',
        'docs/list.md': '- disk\n- `memcached`\n',
        'tax.ts': tax.replace('0.2', '0.3'),
      },
    };
    expect(await outline(staging, { by: 'topic' })).toContain('feat docs/list.md src/drivers/memcached.ts');
  });

  test('code in a folder named release is no release, and stays with its test', async () => {
    const files = (n: number) => ({
      'release/notes.ts': fn('notes', `n * ${n}`),
      'release/notes.test.ts': check('counts', `expect(notes(1)).toBe(${n})`),
    });
    expect(await outline({ base: files(2), unstaged: files(3) })).toEqual([
      'fix release/notes.test.ts release/notes.ts',
    ]);
  });

  test('a playground with tests is no product code, and neither is the set-up of the docs', async () => {
    const files = (n: number) => ({
      'playground/cart/main.ts': fn('show', `n + ${n}`),
      'playground/cart/cart.test.ts': check('shows', '1'),
      'docs/.vitepress/config.ts': `export default { depth: ${n} };\n`,
    });
    expect(await outline({ base: files(2), unstaged: files(3) })).toEqual([
      'test playground/cart/main.ts',
      'docs docs/.vitepress/config.ts',
    ]);
  });

  test('a feature that is called playground is code', async () => {
    const files = (n: number) => ({
      'src/playground/run.ts': fn('run', `n + ${n}`),
      'src/playground/run.test.ts': check('runs', '1'),
    });
    expect(await outline({ base: files(2), unstaged: files(3) })).toEqual(['fix src/playground/run.ts']);
  });

  test('a test that had to change stays with the code', async () => {
    const files = (n: number) => ({
      'postage.ts': fn('postage', `n + ${n}`),
      'postage.test.ts': `import { postage } from './postage';\n${check('adds', `postage(0) === ${n}`)}`,
    });
    expect(await outline({ base: files(1), unstaged: files(2) })).toEqual(['fix postage.test.ts postage.ts']);
  });

  test('new code and its first user are one topic, also if each has its tests', async () => {
    const tested = (name: string) => `import { ${name} } from './${name}';\n${check('works', `${name}(1)`)}`;
    const unstaged = {
      'apples.ts': fn('apples', 'n'),
      'apples.test.ts': tested('apples'),
      'boats.ts': `import { apples } from './apples';\n${fn('boats', 'apples(n)')}`,
      'boats.test.ts': tested('boats'),
    };
    expect(await outline({ unstaged }, { by: 'topic' })).toHaveLength(1);
  });

  test('what was staged together is a topic', async () => {
    const base = { 'a/a.ts': fn('apples', '1'), 'b/b.ts': fn('boats', '2'), 'c/c.ts': fn('cats', '3') };
    const staged = { 'a/a.ts': fn('apples', '4'), 'c/c.ts': fn('cats', '6') };
    const unstaged = { 'b/b.ts': fn('boats', '5') };
    expect(await outline({ base, staged, unstaged })).toEqual(['fix a/a.ts c/c.ts', 'fix b/b.ts']);
    expect(await outline({ base, staged: { ...staged, ...unstaged } })).toHaveLength(3);
  });

  test('refuses an unknown way to group', async () => {
    await expect(arrange().ask('plan', { by: 'mood' })).rejects.toThrow('"by" must be');
  });
});

describe('by hunks', () => {
  test('two fixes in one file each get their test', async () => {
    expect(await outline(twoFixes, { by: 'topic' })).toEqual([
      'fix shop.test.ts:3 shop.ts:postage',
      'fix shop.test.ts:10 shop.ts:discount',
    ]);
  });

  test('by type, the commits of a topic stand side by side', async () => {
    expect(await outline(twoFixes, { hunks: true })).toEqual([
      'fix shop.ts:postage',
      'test shop.test.ts:3',
      'fix shop.ts:discount',
      'test shop.test.ts:10',
    ]);
  });

  test('what was staged of a file is parted from the rest', async () => {
    const file = (a: number, b: number) => fn('netPrice', `n * ${a}`) + fn('grossPrice', `n * ${b}`);
    const [base, unstaged] = [{ 'price.ts': file(1, 2) }, { 'price.ts': file(3, 4) }];
    expect(await outline({ base, unstaged }, { hunks: true })).toEqual(['fix price.ts']);
    expect(await outline({ base, staged: { 'price.ts': file(3, 2) }, unstaged }, { hunks: true })).toEqual([
      'fix price.ts:netPrice',
      'fix price.ts:grossPrice',
    ]);
  });

  test('unrelated fixes in one class get a commit each', async () => {
    const file = (postage: string, discount: string) =>
      `export class Shop {\n${shop(postage, discount)
        .replaceAll('export function ', '')
        .replace(/^(?=.)/gm, '  ')}}\n`;
    const staging = {
      base: { 'shop.ts': file('n', 'n') },
      unstaged: { 'shop.ts': file('Math.ceil(n)', 'n < 0 ? 0 : n') },
    };
    expect(await outline(staging, { by: 'topic' })).toEqual(['fix shop.ts:Shop.postage', 'fix shop.ts:Shop.discount']);
  });

  test('an import goes with its user, also where no compiler would object', async () => {
    const file = (postage: string, discount: string) => shop(postage, discount).replaceAll(': number', '');
    const staging = {
      base: { 'fee.js': 'export const fee = 3;\n', 'shop.js': file('n', 'n') },
      unstaged: { 'shop.js': `import { fee } from './fee.js';\n\n${file('n * 2', 'n - fee')}` },
    };
    expect((await outline(staging, { by: 'topic' })).toSorted()).toEqual([
      'fix shop.js:1:discount',
      'fix shop.js:postage',
    ]);
  });

  test('a commit waits for the one hunk that only the compiler knows it to need', async () => {
    const rates = (rate: string, n: number) => `export const rate = ${rate};\n${gap}${fee.replace('3', `${n}`)}`;
    const staging = {
      base: { 'z/rates.ts': rates("'1'", 3), 'm/via.ts': uses('rate', '../z/rates').replace('rate()', 'rate') },
      unstaged: {
        'z/rates.ts': rates('1', 4),
        'a/cart.ts': "import { total } from '../m/via';\nexport const sum = total.toFixed();\n",
      },
    };
    const commits = await outline(staging, { by: 'topic' });
    expect(commits.slice(0, 2)).toEqual(['fix z/rates.ts:rate', 'feat a/cart.ts']);
  });
});

describe('messages', () => {
  const postage = (body: string) => ({ 'postage.ts': fn('postage', body) });
  const titled = (title: string) => ({
    base: postage('n'),
    unstaged: { ...postage('n + 1'), 'postage.test.ts': check(title, '1') },
  });
  const options = (more: string) => ({ 'cookie.ts': `export interface CookieOptions {\n  path?: string;\n${more}}\n` });

  test.each<[string, Staging]>([
    ['fix(core): do not charge for letters', titled('should not charge for letters')],
    [
      'fix(core): round postage up to next whole stamp',
      titled('rounds the postage up to the next whole stamp when a parcel is heavy'),
    ],
    [
      'feat(core): add a surcharge for islands',
      {
        base: postage('n'),
        unstaged: {
          ...postage('n + 1'),
          '.changeset/x.md': '---\n"shop": minor\n---\n\nAdded a surcharge for islands.\n',
        },
      },
    ],
    ['feat(api): add POST /api/orders', { unstaged: { 'app/api/orders/route.ts': fn('POST', 'n') } }],
    ['feat(core): add the priority option', { base: options(''), unstaged: options('  priority?: number;\n') }],
    ['feat(core): add fee to charge for shipping', { unstaged: { 'fee.ts': `/** Charges for shipping. */\n${fee}` } }],
    [
      'perf(etag): speed up etag',
      {
        base: { 'middleware/etag/index.ts': fn('etag', 'n + n') },
        after: `for n in 1 2 3 4 5 6; do echo // $n >> middleware/etag/index.ts; git commit -qam 'perf(middleware/etag): x'; done
          sed -i.bak 's/n + n/2 * n/' middleware/etag/index.ts; rm middleware/etag/*.bak`,
      },
    ],
  ])('%s', async (expected, staging) => {
    const box = arrange(staging);
    box.git('add', '-A');
    const { type, scope, subject } = await box.ask('message');
    expect(`${type}(${scope}): ${subject}`).toBe(expected);
  });
});
