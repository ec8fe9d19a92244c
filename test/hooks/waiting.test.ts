// What the hook waits for. The trace shows which stages ran, so nothing here is timed.
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { locateRepository } from '../../dist/common/git/locate.js';
import { MachineLoad } from '../../dist/common/machine-load.js';
import { listenToTrace } from '../../dist/common/trace.js';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { go, goMod } from '../go/support.ts';
import { cart, fee, pair, tax, tsconfig, uses, withPad, workspace } from '../support/fixtures.ts';
import { repo, Sandbox, talk } from '../support/sandbox.ts';

const box = new Sandbox();
afterAll(() => box.dispose());

function arrange(staging) {
  box.reset();
  box.arrange({ ...staging, base: { '.intact.json': { typesBudgetSeconds: 100, workAhead: false }, ...staging.base } });
}

/** A new engine's answer to the hook, and the lines of its trace. */
async function coldHook(staging) {
  arrange(staging);
  const stages: string[] = [];
  const stop = listenToTrace((line) => stages.push(line));
  const { report } = await box.cold('hook-verdict').finally(stop);
  const compiled = stages.flatMap((line) => /^compile: .*: (.*)\)$/.exec(line)?.[1].split(', ') ?? []);
  const parsed = stages.reduce((sum, line) => sum + Number(/^parse: .* \((\d+) file/.exec(line)?.[1] ?? 0), 0);
  return { ...report, compiled: [...new Set(compiled)], parsed };
}

const withRate = tax.replace('n: number', 'n: number, rate: number');
const barrel = {
  'tax.ts': tax,
  'fee.ts': fee,
  'index.ts': "export * from './tax';\nexport { fee } from './fee';\n",
  'user.ts': "import { fee, tax } from './index';\nexport const a: number = tax(1);\nexport const b: number = fee();\n",
};

test('nothing is compiled when nothing is unstaged', async () => {
  expect(await coldHook({ base: pair, staged: { 'tax.ts': withRate } })).toMatchObject({
    verdict: 'atomic',
    compiled: [],
  });
});

test('a barrel, or a file that uses each change in another declaration, does not relate them', async () => {
  const staged = { 'tax.ts': tax.replace('n: number', 'n: number, rate = 1') };
  const unstaged = { 'fee.ts': fee.replace('()', '(rate = 1)') };
  expect(await coldHook({ base: barrel, staged, unstaged })).toMatchObject({ verdict: 'atomic', compiled: [] });
});

test('a file that nobody edited is compiled when one declaration uses both changes', async () => {
  const user = "import { fee, tax } from './index';\nexport const total: number = tax(fee());\n";
  const staged = { 'fee.ts': "export function fee(): string {\n  return '3';\n}\n" };
  const unstaged = { 'tax.ts': 'export function tax(n: string): number {\n  return n.length;\n}\n' };
  const answer = await coldHook({ base: { ...barrel, 'user.ts': user }, staged, unstaged });
  expect(answer).toMatchObject({ verdict: 'broken', fix: ['tax.ts'], compiled: ['user.ts'] });
});

test('a staged comment that no longer hides an error meets the unstaged cure', async () => {
  const call = "import { tax } from './tax';\n// @ts-expect-error\nexport const total = tax(1, 2);\n";
  const staging = {
    base: { 'tax.ts': tax, 'cart.ts': call },
    staged: { 'cart.ts': call.replace('@ts-expect-error', '') },
  };
  expect(await coldHook({ ...staging, unstaged: { 'tax.ts': withRate } })).toMatchObject({ fix: ['tax.ts'] });
});

test('settings that make a warning block are waited for', async () => {
  const base = { ...pair, '.intact.json': { typesBudgetSeconds: 100, rules: { compiler: 'error' } } };
  expect((await coldHook({ base, staged: { 'tax.ts': withRate } })).verdict).toBe('broken');
});

test('the fix for a block that the graph found also cures what only the compiler sees', async () => {
  const staged = { 'cart.ts': `${uses('tax', './tax', '1, 2')}import './fee';\n` };
  const answer = await coldHook({ base: pair, staged, unstaged: { 'fee.ts': fee, 'tax.ts': withRate } });
  expect(answer.fix).toEqual(['fee.ts', 'tax.ts']);
});

const crowd = Object.fromEntries(
  Array.from({ length: 120 }, (_, at) => [`crowd/n${at}.tsx`, `export * from 'pad${at}';\n`]),
);

test.for([
  ['its name', { 'lib/tax.ts': tax, 'cart.ts': uses('tax', './lib/tax.js', '1') }, 'lib/tax.ts'],
  ['dots', { 'lib/index.ts': tax, 'lib/deep/cart.ts': uses('tax', '..', '1') }, 'lib/index.ts'],
  ['a barrel', { 'a.ts': tax, 'b.ts': "export * from './a';\n", 'cart.ts': uses('tax', './b', '1') }, 'a.ts'],
  [
    'an alias',
    { 'tsconfig.json': tsconfig({ paths: { levy: ['./a.ts'] } }), 'a.ts': tax, 'cart.ts': uses('tax', 'levy', '1') },
    'a.ts',
  ],
  ['its package', workspace, 'packages/money/src/index.ts'],
] as const)('a cold hook parses little, and finds a user that names a file by %s', async ([, base, provider]) => {
  box.sh('rm -rf .git/intact');
  const answer = await coldHook({ base: { ...crowd, ...base }, staged: { [provider]: fee } });
  expect(answer.findings).toMatchObject([{ rule: 'missing-export', severity: 'error' }]);
  expect(answer.parsed).toBeGreaterThan(1);
  expect(answer.parsed).toBeLessThan(20);
});

const goCrowd = {
  'go.mod': goMod(),
  ...Object.fromEntries(Array.from({ length: 120 }, (_, at) => [`p${at}/p.go`, go(`const N = ${at}`, 'p')])),
  'web/web.go': go('import _ "embed"\n\n//go:embed page.txt\nvar Page string', 'web'),
  'web/page.txt': 'a\n',
};

test('a cold hook leaves Go unparsed for a commit without any', async () => {
  box.sh('rm -rf .git/intact');
  const answer = await coldHook({ base: { ...goCrowd, ...pair }, staged: { 'tax.ts': fee, 'notes.txt': 'a\n' } });
  expect(answer.findings).toMatchObject([{ rule: 'missing-export', file: 'cart.ts' }]);
  expect(answer.parsed).toBeLessThan(20);
});

test('a cold hook leaves other languages unparsed for a commit of Go', async () => {
  box.sh('rm -rf .git/intact');
  const staged = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`p${at}/p.go`, go('const M = 1', 'p')]));
  const answer = await coldHook({ base: { ...goCrowd, ...crowd }, staged });
  expect(answer.verdict).toBe('atomic');
  expect(answer.parsed).toBeLessThan(200);
});

test.for([
  ['a file that Go embeds', { 'web/page.txt': null }, 'web/web.go'],
  ['a name of Go', { 'p1/more.go': go('const M = Gone', 'p') }, 'p1/more.go'],
] as const)('a cold hook notices the lack of %s', async ([, staged, file]) => {
  const { findings } = await coldHook({ base: { ...goCrowd, ...crowd }, staged });
  expect(findings).toMatchObject([{ severity: 'error', file }]);
});

test('a cold hook finds the page that loads a removed file', async () => {
  const base = { ...crowd, 'index.html': '<script type="module" src="/tax.ts"></script>\n', 'tax.ts': tax };
  expect((await coldHook({ base, staged: { 'tax.ts': null } })).findings).toMatchObject([{ file: 'index.html' }]);
});

test('a cold hook sees an export that another file adds', async () => {
  const base = {
    ...crowd,
    'tax.ts': tax,
    'more.ts': "export {};\ndeclare module './tax' {\n  export const rate: number;\n}\n",
  };
  const answer = await coldHook({ base, staged: { 'cart.ts': "export { rate } from './tax';\n" } });
  expect(answer).toMatchObject({ verdict: 'atomic', findings: [] });
});

test('a cold hook with nothing unstaged names the declaration, and later questions get whole facts', async () => {
  const own = repo({ base: { ...crowd, ...pair }, staged: { 'tax.ts': fee } });
  const engine = new Engine(await locateRepository(own.root));
  onTestFinished(() => engine.close());
  const { report } = await engine.call('hook-verdict', {});
  expect(report.findings).toMatchObject([{ file: 'cart.ts', message: expect.stringMatching(/^total uses tax/) }]);
  // `why` asks for declarations outside a check.
  expect(await engine.call('why', { path: 'tax.ts', symbol: 'fee' })).toMatchObject({ target: { symbol: 'fee' } });
});

test('a harmless commit prints nothing, though packages are not installed', async () => {
  arrange({ base: { 'package.json': withPad }, staged: { 'cart.ts': uses('pad', 'pad') } });
  expect((await box.check()).unchecked).not.toEqual([]);
  expect(await box.ask('hook')).toEqual({ block: false, text: '' });
});

test('when time runs out on what could block, the hook names the file in doubt', async () => {
  const base = { ...pair, '.intact.json': { typesBudgetSeconds: 0 } };
  arrange({ base, staged: { 'tax.ts': withRate }, unstaged: { 'cart.ts': uses('tax', './tax', '1, 2') } });
  const { block, text } = await box.ask('hook', { fresh: true });
  expect(block).toBe(false);
  expect(text).toMatch(/not checked in (cart|tax)\.ts: .*ran out\n.*may not build/);
});

test('work ahead gives way to a busy machine and to a caller, and its warnings reach the hook', async () => {
  const own = repo({
    base: { ...pair, '.intact.json': { typesBudgetSeconds: 100 } },
    unstaged: { 'tax.ts': withRate, 'notes.txt': 'a\n' },
  });
  const engine = new Engine(await locateRepository(own.root));
  onTestFinished(() => engine.close());
  // The other tests keep this machine busy, and work ahead would wait for them.
  const load = vi.spyOn(MachineLoad.prototype, 'isBusy').mockResolvedValueOnce(true).mockResolvedValue(false);
  onTestFinished(() => load.mockRestore());
  expect(await engine.call('work-ahead', {}, undefined, 'ahead')).toBe('busy');
  const superseded = engine.call('work-ahead', {}, undefined, 'ahead');
  await Promise.all([expect(superseded).rejects.toMatchObject({ code: 'superseded' }), engine.call('check', {})]);
  expect(await engine.call('work-ahead', {}, undefined, 'ahead')).toBe('done');

  own.git('add', '-A');
  const stages: string[] = [];
  const stop = listenToTrace((line) => stages.push(line));
  const { report } = await engine.call('hook-verdict', {}).finally(stop);
  expect(report.findings).toMatchObject([{ severity: 'warning', file: 'cart.ts' }]);
  expect(stages.filter((line) => line.startsWith('compile'))).toEqual([]);
});

test('INTACT_DEBUG shows the stages of the client and of the daemon, and a failed request is logged', async () => {
  arrange({ staged: { 'cart.ts': cart }, unstaged: { 'tax.ts': tax } });
  box.sh('intact daemon stop');
  const { stderr } = box.run('intact', ['check', '--no-types'], { env: { INTACT_DEBUG: '1' } });
  expect(stderr).toMatch(/^intact: debug: daemon: graph: [\d.]+ ms \(1 file: cart\.ts\)$/m);
  expect(stderr).toMatch(/^intact: debug: check: [\d.]+ ms$/m);
  await talk(box.socket(), '{"method":"why","params":{"path":"nowhere.ts"}}\n');
  await expect.poll(() => box.read('.git/intact/daemon.log')).toMatch(/nowhere\.ts.*a request failed: why/);
});

test.for([
  ['stops at a component, whose type its body cannot change', '<b>{tax(1)}</b>', []],
  ['goes on through a function that hands the type on', 'tax(1)', ['page.tsx']],
])('a change %s', async ([, result, compiled]) => {
  const base = {
    'tax.ts': tax,
    'price.tsx': `import { tax } from './tax';\nexport function Price() {\n  return ${String(result)};\n}\n`,
    'page.tsx': "import { Price } from './price';\nexport const page = () => [Price];\n",
  };
  const staged = { 'tax.ts': tax.replace('n: number', 'n: number, rate = 1') };
  const unstaged = { 'page.tsx': `${base['page.tsx']}export const more = 1;\n` };
  expect((await coldHook({ base, staged, unstaged })).compiled).toEqual(compiled);
});

test('a component that may now return null breaks a user that the working tree has adapted', async () => {
  const price = (more) => `export function Price(n: number) {\n${more}  return <b>{n}</b>;\n}\n`;
  const page = (mark) => `import { Price } from './price';\nexport const tag: string = Price(1)${mark}.tag;\n`;
  const jsx =
    'declare namespace JSX {\n  interface Element { tag: string }\n  interface IntrinsicElements { b: {} }\n}\n';
  const base = {
    'tsconfig.json': tsconfig({ jsx: 'preserve' }),
    'jsx.d.ts': jsx,
    'price.tsx': price(''),
    'page.ts': page(''),
  };
  const staging = {
    base,
    staged: { 'price.tsx': price('  if (n < 0) return null;\n') },
    unstaged: { 'page.ts': page('!') },
  };
  expect((await coldHook(staging)).fix).toEqual(['page.ts']);
});
