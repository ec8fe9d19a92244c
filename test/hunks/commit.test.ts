import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { atCommit, configure, head, hook, indexOf, sharedBox, status, titles } from '../plan/support.ts';
import type { Sandbox } from '../support/sandbox.ts';
import { fn, idsOf, KILL_RUN, runPlan, writePlan } from './support.ts';

const arrange = sharedBox();

/** Plain JavaScript, so that no test here waits for a compiler. */
const file = (a: number, b: number, c: number) => fn('a', `${a}`) + fn('b', `${b}`) + fn('c', `${c}`);
const threeEdits = { base: { 'x.js': file(1, 1, 1) }, unstaged: { 'x.js': file(2, 2, 2) } };
const cart = "import { fee } from './x.js';\nexport const total = fee();\n";
const feeAndCart = { base: { 'x.js': fn('a') }, unstaged: { 'x.js': fn('a', '2') + fn('fee'), 'cart.js': cart } };
const versions = (box: Sandbox) => titles(box).map((_, at, all) => box.git('show', `HEAD~${all.length - 1 - at}:x.js`));

async function oneCommitEach(box: Sandbox, ...names: string[]) {
  const ids = await idsOf(box);
  writePlan(
    box,
    names.map((name) => ({ hunks: [ids[name]] })),
  );
}

test('the settings choose hunks, and a request overrules them', async () => {
  const box = arrange(threeEdits);
  const cuts = async (settings: object, params = {}) => {
    configure(box, settings);
    return 'hunks' in (await box.ask('plan', params));
  };
  expect([await cuts({}), await cuts({ hunks: true }), await cuts({ planBy: 'topic' })]).toEqual([false, true, true]);
  expect(await cuts({ planBy: 'topic' }, { hunks: false })).toBe(false);
});

test('a plan of whole files says when hunks could do better', () => {
  const box = arrange({ ...threeEdits, unstaged: { 'x.js': `import './gone.js';\n${file(2, 1, 1)}` } });
  expect(box.intact('plan').stdout).toContain('The edits to x.js could go into several commits:  intact plan --hunks');
});

describe('an edited plan', () => {
  test('gives a named file the hunks that no commit lists', async () => {
    const box = arrange(threeEdits);
    writePlan(box, [{ hunks: [(await idsOf(box)).b] }, { files: ['x.js'] }]);
    expect(runPlan(box)).toMatchObject({ exit: 0, remaining: [], leftOut: [] });
    expect([versions(box), status(box)]).toEqual([[file(1, 2, 1), file(2, 2, 2)], '']);
  });

  test('leaves out a hunk that it drops, and what was staged of the file stays staged', async () => {
    const box = arrange({ ...threeEdits, staged: { 'x.js': file(1, 1, 2) } });
    await oneCommitEach(box, 'a', 'b');
    const leftOut = [{ file: 'x.js', reason: 'has hunks in no commit of the plan: c' }];
    expect(runPlan(box)).toMatchObject({ exit: 0, leftOut, backedUp: [] });
    expect([versions(box), status(box)]).toEqual([[file(2, 1, 1), file(2, 2, 1)], 'M  x.js\n']);
  });

  test('that would not build is answered with the moves that mend it', async () => {
    const box = arrange(feeAndCart);
    const { fee } = await idsOf(box);
    writePlan(box, [{ files: ['cart.js'], hunks: [] }, { files: ['x.js'] }]);
    const { status: exit, stdout } = box.intact('commit', '--yes', '--plan', '../plan.json');
    expect([exit, titles(box)]).toEqual([1, []]);
    expect(stdout).toContain(`Every commit builds if you\n    move fee of x.js (hunk ${fee}) to commit 1\n`);
  });

  test('that parts the halves of a rename is broken, and not malformed', () => {
    const box = arrange({
      base: { 'x.js': fn('fee'), 'cart.js': cart },
      after: 'mv x.js y.js; sed -i.old s/x.js/y.js/ cart.js; rm cart.js.old',
    });
    writePlan(box, [{ files: ['x.js'] }, { files: ['y.js', 'cart.js'] }]);
    expect(runPlan(box)).toMatchObject({ exit: 1, blocked: { files: ['x.js'] } });
  });

  test('is refused with an unknown or a repeated hunk', async () => {
    const box = arrange(threeEdits);
    const { a } = await idsOf(box);
    const verify = (hunks: string[][]) => box.ask('verify-plan', { commits: hunks.map(() => []), hunks });
    await expect(verify([['abc']])).rejects.toThrow('hunks that the changes do not have: abc');
    await expect(verify([[a], [a]])).rejects.toThrow(`hunk ${a} in more than one commit`);
  });
});

test.for(['true', 'input'])('with core.autocrlf=%s, each commit stores LF and the disk keeps CRLF', async (setting) => {
  const crlf = (text: string) => text.replaceAll('\n', '\r\n');
  const box = arrange({ base: threeEdits.base });
  box.git('config', 'core.autocrlf', setting);
  try {
    box.write({ 'x.js': crlf(file(1, 1, 2)) });
    box.git('add', 'x.js');
    box.write({ 'x.js': crlf(file(2, 2, 2)) });
    await oneCommitEach(box, 'a', 'c', 'b');
    expect(runPlan(box)).toMatchObject({ exit: 0, remaining: [], backedUp: [] });
    expect(versions(box)).toEqual([file(2, 1, 1), file(2, 1, 2), file(2, 2, 2)]);
    expect([box.read('x.js'), status(box)]).toEqual([crlf(file(2, 2, 2)), '']);
  } finally {
    box.git('config', '--unset', 'core.autocrlf');
  }
});

describe('a hook that reformats', () => {
  const format = "sed 's/return 2/return (2)/'";
  const formatted = (text: string) => text.replaceAll('return 2', 'return (2)');
  const inIndex = `git update-index --cacheinfo 100644,$(git show :x.js | ${format} | git hash-object -w --stdin),x.js`;
  const onDisk = `${format} x.js > ../x; cat ../x > x.js`;

  test.for([
    ['the staged version', inIndex],
    ['both versions', `${inIndex}; ${onDisk}`],
  ])('%s keeps its result, and the other hunks follow', async ([, script]) => {
    const box = arrange(threeEdits);
    await oneCommitEach(box, 'a', 'c', 'b');
    hook(box, 'pre-commit', script);
    expect(runPlan(box)).toMatchObject({ exit: 0, changedByHooks: ['x.js'], skipped: [] });
    expect(versions(box)).toEqual([file(2, 1, 1), file(2, 1, 2), file(2, 2, 2)].map(formatted));
  });

  test('and stages the whole file leaves the later commits nothing', async () => {
    const box = arrange(threeEdits);
    await oneCommitEach(box, 'a', 'b', 'c');
    atCommit(box, 2, `${onDisk}; git add x.js`);
    expect(runPlan(box)).toMatchObject({ exit: 0, skipped: { length: 2 }, remaining: [] });
    expect([versions(box), status(box)]).toEqual([[formatted(file(2, 2, 2))], '']);
  });
});

describe('plan --agent', () => {
  function propose(box: Sandbox, answer: string) {
    box.write({ '../answer': answer });
    const script = `#!/bin/sh\ncat > '${box.top}/prompt'\ncat '${box.top}/answer'\n`;
    writeFileSync(join(box.top, 'bin/codex'), script, { mode: 0o755 });
    return box.intact('plan', '--agent', 'codex', '--json');
  }

  test('ends quietly on Ctrl-C', () => {
    const box = arrange(feeAndCart);
    writeFileSync(join(box.top, 'bin/codex'), '#!/bin/sh\nkill -INT $PPID\nsleep 60\n', { mode: 0o755 });
    expect(box.intact('plan', '--agent', 'codex')).toEqual({ status: 130, stdout: '', stderr: '' });
  });

  test('repairs the order, a bad title, invented and forgotten hunks, and shows no secret', async () => {
    const box = arrange({ ...feeAndCart, unstaged: { ...feeAndCart.unstaged, '.env': 'KEY=hunter2\n' } });
    const ids = await idsOf(box);
    const commits = [
      { title: 'feat(cart): total the cart', body: 'People asked.', hunks: [ids['cart.js'], 'invented'] },
      { title: 'Stuff.', hunks: [ids.a, ids.fee, ids['cart.js']] },
    ];
    const plan = JSON.parse(propose(box, `Here:\n\`\`\`json\n${JSON.stringify({ commits })}\n\`\`\`\n`).stdout);
    expect(plan.commits).toMatchObject([
      { subject: 'total the cart', body: 'People asked.', files: ['cart.js', 'x.js'], hunks: [ids.fee] },
      { hunks: [ids.a], reason: expect.stringContaining('codex wrote "Stuff."') },
      { files: ['.env'], reason: 'codex left this out.' },
    ]);
    expect(box.read('../prompt')).toContain(`cart.js (whole file: added) needs ${ids.fee}\n+import { fee }`);
    expect(box.read('../prompt')).not.toContain('hunter2');
    expect(propose(box, 'No.')).toMatchObject({ status: 2, stderr: expect.stringContaining('did not answer') });
  });

  test('sets aside a hunk that no commit can hold', async () => {
    const box = arrange({ ...threeEdits, unstaged: { ...threeEdits.unstaged, 'y.js': "import './gone.js';\n" } });
    const commits = [{ title: 'fix(core): return two', hunks: Object.values(await idsOf(box)) }];
    const { status: exit, stdout } = propose(box, JSON.stringify({ commits }));
    expect([exit, JSON.parse(stdout)]).toMatchObject([
      1,
      { commits: [{ files: ['x.js'] }], blocked: { files: ['y.js'], findings: [{ file: 'y.js' }] } },
    ]);
  });
});

// The `script` of util-linux gives the command a terminal.
describe.runIf(process.platform === 'linux' && existsSync('/usr/bin/script'))('on a terminal', () => {
  const answer = (box: Sandbox, input: string) =>
    box.run('script', ['-qec', 'intact commit --plan ../plan.json', '/dev/null'], { input, env: { GIT_PAGER: 'cat' } });

  test('a person skips a hunk, sees the diff, and joins a commit with the one before', async () => {
    const box = arrange(threeEdits);
    await oneCommitEach(box, 'a', 'b', 'c');
    const { status: exit, stdout } = answer(box, 's\nd\ny\nj\n');
    expect(stdout).toContain('x.js, in part: b');
    expect(stdout.match(/return 2/g)).toHaveLength(1);
    expect([exit, titles(box), versions(box)]).toEqual([0, ['feat(core): make step 2'], [file(1, 2, 2)]]);
    expect(status(box)).toBe(' M x.js\n');
  });

  test('--abort undoes a run that was killed while it joined', async () => {
    const box = arrange({ ...threeEdits, staged: { 'x.js': file(1, 1, 2) } });
    const before = [head(box), indexOf(box)];
    await oneCommitEach(box, 'a', 'b', 'c');
    hook(box, 'post-rewrite', KILL_RUN);
    answer(box, 'y\nj\ny\n');
    expect(versions(box)).toEqual([file(2, 2, 1)]);
    box.intact('commit', '--abort');
    expect([head(box), indexOf(box)]).toEqual(before);
  });

  test('a hunk moves to a new commit, but not behind what needs it', () => {
    const box = arrange(feeAndCart);
    writePlan(box, [{ files: ['cart.js', 'x.js'] }]);
    // The choices are cart.js, x.js, a and fee.
    const { stdout } = answer(box, 'm\n4\n2\nm\n3\n2\ny\ny\n');
    expect(stdout).toContain('Commit 1 would not build, so nothing was moved.');
    expect([versions(box), status(box)]).toEqual([[fn('a') + fn('fee'), fn('a', '2') + fn('fee')], '']);
    expect(titles(box)[1]).not.toContain('a new commit');
  });
});
