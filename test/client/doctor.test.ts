import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commit, modules, pathWith, script, sharedRepo, stageBreak } from '../hooks/support.ts';
import { copyBuild } from '../support/copy-build.ts';
import { bin } from '../support/sandbox.ts';

const box = sharedRepo();

/** The exit status, and all that is not well. */
function doctor(env = {}, main = bin) {
  const { status, stdout } = box.run(process.execPath, [main, 'doctor', '--json'], { env });
  const faults = JSON.parse(stdout).checks.filter((check) => check.status !== 'ok');
  const lines = faults.map((check) => [check.name, `${check.status}: ${check.message} => ${check.fix}`]);
  return { status, ...Object.fromEntries(lines) };
}
const like = (pattern: RegExp) => expect.stringMatching(pattern);

test('says that no hook runs until init, and then that all is well', () => {
  const before = box.intact('doctor');
  expect(before.status).toBe(1);
  expect(before.stdout).toMatch(
    /^✗ pre-commit +will not run: not installed\n +To fix: {2}intact init\n[^]*\n2 errors.\n$/,
  );
  box.intact('init');
  expect(box.intact('doctor')).toMatchObject({
    status: 0,
    stdout: like(/^✓ pre-commit +runs from .git\/hooks\/pre-commit\n[^]*All is well.\n$/),
  });
});

test('sees a hook that is not executable, overwritten, or where git no longer looks', () => {
  box.sh('intact init; chmod -x .git/hooks/pre-commit; echo true > .git/hooks/pre-merge-commit');
  expect(doctor()).toEqual({
    status: 1,
    'pre-commit': like(/not executable => chmod \+x .git\/hooks\/pre-commit/),
    'pre-merge-commit': like(/not installed => intact init/),
  });
  box.sh(`node '${modules}/husky/bin.js'`);
  expect(doctor()['pre-commit']).toMatch(/but git runs .husky\/_\/pre-commit => intact init/);
});

test('sees husky turned off, and a clone without intact', () => {
  box.sh(`node '${modules}/husky/bin.js'; intact init`);
  expect(doctor({ HUSKY: '0' })['pre-commit']).toMatch(/^error: .*HUSKY=0/);
  box.sh('rm -r .git/intact/bin');
  expect(doctor({ PATH: pathWith(box, 'perl') })).toEqual({ status: 1, 'hook paths': like(/nothing is checked/) });
});

test('sees a stale path, and a global hook that came after init', () => {
  box.sh('git config --global core.hooksPath "$PWD/../tmp"; intact init');
  script(box, '../tmp/reference-transaction', 'true');
  const hook = '.git/intact-hooks/pre-commit';
  box.write({ [hook]: box.read(hook).replace(/^intact_node=.*/m, 'intact_node=/gone') });
  expect(doctor()).toEqual({
    status: 1,
    'hook paths': like(/^warning: Node is no longer at \/gone/),
    'other hooks': like(/^error: reference-transaction/),
  });
  box.intact('init');
  expect(doctor()).toEqual({ status: 0 });
});

test('names bad settings, an unsafe socket folder, and missing perl and Go', () => {
  box.sh('intact init; mkdir -m 777 "../tmp/intact-$(id -u)"');
  box.write({ '.intact.json': { ignroe: [] }, 'api/go.mod': 'module api\n' });
  expect(doctor({ PATH: pathWith(box), INTACT_SOCKET_DIR: join(box.top, 'tmp') })).toEqual({
    status: 1,
    settings: like(/^error: .*did you mean "ignore"/),
    socket: like(/^warning: .*open to other users.*INTACT_SOCKET_DIR/),
    perl: like(/^warning: .*waits for Node/),
    go: like(/^warning: not on PATH/),
  });
  box.write({ '.intact.json': null, '.github/git-scope-constitution.md': '## Scopes\n\n- `cart`\n' });
  expect(doctor().settings).toMatch(/^warning: .*approves no scopes => add "## Approved Scopes/);
});

test('without its native parts intact still blocks, and doctor says what is lost', () => {
  const copy = join(box.top, 'tmp/git-intact');
  copyBuild(join(copy, 'dist'));
  box.write({ '../tmp/git-intact/package.json': { type: 'module' } });
  mkdirSync(join(copy, 'node_modules'));
  for (const name of readdirSync(modules).filter((each) => !['better-sqlite3', '@parcel'].includes(each))) {
    symlinkSync(join(modules, name), join(copy, 'node_modules', name));
  }
  for (const part of ['lib', 'package.json']) {
    cpSync(join(modules, 'better-sqlite3', part), join(copy, 'node_modules/better-sqlite3', part), { recursive: true });
  }
  const main = join(copy, 'dist/client/main.js');
  box.sh(`node '${main}' init`);
  stageBreak(box);
  expect(commit(box, { INTACT_NO_DAEMON: '1' })).toEqual({ status: 1, said: like(/git add tax.ts/) });
  const noStore = like(/^warning: .*install scripts did not run.*parses every file again => .*npm run install/);
  expect(doctor({ NODE_PATH: '' }, main)).toEqual({
    status: 0,
    store: isBuiltin('node:sqlite') ? undefined : noStore,
    watcher: like(/^warning: .*large repository/),
  });
});

test('names a store that cannot be opened', () => {
  box.sh('intact init; intact daemon stop; rm -f .git/intact/facts.db*; mkdir .git/intact/facts.db');
  const { stdout } = box.intact('doctor', '--no-daemon');
  box.sh('rmdir .git/intact/facts.db');
  expect(stdout).toMatch(/! store .*cannot be opened/);
});
