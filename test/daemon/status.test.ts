import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cart, pair, tax } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';
import {
  background,
  broken,
  daemonOf,
  daemonsOf,
  freeze,
  has,
  promptClient,
  sharedSandbox,
  stateBecomes,
} from './support.ts';

const box = sharedSandbox();
const printed = (stdout) => ({ status: 0, stdout, stderr: '' });
/** No Node can start with this. */
const withoutNode = { NODE_OPTIONS: '--no-such-option' };

test.for([
  ['· clean', {}],
  ['✓ atomic', { staged: pair }],
  [
    '⚠ warnings 1',
    { base: { 'tax.ts': tax }, staged: { 'cart.ts': cart }, unstaged: { 'tax.ts': tax.replace('2', '3') } },
  ],
  ['✗ broken 1', broken],
  ['? error', { unstaged: { '.intact.json': '{ oops' } }],
] as const)('both clients print %s', async ([line, staging]) => {
  box.arrange(staging);
  await expect.poll(() => box.intact('status')).toEqual(printed(`${line}\n`));
  await expect.poll(() => box.run(promptClient, [], { env: withoutNode })).toEqual(printed(`${line}\n`));
});

test('--format, --json, --wait and --no-daemon', async () => {
  box.arrange(broken);
  const args = ['--wait', '--format', '{state}:{errors}/{warnings}/{staged} {nope} $x %s'];
  expect(box.run(promptClient, args, { env: withoutNode })).toEqual(printed('broken:1/0/1 {nope} $x %s\n'));
  expect(box.intact('status', ...args)).toEqual(printed('broken:1/0/1 {nope} $x %s\n'));
  expect(box.intact('status', '--no-daemon')).toEqual(printed('✗ broken 1\n'));
  expect(JSON.parse(box.run(promptClient, ['--json', '--wait']).stdout)).toEqual({
    schema: 1,
    state: 'broken',
    symbol: '✗',
    text: 'broken 1',
    staged: 1,
    errors: 1,
    warnings: 0,
    conflicts: 0,
    unchecked: 0,
  });
});

test('the folder may be deep, linked or named on stdin, and outside a repository nothing is printed', async () => {
  box.arrange({ ...broken, after: 'mkdir -p a/b; ln -s repo/a ../shortcut' });
  const link = join(box.top, 'bin/intact-status');
  symlinkSync(promptClient, link);
  await stateBecomes(box, 'broken');
  const outside = { cwd: box.top };
  for (const [command, ...args] of [['intact-status'], ['intact', 'status']]) {
    expect(box.run(command, [...args, '--wait', '--dir', 'shortcut/b'], outside)).toEqual(printed('✗ broken 1\n'));
    for (const folder of ['.', 'nowhere', 'repo/.git'])
      expect(box.run(command, [...args, '--dir', folder], outside)).toEqual(printed(''));
  }
  const fromStdin = (input) => box.run('intact', ['status', '--stdin', '--wait'], { ...outside, input });
  expect(fromStdin(`\ufeff${JSON.stringify({ workspace: { current_dir: box.root } })}`)).toEqual(
    printed('✗ broken 1\n'),
  );
  expect(fromStdin('not JSON')).toEqual(printed(''));
});

test('--watch is told of each change, and outlives the daemon', async () => {
  box.arrange(broken);
  const watch = background(box, 'intact', ['status', '--watch', '--format', '{state}']);
  const verdicts = () => watch.stdout.split('\n').filter((line) => line && line !== 'pending');
  await expect.poll(() => verdicts().at(-1)).toBe('broken');
  box.git('add', 'tax.ts');
  await expect.poll(() => verdicts().at(-1)).toBe('atomic');
  process.kill(daemonOf(box).pid, 'SIGKILL');
  box.git('commit', '-qm', 'cart');
  await expect.poll(() => verdicts().at(-1)).toBe('clean');
});

test('a prompt starts a daemon only where intact is used, and has a frozen one replaced', async () => {
  const own = repo({ staged: { 'notes.txt': 'a' } });
  expect(own.run(promptClient, [])).toEqual(printed(''));
  expect(daemonsOf(own)).toEqual([]);
  mkdirSync(join(own.root, '.git/intact'));
  expect(own.run(promptClient, [])).toEqual(printed('… pending\n'));
  await expect.poll(() => own.run(promptClient, []).stdout, { interval: 200 }).toBe('✓ atomic\n');
  freeze(daemonOf(own).pid);
  expect(own.run(promptClient, [])).toEqual(printed('… pending\n'));
  await expect.poll(() => own.run(promptClient, []).stdout, { interval: 200 }).toBe('✓ atomic\n');
});

function snippetFile(host, name = `${host}.conf`): string {
  const file = join(box.top, 'home', name);
  writeFileSync(file, box.intact('status', '--setup', host).stdout);
  return file;
}

/** A terminal of this test's own, with a reader of its screen. */
function terminal(...command) {
  const tmux = (...args) =>
    box.run('tmux', ['-u', '-S', join(box.top, 'tmux'), ...args], { env: { LC_ALL: 'C.UTF-8' } });
  const session = `s${Date.now()}`;
  tmux('-f', '/dev/null', 'new-session', '-d', '-s', session, '-x', '120', '-y', '10', '-c', box.root, ...command);
  onTestFinished(() => void tmux('kill-session', '-t', session));
  return {
    type: (line) => tmux('send-keys', '-t', session, line, 'Enter'),
    lastLine: () => tmux('capture-pane', '-p', '-t', session).stdout.trimEnd().split('\n').at(-1),
  };
}

test('the bash prompt shows the verdict, and leaves $? alone', async () => {
  box.arrange(broken);
  const session = () => box.run('bash', ['--rcfile', snippetFile('bash'), '-i'], { input: 'false\necho "was $?"\n' });
  await expect.poll(session).toMatchObject({ stdout: 'was 1\n', stderr: expect.stringContaining('✗ broken 1 ') });
});

test.skipIf(!has('zsh') || !has('tmux'))('the zsh prompt fills in a pending verdict by itself', async () => {
  box.arrange(broken);
  snippetFile('zsh', '.zshrc');
  const { type, lastLine } = terminal('zsh', '-d');
  await expect.poll(lastLine).toContain('✗ broken 1');
  type('git add tax.ts');
  await expect.poll(lastLine).toContain('✓ atomic');
  // zsh makes the variable a number, so emptying it would name descriptor 0 at the next prompt.
  type('exec {_intact_fd}</dev/null; _intact_forget');
  type('[[ -t 0 ]] && PS1="stdin $((6 * 7)) "');
  await expect.poll(lastLine).toContain('stdin 42');
});

test.skipIf(!has('tmux'))("tmux's status bar shows the verdict of the pane's folder", async () => {
  box.arrange({ ...broken, after: `mkdir "it's \\$odd"` });
  const inner = ['tmux', '-u', '-S', join(box.top, 'inner-tmux')];
  onTestFinished(() => void box.run(inner[0], [...inner.slice(1), 'kill-server']));
  const start = ['-f', snippetFile('tmux'), 'new-session', '-c', join(box.root, "it's $odd"), 'sh'];
  await expect.poll(terminal('env', '-u', 'TMUX', ...inner, ...start).lastLine).toContain('✗ broken 1');
});

test.skipIf(!has('fish'))('the fish prompt shows the verdict', async () => {
  box.arrange(broken);
  const script = `source ${snippetFile('fish')}; fish_right_prompt`;
  await expect.poll(() => box.run('fish', ['--no-config', '-c', script]).stdout).toBe('✗ broken 1\n');
});

test('the commands in the snippets for starship and Claude Code print the verdict', async () => {
  box.arrange(broken);
  const starship = JSON.parse(/^command = (.*)$/m.exec(box.intact('status', '--setup', 'starship').stdout)![1]);
  await expect.poll(() => box.run('sh', [], { input: starship })).toEqual(printed('✗ broken 1\n'));
  const { command } = JSON.parse(box.intact('status', '--setup', 'claude').stdout).statusLine;
  const input = JSON.stringify({ workspace: { current_dir: box.root } });
  await expect.poll(() => box.run('sh', ['-c', command], { cwd: box.top, input })).toEqual(printed('✗ broken 1\n'));
});
