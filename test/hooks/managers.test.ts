import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defaults, fee, needsFee, pair, tax, uses } from '../support/fixtures.ts';
import {
  commit,
  footprint,
  linkAsDependency,
  modules,
  NO_NODE,
  pathWith,
  script,
  sharedRepo,
  stageBreak,
} from './support.ts';

const box = sharedRepo();
const BLOCKED = { status: 1, said: expect.stringContaining('git add tax.ts') };
const husky = (folder = '') => box.sh(`node '${modules}/husky/bin.js' ${folder}`);
const lefthookExe = createRequire(import.meta.url)('lefthook/get-exe.js').getExePath();
const lefthook = (args: string) => box.sh(`'${lefthookExe}' ${args}`);
const init = (...args: string[]) => JSON.parse(box.intact('init', '--json', ...args).stdout);

function mergeABreak() {
  const start = box.commit({ 'tax.ts': tax + fee });
  box.commit({ 'cart.ts': uses('fee', './tax') });
  box.sh(`git branch side; git reset -q --hard ${start}`);
  box.commit({ 'tax.ts': tax });
  const { status, stdout, stderr } = box.run('git', ['merge', '--no-edit', 'side']);
  return { status, said: stdout + stderr };
}

describe('husky', () => {
  test('is joined outside .husky/_, outlives its next install, and is left as it was found', () => {
    husky();
    box.commit({ '.husky/pre-commit': 'echo theirs\ntest ! -e stop && true' });
    const before = footprint(box);
    expect(box.intact('init').stdout).toMatchInlineSnapshot(`
      "Edited .husky/pre-commit
      Created .husky/pre-merge-commit
      Created .git/intact/bin/intact-hook
      Joined husky. To give your team the check, commit that:  git add .husky/pre-commit .husky/pre-merge-commit
      Commits and merges are checked from now on. \`intact uninstall\` undoes this.
      "
    `);
    const generated = (files: object) => Object.entries(files).filter(([path]) => path.includes('.husky/_'));
    expect(generated(footprint(box))).toEqual(generated(before));
    expect(box.read('.husky/pre-commit')).not.toMatch(/[\s"'=:]\/(?!dev\/null)\w/);
    expect(init().changes).toEqual([]);

    husky();
    box.write({ stop: '' });
    expect(commit(box)).toEqual({ status: 1, said: expect.stringContaining('theirs') });
    box.write({ stop: null });
    stageBreak(box);
    expect(commit(box, NO_NODE)).toEqual(BLOCKED);

    box.sh('git reset -q; rm cart.ts tax.ts; intact uninstall');
    expect(footprint(box)).toEqual(before);
  });

  test('checks merges', () => {
    husky();
    init();
    expect(mergeABreak()).toEqual({ status: 1, said: expect.stringContaining('fee') });
  });

  test("on a team mate's machine it uses the dev dependency without Node, and says so once when there is none", () => {
    husky();
    box.sh('intact init; rm -r .git/intact/bin');
    stageBreak(box);
    linkAsDependency(box);
    expect(commit(box, { PATH: pathWith(box, 'perl') })).toEqual(BLOCKED);
    box.sh('rm -r node_modules');
    expect(commit(box, { PATH: pathWith(box, 'perl') })).toEqual({
      status: 0,
      said: 'intact: not checked: git-intact is not installed\n',
    });
  });

  test.each(['exec true', 'cd ..\ntrue', 'true\nexit 0'])('is reached in a script that says %j', (body) => {
    husky();
    box.write({ '.husky/pre-commit': `${body}\n` });
    init();
    stageBreak(box);
    expect(commit(box)).toEqual(BLOCKED);
  });

  test('sees what an earlier line staged', () => {
    husky();
    box.write({ '.husky/pre-commit': 'git add tax.ts\n' });
    init();
    stageBreak(box);
    expect(commit(box)).toEqual({ status: 0, said: '' });
  });

  test('that is not active yet is joined, and commits are checked meanwhile', () => {
    box.commit({ '.husky/pre-commit': 'true\n', 'package.json': { scripts: { prepare: 'husky' } } });
    expect(init().manager).toBe('husky');
    stageBreak(box);
    expect(commit(box)).toEqual(BLOCKED);
    husky();
    expect(commit(box)).toEqual(BLOCKED);
  });

  test('whose generated folder is missing makes init say that nothing runs yet', () => {
    husky();
    box.sh('rm -r .husky/_');
    expect(box.intact('init')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/will not run yet.*npx husky/),
    });
    expect(existsSync(join(box.root, '.husky/_'))).toBe(false);
  });

  test('in a package below the root finds the dependency there', () => {
    husky('web/.husky');
    init();
    expect(box.read('web/.husky/pre-commit')).toContain(':web/node_modules/.bin:');
  });

  test('with a line that somebody wrote gets no second one, and keeps it', () => {
    husky();
    box.write({ '.husky/pre-commit': 'npx intact check --strict\n' });
    init();
    expect(box.intact('uninstall').stdout).toContain('Left .husky/pre-commit');
    expect(box.read('.husky/pre-commit')).toBe('npx intact check --strict\n');
  });
});

describe('lefthook', () => {
  const configs = {
    'lefthook.yml': '# ours\npre-commit:\n    parallel: true\n    jobs:\n    - run: test ! -e stop   # why\n',
    '.lefthook.json': '{\n\t"pre-commit": { "commands": { "a": { "run": "test ! -e stop" } } }\n}\n',
    'lefthook.toml': '[pre-commit.commands.a]\nrun = "test ! -e stop"\n',
  };

  test.each(Object.entries(configs))('is joined in %s and left as it was found', (file, text) => {
    box.commit({ [file]: text });
    lefthook('install');
    const before = footprint(box);
    expect(init()).toMatchObject({ manager: 'lefthook', hooks: [{ runs: true }, { runs: true }] });
    box.intact('uninstall');
    expect(footprint(box)).toEqual(before);

    init();
    stageBreak(box);
    expect(commit(box, NO_NODE)).toEqual(BLOCKED);
    box.sh('git add tax.ts; touch stop');
    expect(commit(box).status).toBe(1);
    box.sh('rm stop');
    expect(commit(box).status).toBe(0);
  });

  test('checks a merge before and after it has installed that hook, and a commit that only deletes', () => {
    box.commit({ 'lefthook.yml': configs['lefthook.yml'] });
    lefthook('install');
    init();
    expect(mergeABreak()).toEqual({ status: 1, said: expect.stringContaining('fee') });
    lefthook('install');
    expect(readdirSync(join(box.root, '.git/hooks'))).toEqual(['pre-commit', 'pre-merge-commit']);
    box.git('merge', '--abort');
    expect(box.run('git', ['merge', '--no-edit', 'side']).status).toBe(1);
    box.sh('git merge --abort; git checkout -q side; git rm -q tax.ts');
    expect(commit(box)).toEqual({ status: 1, said: expect.stringContaining('cart.ts') });
  });

  test('gets a line that survives being wrapped in double quotes, and passes where intact is missing', () => {
    box.commit({ '.lefthook.json': configs['.lefthook.json'] });
    init('--commit-msg', '--pre-push');
    const lines = Object.values<any>(JSON.parse(box.read('.lefthook.json'))).map(({ commands }) => commands.intact.run);
    expect(lines.map((line) => /["\\]/.test(line))).toEqual([false, false, false, false]);
    stageBreak(box);
    const run = () => box.run('sh', ['-c', lines[0]], { env: { PATH: pathWith(box, 'perl') } });
    expect(run()).toMatchObject({ status: 1, stderr: BLOCKED.said });
    box.sh('rm -r .git/intact/bin');
    expect(run()).toMatchObject({ status: 0, stderr: expect.stringContaining('intact: not checked') });
  });

  test('lints messages', () => {
    box.commit({ 'lefthook.yml': configs['lefthook.yml'] });
    init('--commit-msg');
    lefthook('install');
    expect(commit(box, {}, 'stuff')).toEqual({ status: 1, said: expect.stringContaining('needs a change') });
  });

  test('hands on the path of a message as it is, which in a linked worktree may hold anything', () => {
    box.commit({ '.lefthook.json': configs['.lefthook.json'] });
    init('--commit-msg');
    const file = join(box.top, "tmp/Ada's  $work [1]/COMMIT_EDITMSG");
    box.write({ [relative(box.root, file)]: 'stuff\n' });
    const { status, stdout, stderr } = box.run(lefthookExe, ['run', 'commit-msg', file]);
    expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('needs a change')]);
  });

  test('in flow style is refused before anything is written, with the line to add', () => {
    box.commit({ 'lefthook.yml': 'pre-commit: { commands: { a: { run: "true" } } }\n' });
    const before = footprint(box);
    expect(box.intact('init')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/lefthook.yml[^]*intact-hook/),
    });
    expect(footprint(box)).toEqual(before);
  });
});

describe('simple-git-hooks', () => {
  // What its install does with the config.
  const generate = () => {
    const preamble = 'if [ "$SKIP_SIMPLE_GIT_HOOKS" = "1" ]; then\n  exit 0\nfi\n\n';
    for (const [hook, command] of Object.entries(JSON.parse(box.read('package.json'))['simple-git-hooks'])) {
      script(box, `.git/hooks/${hook}`, '');
      box.write({ [`.git/hooks/${hook}`]: `#!/bin/sh\n${preamble}${String(command)}` });
    }
  };

  test('checks at once and after its next install, and is left as it was found', () => {
    box.commit({
      'package.json': { ...defaults['package.json'], 'simple-git-hooks': { 'pre-commit': 'echo theirs' } },
    });
    generate();
    stageBreak(box);
    const before = footprint(box);
    expect(init().manager).toBe('simple-git-hooks');
    const both = { status: 1, said: expect.stringMatching(/^theirs\n[^]*git add tax.ts/) };
    expect(commit(box, NO_NODE)).toEqual(both);
    generate();
    expect(init().changes).toEqual([]);
    expect(commit(box, NO_NODE)).toEqual(both);
    box.intact('uninstall');
    expect(footprint(box)).toEqual(before);
  });

  test('with a config in JavaScript gives the line to add', () => {
    box.commit({ '.simple-git-hooks.cjs': "module.exports = { 'pre-commit': 'true' };\n" });
    expect(box.intact('init')).toMatchObject({ status: 2, stderr: expect.stringMatching(/it is code[^]*intact-hook/) });
  });
});

test('pre-commit.com gets one local hook for commits and merges, which goes again', () => {
  box.commit({
    '.pre-commit-config.yaml': 'repos:\n-   repo: meta\n    hooks:\n    -   id: identity\n\nfail_fast: true\n',
  });
  const before = footprint(box);
  expect(init().manager).toBe('pre-commit.com');
  expect(box.read('.pre-commit-config.yaml')).toMatchInlineSnapshot(`
    "repos:
    -   repo: meta
        hooks:
        -   id: identity
    - repo: local
      hooks:
        - id: intact
          name: intact
          entry: 'sh -c ''PATH="$(git rev-parse --git-common-dir)/intact/bin:node_modules/.bin:$PATH"; if command -v intact-hook >/dev/null; then intact-hook pre-commit; else echo "intact: not checked: git-intact is not installed" >&2; fi'' intact'
          language: system
          stages:
            - pre-commit
            - pre-merge-commit
          pass_filenames: false
          always_run: true
          verbose: true

    fail_fast: true
    "
  `);
  box.intact('uninstall');
  expect(footprint(box)).toEqual(before);
});

test('under pre-commit.com the check runs once, before unstaged edits are hidden', () => {
  box.commit({ '.pre-commit-config.yaml': 'repos:\n', ...pair });
  // The order in which the real one works.
  const steps = [
    '# File generated by pre-commit',
    '"$0.legacy"; git diff > ../tmp/patch; git checkout -q .',
    'PRE_COMMIT=1 .git/intact/bin/intact-hook pre-commit; status=$?',
    'git apply ../tmp/patch; rm ../tmp/patch; exit $status',
  ];
  script(box, '.git/hooks/pre-commit', steps.join('\n'));
  box.write(needsFee);
  box.git('add', 'cart.ts');
  const before = footprint(box);
  init();
  expect(init().changes).toEqual([]);
  const { status, said } = commit(box);
  expect([status, said.match(/✗|git add tax.ts/g)]).toEqual([1, ['✗', 'git add tax.ts']]);
  box.intact('uninstall');
  expect(footprint(box)).toEqual(before);
});

describe('core.hooksPath', () => {
  test("that is global and holds pre-commit.com's script still has the check run", () => {
    box.commit({ '.pre-commit-config.yaml': 'repos:\n' });
    const steps = '# File generated by pre-commit\nPRE_COMMIT=1 .git/intact/bin/intact-hook pre-commit';
    script(box, '../tmp/global/pre-commit', steps);
    box.git('config', '--global', 'core.hooksPath', join(box.top, 'tmp/global'));
    stageBreak(box);
    init();
    expect(commit(box)).toEqual(BLOCKED);
  });

  test('in the repository gets the line in its shell scripts', () => {
    script(box, '.githooks/pre-commit', 'test ! -e stop', '#!/usr/bin/env bash\n');
    box.git('config', 'core.hooksPath', '.githooks');
    stageBreak(box);
    const before = footprint(box);
    expect(init().manager).toBe('core.hooksPath');
    expect(commit(box, NO_NODE)).toEqual(BLOCKED);
    box.sh('git add tax.ts; touch stop');
    expect(commit(box).status).toBe(1);
    box.sh('rm stop; intact uninstall');
    expect(footprint(box)).toEqual(before);
  });

  test('with a hook in another language leaves that file alone, and both run', () => {
    script(box, '.githooks/pre-commit', 'print STDERR "$0\\n";', '#!/usr/bin/env perl\n');
    box.sh('git config core.hooksPath .githooks; git add .githooks; intact init; git diff --exit-code');
    stageBreak(box);
    expect(commit(box)).toEqual({ status: 1, said: expect.stringMatching(/^.githooks\/pre-commit\n[^]*tax.ts/) });
  });

  test('that is global is never written to, and all its hooks keep running and blocking', () => {
    script(box, '../tmp/global/pre-commit', 'echo "$(basename "$0")"; test ! -e stop');
    box.git('config', '--global', 'core.hooksPath', join(box.top, 'tmp/global'));
    const before = footprint(box);
    init();
    const outside = (files: object) => Object.entries(files).filter(([path]) => !path.startsWith('repo'));
    expect(outside(footprint(box))).toEqual(outside(before));
    expect(init().changes).toEqual([]);

    script(box, '../tmp/global/post-commit', 'echo added later');
    box.write({ stop: '' });
    expect(commit(box)).toEqual({ status: 1, said: 'pre-commit\n' });
    box.write({ stop: null });
    expect(commit(box)).toEqual({ status: 0, said: 'pre-commit\nadded later\n' });
    stageBreak(box);
    expect(commit(box, NO_NODE)).toEqual(BLOCKED);
    expect(box.sh('git worktree add -q ../tmp/side; git -C ../tmp/side config core.hooksPath')).toContain(
      'intact-hooks',
    );
    expect(box.sh('cp -R . ../tmp/moved; git -C ../tmp/moved config core.hooksPath')).toContain('tmp/global');

    box.sh('git reset -q; rm -rf cart.ts tax.ts ../tmp/global/post-commit ../tmp/side ../tmp/moved; intact uninstall');
    expect(footprint(box)).toEqual(before);
  });
});
