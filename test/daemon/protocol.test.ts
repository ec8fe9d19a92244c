import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MAX_REQUEST_BYTES } from '../../dist/common/protocol/messages.js';
import { cart, tax } from '../support/fixtures.ts';
import { talk } from '../support/sandbox.ts';
import { broken, childrenOf, freeze, needsTax, sharedSandbox } from './support.ts';

const box = sharedSandbox();
const error = (text) => ({ error: expect.objectContaining({ message: expect.stringContaining(text) }) });
const pong = { result: expect.objectContaining({ root: box.root }) };

test('each bad request gets an error, and the connection goes on in order', async () => {
  box.arrange(broken);
  const lines = [
    'nonsense',
    '[]',
    '{"method":"../engine"}',
    '{"method":"check","params":{"index":"relative"}}',
    '{"method":"check","params":{"parents":["--output=x"]}}',
    `{"method":"check","params":"${'x'.repeat(MAX_REQUEST_BYTES)}"}`,
    '{"method":"check"}',
    '{"method":"ping"}',
  ];
  expect(await talk(box.socket(), `${lines.join('\n')}\n`)).toEqual([
    error('one line of JSON'),
    error('needs a "method"'),
    error('unknown method'),
    error('absolute path'),
    error('commit ids'),
    error('at most'),
    { result: expect.objectContaining(needsTax) },
    pong,
  ]);
});

test('a character may be split across two reads', async () => {
  const request = Buffer.from('{"method":"é"}\n');
  const socket = connect(box.socket());
  socket.write(request.subarray(0, 12));
  await sleep(100);
  socket.end(request.subarray(12));
  expect(JSON.parse(String(await once(socket, 'data')))).toEqual(error('"é"'));
});

test('clients that hang up, say nothing or never read harm no other', async () => {
  box.arrange(broken);
  const [silent, greedy, hasty] = [1, 2, 3].map(() => connect(box.socket()).on('error', () => {}));
  silent.write('{"method":');
  greedy.pause().write('{"method":"ping"}\n'.repeat(200_000));
  hasty.write('{"method":"check","params":{"fresh":true}}\n', () => hasty.destroy());
  expect(await box.check()).toMatchObject(needsTax);
  // The daemon has stopped reading from it.
  expect(greedy.writableLength).toBeGreaterThan(0);
  for (const socket of [silent, greedy]) socket.destroy();
  expect(await talk(box.socket(), '{"method":"ping"}\n'.repeat(3000))).toHaveLength(3000);
});

test('a damaged index is an error until it is whole again', async () => {
  box.arrange({ ...broken, after: 'cp .git/index ../index; head -c 20 ../index > .git/index' });
  await expect(box.ask('check')).rejects.toThrow(/index/);
  expect(await box.ask('status', { wait: true })).toMatchObject({
    state: 'error',
    message: expect.stringContaining('index'),
  });
  box.sh('cp ../index .git/index');
  expect(await box.ask('check')).toMatchObject(needsTax);
});

test('each index gets its own answer', async () => {
  box.arrange({ ...broken, after: 'cp .git/index ../other; GIT_INDEX_FILE=$PWD/../other git add tax.ts' });
  expect((await box.ask('check', { index: join(box.top, 'other') })).verdict).toBe('atomic');
  expect(await box.ask('check')).toMatchObject(needsTax);
});

test('control characters in names never reach the terminal raw', () => {
  const name = 'a\u001b[2J\u009b\u202e\n.ts';
  box.arrange({ staged: { [name]: cart }, unstaged: { 'tax.ts': tax } });
  for (const args of [['check'], ['check', '--json'], ['hook']]) {
    const { stdout, stderr } = box.intact(...args);
    expect(stdout + stderr).toContain('a\\u001b[2J\\u009b\\u202e');
  }
});

test('a git that was stopped is replaced, and the status is answered meanwhile', async () => {
  box.arrange(broken);
  await box.check();
  freeze(childrenOf((await box.ask('ping')).pid).find(({ args }) => args.includes('cat-file'))!.pid);
  // Content that is not in the working tree can only come from git.
  box.sh("echo 'export const unseen = 1;' >> cart.ts; git add cart.ts; echo >> cart.ts");
  const answer = box.check({ types: false });
  expect((await box.ask('status')).state).toBe('pending');
  expect((await answer).verdict).toBe('broken');
});
