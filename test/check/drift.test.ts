import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { renderCheck } from '../../dist/common/reports/render-check.js';
import { manifest, svelte, vue, vueButton, vueHome, vuePair } from '../support/components.ts';
import { cart, fee, pair, tax, tsconfig, uses } from '../support/fixtures.ts';
import { Sandbox, type Staging } from '../support/sandbox.ts';

let box: Sandbox;
beforeAll(() => void (box = new Sandbox()));
afterAll(() => box.dispose());

function check(staging: Staging, params = {}) {
  box.reset();
  return box.arrange(staging).check({ types: false, ...params });
}

/** Each finding as `file:line message [needs]`. */
async function said(staging: Staging): Promise<string[]> {
  const { findings } = await check(staging);
  return findings.map(({ file, line, message, needs }) => `${file}:${line} ${message} [${needs.join(' ')}]`);
}

const needed = async (staging: Staging) => (await check(staging)).findings.flatMap(({ needs }) => needs);

describe('by member', () => {
  const users = (helper: number, unused: number) =>
    `export class Users {\n  all() { return this.load(); }\n  private load() { return ${helper}; }\n  remove() { return ${unused}; }\n}\n`;
  const controller = (n: number) =>
    `import { Users } from './users';\nexport class Api {\n  constructor(private users: Users) {}\n  list() { return this.users.all() + ${n}; }\n  drop() { return this.users.remove(); }\n}\n`;
  const staging = { base: { 'users.ts': users(1, 1), 'api.ts': controller(1) }, staged: { 'api.ts': controller(2) } };

  test('a method that only unchanged code calls is no drift', async () => {
    expect(await said({ ...staging, unstaged: { 'users.ts': users(1, 2) } })).toEqual([]);
  });

  test('a method that the called one calls is', async () => {
    expect(await said({ ...staging, unstaged: { 'users.ts': users(2, 1) } })).toEqual([
      'api.ts:4 Api.list uses Users.load, which has unstaged edits [users.ts]',
    ]);
  });
});

describe('lists', () => {
  const app = (...entries: string[]) =>
    `${entries.map((name) => `import { ${name} } from './${name}';\n`).join('')}@Module({ imports: [${entries.join()}] })\nexport class App {}\n`;
  const part = (name: string, n = 0) => `export class ${name} {\n  constructor(size = ${n}) {}\n}\n`;
  const main = (port: number) => `import { App } from './app';\nlisten(App, ${port});\n`;
  const base = { 'app.ts': app('A'), 'A.ts': part('A'), 'main.ts': main(1) };

  test('an entry that was there already is not followed', async () => {
    const staged = { 'app.ts': app('A', 'B'), 'B.ts': part('B') };
    expect(await needed({ base, staged, unstaged: { 'A.ts': part('A', 1), 'B.ts': part('B', 1) } })).toEqual(['B.ts']);
  });

  test('unfinished work that is only registered is not asked for', async () => {
    const unstaged = { 'app.ts': app('A', 'B'), 'B.ts': part('B') };
    expect(await needed({ base, staged: { 'main.ts': main(2) }, unstaged })).toEqual([]);
  });
});

describe('a deleted function', () => {
  const staging = { base: { ...pair, 'tax.ts': tax + fee }, staged: { 'cart.ts': cart.replace('10', '20') } };

  test('is staged with the edit that stops using it', async () => {
    const unstaged = { 'tax.ts': fee, 'vat.ts': tax, 'cart.ts': uses('tax', './vat', '20') };
    expect(await needed({ ...staging, unstaged })).toEqual(['cart.ts', 'tax.ts', 'vat.ts']);
    expect((await box.check({ types: false, strict: true })).fix).toEqual(['cart.ts', 'tax.ts', 'vat.ts']);
  });

  test('is not advised for staging while it is still used', async () => {
    expect(await said({ ...staging, unstaged: { 'tax.ts': fee } })).toEqual([
      'cart.ts:2 total uses tax, which is deleted in your copy of tax.ts: restore it, or stop using it []',
    ]);
  });
});

describe('components', () => {
  const staging = { base: vuePair, staged: { 'Home.vue': vueHome('label', '<hr />') } };

  test('are named, at the line of their import', async () => {
    const unstaged = { 'AppButton.vue': vueButton('label').replace('<button>', '<button disabled>') };
    expect(await said({ ...staging, unstaged })).toEqual([
      'Home.vue:2 Home uses AppButton, which has unstaged edits [AppButton.vue]',
    ]);
  });

  test('styles are no drift', async () => {
    const unstaged = { 'AppButton.vue': vueButton('label', '<style>\nb { top: 0 }\n</style>\n') };
    expect(await said({ ...staging, unstaged })).toEqual([]);
  });
});

describe('where no compiler can judge', () => {
  const renamed = { base: vuePair, staged: { 'AppButton.vue': vueButton('text') } };

  test('a prop and its user meet', async () => {
    expect(await needed({ ...renamed, unstaged: { 'Home.vue': vueHome('text') } })).toEqual(['Home.vue']);
  });

  test('a prop and another part of its user do not', async () => {
    expect(await needed({ ...renamed, unstaged: { 'Home.vue': vueHome('label', '<hr />') } })).toEqual([]);
  });

  test("a function's result meets the markup that reads it", async () => {
    const source = (name: string) => `export const useCart = () => ({ ${name}: 1 });\n`;
    const view = (name: string) =>
      vue("import { useCart } from './cart'\nconst cart = useCart()", `{{ cart.${name} }}`);
    const base = { 'cart.ts': source('size'), 'A.vue': view('size') };
    expect(
      await needed({ base, staged: { 'cart.ts': source('count') }, unstaged: { 'A.vue': view('count') } }),
    ).toEqual(['A.vue']);
  });

  test("Astro's props", async () => {
    const card = (name: string) => `---\ninterface Props { ${name}: string }\n---\n<p />\n`;
    const index = (name: string) => `---\nimport Card from './Card.astro';\n---\n<Card ${name}="a" />\n`;
    const base = { 'Card.astro': card('a'), 'index.astro': index('a') };
    expect(
      await needed({ base, staged: { 'Card.astro': card('b') }, unstaged: { 'index.astro': index('b') } }),
    ).toEqual(['index.astro']);
  });

  test('an Angular template and its class, from either side', async () => {
    const code = (name: string) => ({
      'a.ts': `import { Component } from '@angular/core';\n@Component({ templateUrl: './a.html' })\nexport class A { ${name} = 1; }\n`,
    });
    const template = (name: string) => ({ 'a.html': `<p>{{ ${name} }}</p>\n` });
    const base = { ...manifest('@angular/core'), ...code('size'), ...template('size') };
    expect(await needed({ base, staged: code('count'), unstaged: template('count') })).toEqual(['a.html']);
    expect(await needed({ base, staged: template('count'), unstaged: code('count') })).toEqual(['a.ts']);
  });

  const page = (markup: string) => ({ 'routes/a/+page.svelte': svelte('let { data } = $props();', markup) });
  const load = (name: string) => ({ 'routes/+layout.server.ts': `export const load = () => ({ ${name}: 1 });\n` });
  const route = { ...page('{data.a}'), ...load('a') };

  test('a page and the load of a layout around it', async () => {
    expect(await needed({ base: route, staged: page('{data.b}'), unstaged: load('b') })).toEqual([
      'routes/+layout.server.ts',
    ]);
    expect(await needed({ base: route, staged: load('b'), unstaged: page('{data.b}') })).toEqual([
      'routes/a/+page.svelte',
    ]);
    expect(await needed({ base: route, staged: page('{data.a}<hr />'), unstaged: load('b') })).toEqual([]);
  });

  test('the plan keeps both sides in one commit', async () => {
    box.reset();
    box.arrange({ base: route, unstaged: { ...page('{data.b}'), ...load('b') } });
    const { commits } = JSON.parse(box.intact('plan', '--json').stdout);
    expect(commits).toHaveLength(1);
  });
});

describe('what people read', () => {
  const text = async (staging: Staging, params = {}) =>
    renderCheck(await check(staging, { types: true, ...params }), { color: false });

  test('the tick says what it could not judge', async () => {
    const staging = { base: vuePair, staged: { 'Home.vue': vueHome('other'), 'tool.py': 'import gone\n' } };
    expect(await text(staging)).toMatchInlineSnapshot(`
      "✓ No problem found (2 files staged), but 2 files could not be checked in full.

        not checked in Home.vue: types: vue is not installed, or is too old
        not checked in tool.py: intact does not read its language
      "
    `);
  });

  test('each file of a fix has its reason', async () => {
    const unstaged = { 'tax.ts': `${tax}export { fee } from './fee';\n`, 'fee.ts': fee };
    expect(await text({ staged: { 'cart.ts': cart }, unstaged }, { types: false })).toMatch(
      /fee\.ts \(untracked\), which the rest of the fix needs\n +tax\.ts:4 .*'\.\/fee'/,
    );
  });

  test('stale generated types cause no warning, and hide no other', async () => {
    const { findings, unchecked } = await check(
      {
        base: {
          '.gitignore': '.next\n',
          '.intact.json': { typesBudgetSeconds: 120 },
          'tsconfig.json': tsconfig({}, { include: ['*.ts', '.next/types/**/*.ts'] }),
        },
        staged: {
          'page.ts': "export type Props = PageProps<'/blog'>;\n",
          'other.ts': "export const n: number = '';\n",
        },
        unstaged: {
          '.next/types/routes.d.ts':
            "export {};\ndeclare global {\n  interface PageProps<R extends '/'> { route: R }\n}\n",
        },
      },
      { types: true },
    );
    expect(findings.map(({ file }) => file)).toEqual(['other.ts']);
    expect(unchecked).toMatchObject([{ file: 'page.ts', reason: expect.stringContaining('generated') }]);
  });
});
