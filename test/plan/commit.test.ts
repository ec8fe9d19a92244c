import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fee, pair, tax, uses } from '../support/fixtures.ts';
import { bin, type Sandbox } from '../support/sandbox.ts';
import {
  atCommit,
  configure,
  diskOf,
  head,
  hook,
  indexOf,
  sharedBox,
  status,
  titles,
  treeOfEverything,
  treeOfHead,
} from './support.ts';

const arrange = sharedBox();

/** Three commits: tax.ts, cart.ts, and then docs of which one is half staged and one only announced. */
const threeCommits = () => {
  const box = arrange({
    base: { 'docs/a.md': 'one\n' },
    staged: { 'docs/a.md': 'one\ntwo\n' },
    unstaged: {
      'tax/tax.ts': tax,
      'cart/cart.ts': uses('tax', '../tax/tax', '1'),
      'docs/a.md': 'one\ntwo\nthree\n',
      'docs/b.md': 'b\n',
    },
    after: 'git add -N docs/b.md',
  });
  // Code of one type would share a commit with what it uses.
  configure(box, { extendedTypes: { 'cart/**': 'sample(cart)' } });
  return box;
};
const AFTER_ONE = 'MM docs/a.md\n A docs/b.md\n?? cart/cart.ts\n';
const commit = (box: Sandbox, ...args: string[]) => {
  const { status: code, stdout, stderr } = box.intact('commit', '--yes', '--json', ...args);
  return { code, stderr, ...JSON.parse(stdout || '{}') };
};

describe('a finished run', () => {
  test('passes our own hooks, and ends with a summary', () => {
    const box = threeCommits();
    box.intact('init');
    hook(box, 'commit-msg', 'intact lint-message "$1" && echo "\nSeen-by: hook" >> "$1"');
    const [disk, tree] = [diskOf(box), treeOfEverything(box)];
    const { status: code, stdout } = box.intact('commit', '--yes');
    expect(stdout.slice(stdout.indexOf('Made')).replace(/[0-9a-f]{8}/g, 'ID')).toMatchInlineSnapshot(`
      "Made 3 commits:
        ID feat(tax): add tax
        ID sample(cart): add total
        ID docs(guide): add b.md
      What was staged of docs/a.md is kept in refs/intact/staged.
      "
    `);
    expect([code, status(box), diskOf(box), treeOfHead(box)]).toEqual([0, '', disk, tree]);
    expect(box.git('log', '-1', '--format=%b', 'HEAD~2')).toBe('- Add tax/tax.ts, with tax\n\nSeen-by: hook\n\n');
    expect(box.git('show', 'refs/intact/staged:docs/a.md')).toBe('one\ntwo\n');
    expect(box.intact('commit', '--abort')).toMatchObject({ status: 2, stderr: expect.stringContaining('unfinished') });
  });

  test('is not warned by our own hook of edits that its later commits bring', () => {
    const box = arrange({
      base: { 'tax/tax.ts': tax, 'shop/shop.ts': uses('tax', '../tax/tax', '1') },
      unstaged: {
        'tax/tax.ts': tax.replace('0.2', '0.3'),
        'cart/cart.ts': "import { total } from '../shop/shop';\nexport const sum = total;\n",
      },
      after: 'intact init',
    });
    expect(box.run('sh', ['-c', 'git add cart; intact']).stdout).toContain('unstaged edits');
    expect(commit(box)).toMatchObject({ code: 0, stderr: '', commits: [{ files: ['cart/cart.ts'] }, {}] });
  });

  test('commits modes, links, swaps, submodules and odd names as git add would', () => {
    const box = arrange({
      base: {
        'was-file': 'a',
        'was-folder/x': 'b',
        'now-link/y': 'c',
        'run.sh': 'ls',
        secret: 's',
        'p/i.md': 'i',
        'crlf.txt': 'a\n',
      },
      after: `rm -r was-file was-folder now-link; mkdir was-file; echo 1 > was-file/z; echo 2 > was-folder; ln -s p now-link
        chmod +x run.sh; ln -s nowhere dangling; : > empty; git add -N empty; printf '\\0\\1' > image.bin
        echo x > 'p/[id].md'; echo y > ':(top)é "q"\n.md'; echo z > __proto__
        echo secret >> .gitignore; git rm -q --cached secret; mkdir dist; echo d > dist/kept; git add -f dist/kept
        echo '*.txt text' > .gitattributes; printf 'a\\r\\n' > crlf.txt
        git init -q ../lib; git -C ../lib commit -q --allow-empty -m lib; git -c protocol.file.allow=always submodule -q add "$PWD/../lib" lib
        git -C lib commit -q --allow-empty -m later`,
    });
    const [disk, tree] = [diskOf(box), treeOfEverything(box)];
    expect(commit(box)).toMatchObject({ code: 0, status: 'done', remaining: [] });
    expect([status(box), diskOf(box), treeOfHead(box)]).toEqual(['', disk, tree]);
  });

  test('leaves alone what is only staged, and a nested repository', () => {
    const box = arrange({
      base: { 'back.md': 'old\n' },
      staged: { 'back.md': 'new\n', 'gone.md': 'only here\n' },
      unstaged: { 'back.md': 'old\n', 'gone.md': null, 'fee.ts': fee },
      after: 'git init -q nested',
    });
    expect(commit(box).leftOut.map(({ file }) => file)).toEqual(['nested', 'back.md', 'gone.md']);
    expect(status(box)).toBe('MM back.md\nAD gone.md\n?? nested/\n');
  });

  test.runIf(process.platform === 'linux')('leaves out names that are not UTF-8', () => {
    const box = arrange({
      after: `old=$(printf 'caf\\351.md'); echo a > $old; git add .; git commit -qm old; echo b >> $old
        echo c > $(printf 'n\\351w.md'); git add n*; echo d > ok.md`,
    });
    const before = status(box);
    try {
      expect(commit(box).leftOut.map(({ file }) => file)).toEqual(['caf\ufffd.md', 'n\ufffdw.md']);
      expect(status(box)).toBe(before.replace('?? ok.md\n', ''));
    } finally {
      box.sh('rm *.md');
    }
  });

  test('keeps every staged version that it replaces, even one staged meanwhile', () => {
    const box = arrange({ staged: { 'tax.ts': '// draft\n' }, unstaged: { 'tax.ts': tax, 'a.md': 'final\n' } });
    const entry = '100644,$(echo draft | git hash-object -w --stdin),a.md';
    atCommit(box, 3, `GIT_INDEX_FILE=.git/index git update-index --add --cacheinfo ${entry}`);
    expect(commit(box).backedUp).toEqual(['tax.ts', 'a.md']);
    expect(box.git('show', 'refs/intact/staged:tax.ts', 'refs/intact/staged:a.md')).toBe('// draft\ndraft\n');
  });

  test('keeps what a hook rewrote, and says so', () => {
    const box = threeCommits();
    atCommit(box, 2, 'echo "// formatted" >> tax/tax.ts; git add tax/tax.ts docs/b.md');
    expect(commit(box)).toMatchObject({ code: 0, changedByHooks: ['docs/b.md', 'tax/tax.ts'] });
    expect([status(box), box.git('show', 'HEAD:tax/tax.ts')]).toEqual(['', `${tax}// formatted\n`]);
  });

  test('signs as git is told to', () => {
    const box = arrange({ unstaged: { 'a.md': 'a' } });
    const signer = join(box.top, 'signer');
    writeFileSync(signer, '#!/bin/sh\ncat >/dev/null; echo "\n[GNUPG:] SIG_CREATED " >&2; echo stand-in\n', {
      mode: 0o755,
    });
    const env = { GIT_CONFIG_PARAMETERS: `'commit.gpgSign=true' 'gpg.program=${signer}'` };
    box.run('intact', ['commit', '--yes'], { env });
    expect(box.git('cat-file', 'commit', 'HEAD')).toContain('gpgsig stand-in');
  });
});

describe('a run that stops', () => {
  const expectAbortToRestore = (box: Sandbox, before: unknown[]) => {
    expect(box.intact('commit', '--abort')).toMatchObject({ status: 0, stderr: '' });
    expect([head(box), indexOf(box), diskOf(box)]).toEqual(before);
  };
  /** In a process group of its own, as a shell would start it. */
  const runInGroup = async (box: Sandbox) => {
    const child = spawn(process.execPath, [bin, 'commit', '--yes'], {
      cwd: box.root,
      env: box.env,
      detached: true,
      stdio: 'ignore',
    });
    writeFileSync(join(box.top, 'pid'), String(child.pid));
    const [code, signal] = await once(child, 'exit');
    return code ?? signal;
  };

  test.each([
    ['a rejecting hook', 'git add -A; exit 1', 1],
    ['Ctrl-C', 'kill -INT -$(cat ../pid); sleep 5', 130],
    ['SIGTERM', 'kill -TERM $(cat ../pid); while kill -0 $PPID; do sleep 0.1; done', 130],
    ['kill -9', 'kill -KILL -$(cat ../pid)', 'SIGKILL'],
  ])('at %s keeps the staging, and --abort goes back', async (_, action, ending) => {
    const box = threeCommits();
    const before = [head(box), indexOf(box), diskOf(box)];
    atCommit(box, 3, action);
    expect(await runInGroup(box)).toBe(ending);
    expect([titles(box), status(box), box.git('show', ':docs/a.md')]).toEqual([
      ['feat(tax): add tax'],
      AFTER_ONE,
      'one\ntwo\n',
    ]);
    expectAbortToRestore(box, before);
  });

  test.for(['was', 'was not'])(
    'by kill -9, while a git that %s noted goes on to commit, is undone too',
    async (how) => {
      const box = threeCommits();
      const before = [head(box), indexOf(box), diskOf(box)];
      atCommit(box, 3, 'kill -KILL $(cat ../pid); sleep 2');
      expect(await runInGroup(box)).toBe('SIGKILL');
      const record = join(box.root, '.git/intact-commit/state.json');
      if (how === 'was not')
        writeFileSync(record, JSON.stringify({ ...JSON.parse(readFileSync(record, 'utf8')), git: undefined }));
      expectAbortToRestore(box, before);
      expect(box.git('log', '-1', '--format=%s', 'HEAD@{1}')).toBe('sample(cart): add total\n');
    },
  );

  test('by kill -9 just after a commit can be run again', async () => {
    const box = threeCommits();
    hook(box, 'post-commit', 'rm "$0"; kill -KILL -$(cat ../pid)');
    expect(await runInGroup(box)).toBe('SIGKILL');
    expect(commit(box).commits).toHaveLength(2);
    expect([titles(box).length, status(box)]).toEqual([3, '']);
  });

  test('in a repository without commits goes back to none', () => {
    const box = arrange({ base: null, unstaged: { 'tax.ts': tax, 'README.md': 'x' } });
    hook(box, 'commit-msg', '! grep -q ^docs "$1"');
    const before = indexOf(box);
    expect(commit(box)).toMatchObject({ status: 'rejected', remaining: ['README.md'] });
    box.intact('commit', '--abort');
    expect([box.git('for-each-ref'), indexOf(box)]).toEqual(['', before]);
  });

  test('because a later file was edited meanwhile does not commit it', () => {
    const box = threeCommits();
    atCommit(box, 2, 'echo "// later" >> cart/cart.ts');
    expect(commit(box)).toMatchObject({ code: 2, status: 'failed', stderr: expect.stringContaining('cart/cart.ts') });
    expect(status(box)).toBe(AFTER_ONE);
  });

  test('because somebody else committed meanwhile neither counts nor undoes that', () => {
    const box = arrange({ unstaged: { 'a.md': 'a' } });
    hook(box, 'pre-commit', 'GIT_INDEX_FILE=.git/index git commit -qn --allow-empty -m mine');
    expect(commit(box)).toMatchObject({ code: 2, commits: [], remaining: ['a.md'] });
    expect([box.intact('commit', '--abort').status, titles(box)]).toEqual([2, ['mine']]);
  });

  test('with a split index whose old parts git deletes at once goes back', () => {
    const box = threeCommits();
    onTestFinished(() => void box.sh('git config --unset core.splitIndex; git config --remove-section splitIndex'));
    box.sh('git config core.splitIndex true; git config splitIndex.sharedIndexExpire now');
    box.git('update-index', '--split-index');
    const before = [head(box), indexOf(box), diskOf(box)];
    atCommit(box, 3, 'exit 1');
    expect(commit(box).status).toBe('rejected');
    box.git('update-index', '--split-index');
    expectAbortToRestore(box, before);
  });

  test('is not undone over later commits, and later staging is kept', () => {
    const box = threeCommits();
    atCommit(box, 3, 'exit 1');
    commit(box);
    box.git('commit', '-qnm', 'mine');
    expect(box.intact('commit', '--abort')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('HEAD has moved'),
    });
    box.sh('git reset -q --soft HEAD~; echo draft > note; git add note; rm note; intact commit --abort');
    expect(box.git('show', 'refs/intact/staged:note')).toBe('draft\n');
  });
});

describe('it refuses', () => {
  test.each([
    ['without a terminal', '', [], 'no terminal'],
    ['during a merge', 'git rev-parse HEAD > .git/MERGE_HEAD', ['--yes'], 'merge is in progress'],
    ['during a rebase', 'mkdir .git/rebase-merge', ['--yes'], 'rebase is in progress'],
  ])('%s', (_, after, args, cause) => {
    const box = arrange({ unstaged: pair, after });
    expect(box.intact('commit', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect(titles(box)).toEqual([]);
  });

  test('beside another run', () => {
    const box = arrange({ unstaged: pair });
    hook(box, 'pre-commit', 'intact commit --abort');
    expect(commit(box).stderr).toContain('another `intact commit` is running');
  });
});

describe('--plan', () => {
  const edited = (box: Sandbox, edit: (plan: any) => unknown) => {
    box.sh('intact plan --json > plan.json');
    const plan = JSON.parse(box.read('plan.json'));
    const bytes = edit(plan);
    box.write({ 'plan.json': Buffer.isBuffer(bytes) ? bytes : plan });
    return commit(box, '--plan', 'plan.json');
  };

  test('runs the edited commits, and never commits the plan itself', () => {
    const box = threeCommits();
    const result = edited(box, ({ commits }) => {
      commits.splice(1);
      commits[0].subject = 'charge $(VAT)';
    });
    expect([result.code, titles(box), status(box)]).toEqual([
      0,
      ['feat(tax): charge $(VAT)'],
      `${AFTER_ONE}?? plan.json\n`,
    ]);
  });

  test.each<[string, (plan: any, box: Sandbox) => unknown, object]>([
    [
      'an order that breaks',
      (plan) => (plan.commits = plan.commits.toReversed()),
      { code: 1, blocked: { files: ['cart/cart.ts'] } },
    ],
    [
      'a changed file',
      (_, box) => box.write({ 'docs/b.md': 'c\n' }),
      { code: 2, stderr: expect.stringContaining('files changed') },
    ],
    [
      'a file twice',
      ({ commits }) => commits.push(commits[0]),
      { code: 2, stderr: expect.stringContaining('more than one') },
    ],
    [
      'a foreign path',
      ({ commits }) => commits[0].files.push('../x'),
      { code: 2, stderr: expect.stringContaining('../x') },
    ],
    [
      'a path in a code page, with a note',
      ({ commits }) => Buffer.from(JSON.stringify({ commits: [{ ...commits[0], files: ['é'] }] }), 'latin1'),
      { code: 2, stderr: expect.stringMatching(/is not UTF-8[^]*no change to commit: é/) },
    ],
    [
      'an empty subject',
      ({ commits }) => (commits[1].subject = ' '),
      { code: 2, stderr: expect.stringContaining('commits.1.subject') },
    ],
  ])('refuses %s', (_, edit, expected) => {
    const box = threeCommits();
    expect(edited(box, (plan) => edit(plan, box))).toMatchObject(expected);
    expect(titles(box)).toEqual([]);
  });
});

// The `script` of util-linux gives the command a terminal.
describe.runIf(process.platform === 'linux' && existsSync('/usr/bin/script'))('on a terminal', () => {
  const answer = (box: Sandbox, input: string, env = {}) =>
    box.run('script', ['-qec', 'intact commit', '/dev/null'], { input, env });

  test('edit opens the editor, and abort keeps the rest staged', () => {
    const box = threeCommits();
    expect(answer(box, 'what\ne\na\n', { GIT_EDITOR: 'sed -i 1s/add/charge/' }).status).toBe(1);
    expect([titles(box), status(box)]).toEqual([['feat(tax): charge tax'], AFTER_ONE]);
  });

  test('an edited message that a hook refuses is there to edit again', () => {
    const box = arrange({ unstaged: { 'tax.ts': tax } });
    hook(box, 'commit-msg', 'head -1 "$1" | grep -q " x x$"');
    expect(answer(box, 'e\ne\n', { GIT_EDITOR: 'sed -i "1s/$/ x/"' }).stdout).toContain('Your message is kept');
    expect(box.git('log', '-1', '--format=%B')).toBe('feat(core): add tax x x\n\n- Add tax.ts, with tax\n\n');
  });

  test('of 40 columns breaks lines between words, and never in a command', () => {
    const box = threeCommits();
    const shown = (args: string) =>
      box.run('script', ['-qec', `stty cols 40; intact ${args}`, '/dev/null'], { env: { TERM: 'dumb' } }).stdout;
    const lines = ['--help', 'commit --help', 'plan'].flatMap((args) => shown(args).split('\r\n'));
    expect(lines.filter((line) => line.length > 40)).toEqual([]);
    box.sh('git add cart');
    expect(shown('check')).toContain('  To fix:  git add tax/tax.ts\r\n    or:  intact fix\r\n');
  });

  test('skip also skips what needs that commit', () => {
    const box = threeCommits();
    expect(answer(box, 's\ny\n').stdout).toContain('sample(cart): add total (it would not build now');
    expect(status(box)).toBe('?? cart/cart.ts\n?? tax/tax.ts\n');
  });
});
