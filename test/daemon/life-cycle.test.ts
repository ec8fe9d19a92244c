import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { copyBuild } from '../support/copy-build.ts';
import { pair } from '../support/fixtures.ts';
import { bin, repo, talk } from '../support/sandbox.ts';
import {
  background,
  broken,
  checkOf,
  childrenOf,
  daemonOf,
  daemonsOf,
  freeze,
  isAlive,
  needsTax,
  wrapGit,
} from './support.ts';

const socketFolderOf = (box) => join(box.top, `intact-${process.getuid!()}`);

test('eight cold clients over a stale socket get one answer, and one daemon remains', async () => {
  const box = repo(broken);
  box.socket();
  const { pid } = daemonOf(box);
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => isAlive(pid)).toBe(false);
  expect(statSync(box.socket()).isSocket()).toBe(true);

  const clients = Array.from({ length: 8 }, () => background(box, 'intact', ['check', '--json', '--no-types']));
  expect(await Promise.all(clients.map(({ status }) => status))).toEqual(Array(8).fill(1));
  for (const { stdout } of clients) expect(JSON.parse(stdout)).toMatchObject(needsTax);
  await expect.poll(() => daemonsOf(box).length).toBe(1);
  expect(daemonOf(box).pid).toBe(daemonsOf(box)[0].pid);
});

test.for(['status', 'cat-file'])('kill -9 while git %s runs for a client still ends in the verdict', (command) => {
  const box = repo(broken);
  wrapGit(box, `if [ $1 = ${command} ] && mkdir '${box.top}/killed' 2>/dev/null; then kill -9 $PPID; fi`);
  expect(checkOf(box, '--no-types')).toMatchObject(needsTax);
  expect(existsSync(join(box.top, 'killed'))).toBe(true);
});

test('a frozen daemon is replaced by a check or a commit, gets no signal, and leaves when it wakes', async () => {
  const box = repo({ ...broken, after: 'intact init' });
  const first = daemonOf(box).pid;
  freeze(first);
  expect(box.intact('status')).toMatchObject({ status: 0, stdout: '… pending\n' });
  expect(checkOf(box)).toMatchObject(needsTax);
  const second = daemonOf(box).pid;
  expect([first, null]).not.toContain(second);

  freeze(second);
  expect(box.run('git', ['commit', '-m', 'feat: add cart'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('git add tax.ts'),
  });
  const third = daemonOf(box).pid;
  expect([first, second].map(isAlive)).toEqual([true, true]);
  for (const pid of [first, second]) process.kill(pid, 'SIGCONT');
  await expect.poll(() => daemonsOf(box).map(({ pid }) => pid)).toEqual([third]);
  expect(daemonOf(box).pid).toBe(third);
});

test("a daemon that a hook starts keeps neither the hook's index nor its pipe", async () => {
  const box = repo({ base: pair, after: 'intact init; intact daemon stop' });
  box.write({ 'cart.ts': "import './fee';\n", 'fee.ts': 'export {};\n' });
  const commit = box.run('sh', ['-c', 'git commit -a -m "feat: use fee" 2>&1 | cat']);
  expect(commit).toMatchObject({ status: 0, stdout: expect.stringContaining('git add fee.ts') });
  expect(daemonOf(box).running).toBe(true);
  expect((await box.check()).verdict).toBe('empty');
});

test('a daemon that a hook starts listens when the commit ends, and goes on to watch', async () => {
  const box = repo({ base: pair, staged: { 'notes.txt': 'a' }, after: 'intact init; intact daemon stop' });
  const { socket } = daemonOf(box);
  expect(existsSync(socket)).toBe(false);
  box.git('commit', '-m', 'docs: add notes');
  const ping = async () => (await talk(socket, '{"method":"ping"}\n'))[0].result;
  expect(await ping()).toMatchObject({ root: box.root });
  await expect.poll(ping).toMatchObject({ watching: true });
});

test('it ends with its children when the repository is gone', async () => {
  const box = repo(broken);
  await box.check();
  const { pid } = daemonOf(box);
  const family = [pid, ...childrenOf(pid).map((child) => child.pid)];
  expect(family.length).toBeGreaterThan(1);
  rmSync(box.root, { recursive: true, maxRetries: 5 });
  await expect.poll(() => family.filter(isAlive)).toEqual([]);
  expect(existsSync(box.socket())).toBe(false);
});

test('it ends when idle, but not during a long request or a watch', async () => {
  const box = repo({ staged: { 'notes.txt': 'a' } });
  box.env.INTACT_IDLE_SECONDS = '1';
  wrapGit(box, `if [ -e '${box.top}/slow' ]; then sleep 3; fi`);
  const watch = background(box, 'intact', ['status', '--watch']);
  await expect.poll(() => watch.stdout).toContain('atomic');
  const { pid, socket } = daemonOf(box);
  await sleep(2500);
  expect(isAlive(pid)).toBe(true);

  writeFileSync(join(box.top, 'slow'), '');
  const answer = talk(socket, '{"method":"check","params":{"fresh":true}}\n');
  watch.child.kill();
  expect(await answer).toMatchObject([{ result: { verdict: 'atomic' } }]);
  await expect.poll(() => isAlive(pid)).toBe(false);
});

test('two builds, and two repositories with long paths, each have their own daemon', async () => {
  const box = repo({ base: pair });
  const other = join(box.top, 'other-build');
  copyBuild(join(other, 'dist'));
  symlinkSync(join(bin, '../../../node_modules'), join(other, 'node_modules'));
  writeFileSync(join(other, 'package.json'), '{"type":"module"}');
  writeFileSync(join(other, 'dist/build-id'), '9.9.9+other\n');
  const start = (main, ...args) =>
    JSON.parse(box.run(process.execPath, [main, 'daemon', 'start', '--json', ...args]).stdout);
  const [ours, theirs] = [start(bin), start(join(other, 'dist/client/main.js'))];
  expect(theirs.socket).not.toBe(ours.socket);
  expect(start(bin)).toEqual(ours);

  for (const root of ['a', 'b'].map((name) => join(box.top, 'long'.repeat(50), name))) {
    box.git('init', '-q', root);
    const [{ result }] = await talk(start(bin, '--dir', root).socket, '{"method":"ping"}\n');
    expect(result.root).toBe(root);
  }
  expect(statSync(dirname(ours.socket)).mode & 0o777).toBe(0o700);
  expect(box.sh('find .git -type s')).toBe('');
});

test('a socket folder that others can reach is refused, and the work is done in the process', () => {
  const box = repo(broken);
  const folder = socketFolderOf(box);
  const refusal = (cause) => ({ status: 2, stderr: expect.stringContaining(cause) });
  mkdirSync(folder);
  chmodSync(folder, 0o777);
  expect(box.intact('daemon', 'start')).toMatchObject(refusal('is open to other users'));
  expect(checkOf(box, '--no-types')).toMatchObject(needsTax);
  expect(box.intact('status')).toMatchObject({ status: 0, stdout: '? error\n' });
  expect(readdirSync(folder)).toEqual([]);

  chmodSync(folder, 0o700);
  // Only root can give a folder away. A link, which anybody could point elsewhere, counts the same.
  if (process.getuid!() === 0) chownSync(folder, 12345, 12345);
  else box.sh(`mv '${folder}' '${folder}.real'; ln -s '${folder}.real' '${folder}'`);
  expect(box.intact('daemon', 'start')).toMatchObject(refusal('belongs to someone else'));
  const long = { INTACT_SOCKET_DIR: join(box.top, 'x'.repeat(100)) };
  expect(box.run('intact', ['daemon', 'start'], { env: long })).toMatchObject(refusal('too long'));
});
