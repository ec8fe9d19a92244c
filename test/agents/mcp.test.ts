import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test } from 'vitest';
import { bin, repo, type Sandbox } from '../support/sandbox.ts';

const work = {
  staged: { 'src/cart.ts': "import { tax } from './tax.js';\nexport const total = tax + 1;\n" },
  unstaged: { 'src/tax.ts': 'export const tax = 1;\n' },
};

async function connect(box: Sandbox, ...args: string[]) {
  const client = new Client({ name: 'test', version: '1' });
  // Anything but protocol on stdout is reported here.
  const faults: Error[] = [];
  // oxlint-disable-next-line unicorn/prefer-add-event-listener
  client.onerror = (error) => faults.push(error);
  const env = box.env as Record<string, string>;
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [bin, 'mcp', ...args], cwd: box.root, env }),
  );
  onTestFinished(async () => {
    await client.close();
    expect(faults).toEqual([]);
  });
  // From this listing on, the client holds each result to its tool's schema.
  const { tools } = await client.listTools();
  const call = (name: string, input: object = {}): Promise<any> => client.callTool({ name, arguments: { ...input } });
  return { tools, call, report: async (name: string, input?: object) => (await call(name, input)).structuredContent };
}

test('the tools read, with typed results, and none commits', async () => {
  const box = repo(work);
  const { tools, call, report } = await connect(box);
  expect(
    tools.map(({ name, annotations, outputSchema }) => [name, annotations?.readOnlyHint, outputSchema?.type]),
  ).toEqual(['check', 'why', 'next', 'plan', 'hunks', 'verify_plan', 'audit'].map((name) => [name, true, 'object']));
  const dialects = tools.flatMap(({ inputSchema, outputSchema }) => [inputSchema.$schema, outputSchema?.$schema]);
  expect([...new Set(dialects)]).toEqual(['https://json-schema.org/draft/2020-12/schema']);
  const before = box.git('status', '--porcelain', '--branch');

  const [check, why, next, plan] = await Promise.all([
    report('check'),
    report('why', { path: join(box.root, 'src/cart.ts'), symbol: 'total' }),
    report('next'),
    report('plan'),
  ]);
  expect(check).toEqual(await box.check());
  expect(check.fix).toEqual(['src/tax.ts']);
  expect(why.needs).toMatchObject([{ file: 'src/tax.ts', symbol: 'tax', state: 'untracked' }]);
  expect(next.files).toEqual(['src/tax.ts']);
  expect(plan.commits.flatMap(({ files }) => files).toSorted()).toEqual(['src/cart.ts', 'src/tax.ts']);
  expect((await call('commit')).isError).toBe(true);
  expect(box.git('status', '--porcelain', '--branch')).toBe(before);

  box.git('commit', '-qm', 'half');
  const healedBy = box.commit({});
  expect((await report('audit', { range: 'HEAD~2..HEAD' })).commits).toMatchObject([
    { verdict: 'atomic' },
    { verdict: 'broken', healedBy },
  ]);

  for (const [name, input, cause] of [
    ['why', { path: 'src/nope.ts' }, 'not a file that git sees'],
    ['check', { strict: 'yes' }, 'strict'],
    ['audit', { range: '--html=page.html' }, 'page.html'],
  ] as const) {
    expect(await call(name, input)).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining(cause) }],
    });
  }
  expect(box.git('status', '--porcelain')).toBe('');
});

test('--allow-commit adds a tool that verifies a plan, and runs hooks off the protocol', async () => {
  const box = repo({
    ...work,
    after: "printf '#!/bin/sh\\necho from the hook\\n' > .git/hooks/pre-commit; chmod +x .git/hooks/pre-commit",
  });
  const { report } = await connect(box, '--allow-commit');
  const only = (file: string) => ({ plan: { commits: [{ type: 'feat', subject: 'add it', files: [file] }] } });

  expect(await report('commit', only('src/cart.ts'))).toMatchObject({
    status: 'failed',
    commits: [],
    blocked: { files: ['src/cart.ts'] },
  });
  expect(await report('commit', only('src/tax.ts'))).toMatchObject({
    status: 'done',
    commits: [{ title: 'feat: add it', files: ['src/tax.ts'] }],
    log: expect.stringContaining('from the hook'),
  });
  expect((await report('commit')).commits).toMatchObject([{ files: ['src/cart.ts'] }]);
  expect(box.git('status', '--porcelain')).toBe('');

  box.sh('git rm -q --cached src/tax.ts; git commit -q --amend --no-edit');
  expect((await report('mend')).commits.at(-1)).toMatchObject({ result: 'mended', moves: [{ from: ['worktree'] }] });
  expect(box.git('status', '--porcelain')).toBe('');
});

test('the server answers what was asked, and ends with its input', () => {
  const box = repo(work);
  const requests = [
    {
      id: 1,
      method: 'initialize',
      params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'test', version: '1' } },
    },
    { id: 2, method: 'tools/call', params: { name: 'check', arguments: {} } },
  ];
  const input = requests.map((request) => `${JSON.stringify({ jsonrpc: '2.0', ...request })}\n`).join('');
  const { status, stdout } = box.run('intact', ['mcp', '--no-daemon'], { input });
  expect(status).toBe(0);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([{ id: 1 }, { id: 2, result: { structuredContent: { verdict: 'broken' } } }]);
});

test('an agent lists the hunks, submits a plan, and commits it with the moves that it is told', async () => {
  const box = repo({
    base: { 'tax.ts': 'export const tax = 1;\n' },
    unstaged: {
      'cart.ts': "import { fee } from './tax.js';\nexport const total = fee;\n",
      'tax.ts': 'export const tax = 2;\nexport const fee = 3;\n',
    },
  });
  const { report } = await connect(box, '--allow-commit');
  const [cart, tax, fee] = (await report('hunks')).hunks;
  expect([cart.needs, fee.diff]).toEqual([[fee.id], '+export const fee = 3;']);
  const commits = [
    { type: 'feat', subject: 'total the cart', hunks: [cart.id] },
    { type: 'fix', subject: 'raise the tax', hunks: [tax.id, fee.id] },
  ];
  const { builds, moves, plan } = await report('verify_plan', { plan: { commits } });
  expect([builds, moves]).toEqual([false, [{ hunk: fee.id, file: 'tax.ts', from: 1, to: 0 }]]);
  expect(await report('verify_plan', { plan })).toMatchObject({ builds: true, summary: 'Every commit builds.' });
  expect((await report('commit', { plan })).status).toBe('done');
  expect(box.git('show', 'HEAD~:tax.ts')).toBe('export const tax = 1;\nexport const fee = 3;\n');
});
