import { describe, expect, test } from 'vitest';
import { cart, fee, lock, pair, tax, uses, withPad, workspace } from '../support/fixtures.ts';
import type { Staging } from '../support/sandbox.ts';
import { configure, diskOf, indexOf, sharedBox } from './support.ts';

const arrange = sharedBox();
const outline = ({ commits }) =>
  commits.map(({ type, scope, subject, files }) => `${type}(${scope}): ${subject} [${files.join(' ')}]`);
const planOf = (staging: Staging) => arrange(staging).ask('plan');
const nextOf = async (staging: Staging, params = {}) => (await arrange(staging).ask('next', params)).files;

const taxWithRate = 'export function tax(n: number, rate: number): number {\n  return n * rate;\n}\n';
const signature = {
  base: { 'tax/tax.ts': tax, 'cart/cart.ts': uses('tax', '../tax/tax', '10') },
  unstaged: { 'tax/tax.ts': taxWithRate, 'cart/cart.ts': uses('tax', '../tax/tax', '10, 0.2') },
};
const cycle = {
  'a.ts': "import { b } from './b';\nexport const a = (): number => b();\n",
  'b.ts': "import { a } from './a';\nexport const b = (): number => a();\n",
};
const cartClass = (body: string) => `export class Cart {\n  open(): void {}\n  pay(): void {\n    ${body}\n  }\n}\n`;
const closure = (args: string) =>
  `export function shop(floor: number) {\n  const roundUp = (n: number) => {\n    return Math.max(${args});\n  };\n  return roundUp;\n}\n`;

describe('plan', () => {
  test('shows each commit with its reason, changes nothing, and says the same again', async () => {
    const box = arrange({
      base: { ...workspace, 'README.md': '# Shop\n' },
      staged: { 'packages/web/src/main.ts': uses('fee', '@shop/money') },
      unstaged: {
        'packages/money/src/index.ts': tax + fee,
        'packages/money/src/index.test.ts': "import { fee } from './index';\nfee();\n",
        'README.md': '# Shop\n\n## Fees\n\nThree.\n',
        'scripts/release.sh': 'echo release\n',
      },
    });
    const before = [indexOf(box), diskOf(box), box.git('count-objects')];
    expect(box.intact('plan')).toMatchInlineSnapshot(`
      {
        "status": 0,
        "stderr": "",
        "stdout": "4 commits for 5 files

      1. feat(money): add fee
         packages/money/src/index.ts
         packages/web/src/main.ts
         Together: main.ts uses the new fee of index.ts.

      2. test(money): cover fee
         packages/money/src/index.test.ts
         After commit 1: index.test.ts uses the new fee of index.ts.

      3. docs(readme): add "Fees" to README.md
         README.md
         It builds by itself.

      4. devtool(script): add release.sh
         scripts/release.sh
         It builds by itself.

      Each builds on the ones before. To make them:  intact commit
      ",
      }
    `);
    expect([indexOf(box), diskOf(box), box.git('count-objects')]).toEqual(before);
    expect(await box.cold('plan')).toEqual(await box.ask('plan'));
  });

  test('lets building win over types, and says so', async () => {
    const box = arrange(signature);
    configure(box, { extendedTypes: { 'cart/**': 'sample(cart)' } });
    const { commits } = await box.ask('plan');
    expect(outline({ commits })).toEqual(['feat(tax): let tax take rate [cart/cart.ts tax/tax.ts]']);
    expect(commits[0]).toMatchObject({ forced: true, guessed: true, reason: expect.stringContaining('Building wins') });
  });

  test('removes an export together with its last use', async () => {
    const plan = await planOf({
      base: { 'a/tax.ts': tax + fee, 'z/cart.ts': uses('fee', '../a/tax') },
      unstaged: { 'a/tax.ts': tax, 'z/cart.ts': 'export const total = 3;\n' },
    });
    expect(plan.commits).toMatchObject([{ type: 'refactor', subject: 'remove fee', files: ['a/tax.ts', 'z/cart.ts'] }]);
  });

  test('drops a dependency only after the code that imports it', async () => {
    const plan = await planOf({
      base: { 'package.json': withPad, 'a.ts': uses('pad', 'pad') },
      unstaged: { 'package.json': { ...withPad, dependencies: {} }, 'a.ts': "export const total = '';\n" },
    });
    expect(outline(plan)).toEqual([
      'fix(core): correct the value of total [a.ts]',
      'build(deps): remove pad [package.json]',
    ]);
  });

  test('keeps a switch of packages with its manifest', async () => {
    const project = (name) => ({
      'go.mod': `module example.com/shop\n\ngo 1.20\n\nrequire example.com/${name} v1.0.0\n`,
      'shop.go': `package shop\n\nimport _ "example.com/${name}"\n`,
    });
    const { commits } = await planOf({ base: project('old'), unstaged: project('new') });
    expect(commits).toMatchObject([{ type: 'build', scope: 'deps', files: ['go.mod', 'shop.go'] }]);
  });

  test('leaves out what has an error, and what needs that', async () => {
    const box = arrange({
      unstaged: { 'bad.ts': 'export const = ;\n', 'fee.ts': fee, 'user.ts': "import './bad';\n" },
    });
    const plan = await box.ask('plan');
    expect(outline(plan)).toEqual(['feat(core): add fee [fee.ts]']);
    expect(plan.blocked).toMatchObject({ files: ['bad.ts', 'user.ts'], findings: [{ rule: 'syntax' }] });
    expect(box.intact('plan').status).toBe(1);
  });

  test('plans Go through the same interface', async () => {
    const plan = await planOf({
      base: { 'go.mod': 'module example.com/shop\n\ngo 1.20\n' },
      unstaged: {
        'cart/cart.go': 'package cart\n\nimport "example.com/shop/tax"\n\nfunc Total() int { return tax.Rate() }\n',
        'tax/tax.go': 'package tax\n\nfunc Rate() int { return 2 }\n',
      },
    });
    expect(outline(plan)).toEqual(['feat(cart): add Total and Rate [cart/cart.go tax/tax.go]']);
  });

  test.each<[string, Staging, string[]]>([
    [
      'a number',
      { base: pair, unstaged: { 'tax.ts': tax.replace('0.2', '0.25') } },
      ['fix(core): use 0.25 instead of 0.2 in tax [tax.ts]'],
    ],
    [
      'a method, and what it now does',
      {
        base: { 'cart.ts': cartClass('this.open();') },
        unstaged: { 'cart.ts': cartClass('try {\n      this.open();\n    } catch {}') },
      },
      ['fix(core): catch errors in Cart.pay [cart.ts]'],
    ],
    [
      'an inner function, and a new argument',
      { base: { 'shop.ts': closure('n') }, unstaged: { 'shop.ts': closure('n, floor') } },
      ['fix(core): pass floor to Math.max in roundUp [shop.ts]'],
    ],
    [
      'a type without its members',
      {
        base: { 'go.mod': 'module example.com/shop\n\ngo 1.20\n' },
        unstaged: {
          'cart/cart.go': 'package cart\n\ntype Cart struct{ N int }\n\nfunc (c Cart) Total() int { return c.N }\n',
        },
      },
      ['feat(cart): add Cart [cart/cart.go]'],
    ],
    [
      'layout',
      { base: pair, unstaged: { 'tax.ts': tax.replaceAll('\n', '\r\n') } },
      ['style(core): reformat tax.ts [tax.ts]'],
    ],
    ['a comment', { base: pair, unstaged: { 'tax.ts': `// VAT\n${tax}` } }, ['docs(core): document tax [tax.ts]']],
    [
      'a mode',
      { base: { 'run.sh': 'ls\n' }, after: 'chmod +x run.sh' },
      ['chore(repo): make run.sh executable [run.sh]'],
    ],
    [
      'a renamed symbol',
      { base: pair, unstaged: { 'tax.ts': tax.replace('tax', 'vat'), 'cart.ts': uses('vat', './tax', '10') } },
      ['refactor(core): rename tax to vat [cart.ts tax.ts]'],
    ],
    [
      'a renamed file',
      { base: pair, unstaged: { 'tax.ts': null, 'vat.ts': tax, 'cart.ts': uses('tax', './vat', '10') } },
      ['refactor(core): rename tax.ts to vat.ts [cart.ts tax.ts vat.ts]'],
    ],
    [
      'a moved symbol',
      { base: { 'tax.ts': tax + fee }, unstaged: { 'tax.ts': tax, 'fee.ts': fee } },
      ['refactor(core): move fee to fee.ts [fee.ts tax.ts]'],
    ],
    [
      'a reverted commit',
      {
        base: pair,
        after: "echo '// x' >> tax.ts; git commit -qam 'docs(tax): add a note'; git checkout HEAD~ tax.ts",
      },
      ['revert(core): undo "add a note" [tax.ts]'],
    ],
    [
      'a scope from history',
      {
        base: { 'billing/tax.ts': tax },
        after:
          "for n in 1 2; do echo // $n >> billing/tax.ts; git commit -qam 'fix(vat): x'; done; echo 'export const rate = 1;' >> billing/tax.ts",
      },
      ['feat(vat): add rate [billing/tax.ts]'],
    ],
    [
      'a workflow',
      {
        base: { '.github/workflows/ci.yml': '- uses: a/b@v3\n' },
        unstaged: { '.github/workflows/ci.yml': '- uses: a/b@v4\n' },
      },
      ['ci(workflow): bump a/b to v4 [.github/workflows/ci.yml]'],
    ],
  ])('names %s', async (_, staging, expected) => {
    expect(outline(await planOf(staging))).toEqual(expected);
  });

  test('keeps messages within their limits, whatever the names', async () => {
    const name = 'aVeryLongName'.repeat(8);
    const { commits } = await planOf({ unstaged: { [`${name}/\u001b${name}.ts`]: `export const ${name} = 1;\n` } });
    expect(commits[0].subject).toMatch(/^add [ -~]{45}…$/);
    expect(commits[0].body.split('\n').filter((line) => !/^[ -~]{1,72}$/.test(line))).toEqual([]);
  });
});

describe('types by path', () => {
  const extended = {
    'skills/pdf/SKILL.md': 'agent(skill)',
    'web/AGENTS.md': 'agent(instruction)',
    '.github/agents/a.agent.md': 'copilot(custom-agent)',
    'a.prompt.md': 'copilot(prompt)',
    'instructions/a.md': 'copilot(instruction)',
    '.vscode/mcp.json': 'copilot(mcp)',
    'memory.json': 'copilot(memory)',
    'scripts/a.sh': 'devtool(script)',
    '.vscode/tasks.json': 'devtool(vscode)',
    '.codex/a.json': 'codex(config)',
    '.codex/a.md': 'codex(instruction)',
    '.docs/issues/1.md': 'docs(issue)',
    '.docs/changelogs/1.md': 'docs(changelog)',
    '.github/git-scope-constitution.md': 'docs(constitution)',
  };
  const unstaged = Object.fromEntries(Object.keys(extended).map((path) => [path, '{}\n']));
  const labelsOf = ({ commits }) =>
    Object.fromEntries(commits.flatMap(({ type, scope, files }) => files.map((file) => [file, `${type}(${scope})`])));

  test('extended types win, can be changed, and are off with commitlint', async () => {
    const box = arrange({ unstaged });
    expect(labelsOf(await box.ask('plan'))).toEqual(extended);
    configure(box, { extendedTypes: { 'scripts/**': false, 'memory.json': 'data(memory)' } });
    expect(labelsOf(await box.ask('plan'))).toEqual({
      ...extended,
      'scripts/a.sh': 'chore(scripts)',
      'memory.json': 'data(memory)',
    });
    configure(box, {});
    box.write({ '.commitlintrc.json': '{}' });
    expect(new Set((await box.ask('plan')).commits.map(({ type }) => type))).toEqual(new Set(['chore', 'docs']));
  });

  test('the constitution overrides paths, and only its scopes are used', async () => {
    const constitution = `## Approved Scopes by Commit Type
### \`feat\`
- \`money\`: Taxes (\`billing/\`)
- \`report\`: Anything printed
### \`ops\`
- \`deploy\`: Going live (\`scripts/deploy/**\`)
`;
    const plan = await planOf({
      base: { '.github/git-scope-constitution.md': constitution },
      unstaged: {
        'billing/tax.ts': tax,
        'reports/fee.ts': fee,
        'misc/x.ts': 'export {};\n',
        'scripts/deploy/go.sh': 'ls\n',
      },
    });
    expect(labelsOf(plan)).toEqual({
      'billing/tax.ts': 'feat(money)',
      'reports/fee.ts': 'feat(report)',
      'misc/x.ts': 'feat(null)',
      'scripts/deploy/go.sh': 'ops(deploy)',
    });
  });
});

describe('next', () => {
  test.each<[string, Staging, string[]]>([
    ['nothing in a clean tree', {}, []],
    ['the first file that needs no other', { unstaged: { ...pair, 'z.ts': fee } }, ['tax.ts']],
    [
      'an edited dependency before its caller',
      { base: pair, unstaged: { 'cart.ts': cart.replace('10', '20'), 'tax.ts': tax.replace('0.2', '0.3') } },
      ['tax.ts'],
    ],
    ['a file whose needs are staged', { staged: { 'tax.ts': tax }, unstaged: { 'cart.ts': cart } }, ['cart.ts']],
    ['what the index needs', { staged: { 'cart.ts': cart }, unstaged: { 'a.ts': fee, 'tax.ts': tax } }, ['tax.ts']],
    ['a cycle, without its user', { unstaged: { ...cycle, '0.ts': uses('a', './a') } }, ['a.ts', 'b.ts']],
    ['both halves of a rename', { base: { 'tax.ts': tax }, after: 'mv tax.ts vat.ts' }, ['tax.ts', 'vat.ts']],
    ['a signature and its callers', signature, ['cart/cart.ts', 'tax/tax.ts']],
    [
      'a manifest and its lockfile',
      {
        base: { 'package-lock.json': lock({}) },
        unstaged: { 'package.json': withPad, 'package-lock.json': lock({ 'node_modules/pad': {} }) },
      },
      ['package-lock.json', 'package.json'],
    ],
  ])('gives %s', async (_, staging, expected) => {
    expect(await nextOf(staging)).toEqual(expected);
  });

  test('offers a partly staged file last, and says so', () => {
    const box = arrange({ staged: { 'a.md': 'one\n' }, unstaged: { 'a.md': 'one\ntwo\n', 'z.md': 'z\n' } });
    expect(box.intact('next')).toEqual({ status: 0, stdout: 'z.md\n', stderr: '' });
    box.git('add', 'z.md');
    expect(box.intact('next')).toMatchObject({ stdout: 'a.md\n', stderr: expect.stringContaining('partly staged') });
  });

  test('--dependants adds the files that need only it', async () => {
    const unstaged = { ...pair, 'z.ts': fee, 'both.ts': `${cart}export { fee } from './z';\n` };
    expect(await nextOf({ unstaged }, { dependants: true })).toEqual(['cart.ts', 'tax.ts']);
  });

  test('a script for darna ends with a clean tree, in any folder', () => {
    const box = arrange({ base: { 'sub/x': 'x' }, unstaged: { ...pair, ...cycle, '-dash.md': 'x' } });
    box.sh(
      'cd sub; while files=$(intact -committable --dependants); [ -n "$files" ]; do git add $files; intact -v -dir ..; git commit -qm "$files"; done',
    );
    expect(box.git('log', '--reverse', '--format=%s')).toBe(
      'base\n../-dash.md\n../cart.ts ../tax.ts\n../a.ts ../b.ts\n',
    );
    expect(box.git('status', '--porcelain')).toBe('');
  });

  test('-z keeps odd names whole, and a file with an error is no answer', () => {
    const box = arrange({ unstaged: { 'a b\n.md': 'x', 'bad.ts': 'const = ;' } });
    expect(box.intact('next', '-z').stdout).toBe('a b\n.md\0');
    box.git('add', 'a b\n.md');
    expect(box.intact('--select')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('bad.ts:1'),
    });
  });
});

test('a vague subject is marked, with the ways to reword it', () => {
  const file = (body: string) => ({ 'a.js': `export function ship(parcel) {\n  return ${body};\n}\n` });
  const { stdout } = arrange({ base: file('parcel.a + 1'), unstaged: file('-parcel.b % parcel.c') }).intact('plan');
  expect(stdout).toContain('handles parcel  (the type is a guess; the subject is vague)');
  expect(stdout).toContain('answer "edit" there, or have an agent do it:  intact commit --agent NAME');
});
