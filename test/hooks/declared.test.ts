// Hooks that are declared in git's config. Git runs them from version 2.54 on.
import { afterEach, expect, test } from 'vitest';
import { gitVersion, isAtLeast } from '../../dist/common/git/version.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { inspectHooks, findSetup } from '../../dist/hooks/index.js';
import { wrapGit } from '../daemon/support.ts';
import { needsFee, pair } from '../support/fixtures.ts';
import { commit, script, sharedRepo, stageBreak } from './support.ts';

const box = sharedRepo();
const location = await locateRepository(box.root);
const runsDeclaredHooks = isAtLeast(await gitVersion(location), '2.54');

function declare(command: string) {
  box.git('config', 'hook.My.check.command', command);
  for (const event of ['pre-commit', 'pre-merge-commit']) box.git('config', '--add', 'hook.My.check.event', event);
}

/** What init's and doctor's inspection says of the pre-commit hook under that version of git. */
async function stateUnder(version: string) {
  wrapGit(box, `[ "$1" != version ] || exec echo 'git version ${version}'`);
  const { PATH } = process.env;
  process.env.PATH = box.env.PATH;
  try {
    const [{ runs, detail }] = await inspectHooks(await findSetup(location));
    return `${runs}: ${detail}`;
  } finally {
    process.env.PATH = PATH;
  }
}

afterEach(() => box.write({ '../bin/git': null }));

test('one that calls intact runs, unless git is too old or it is turned off', async () => {
  declare('intact check');
  expect(await stateUnder('2.100.0')).toBe("true: from hook.My.check.command in git's config");
  expect(await stateUnder('2.39.5 (Apple Git-154)')).toMatch(/^false: .*git 2.39 ignores it/);
  box.git('config', 'hook.pre-commit.enabled', 'off');
  expect(await stateUnder('2.54.0')).toMatch(/^true/);
  expect(await stateUnder('2.55.0')).toMatch(/^false: .*hook.pre-commit.enabled is false/);
  box.git('config', 'hook.My.check.enabled', 'no');
  expect(await stateUnder('2.54.0')).toMatch(/^false: .*hook.My.check.enabled is false/);
  box.git('config', '--add', 'hook.My.check.event', '');
  expect(await stateUnder('2.55.0')).toBe('false: not installed');
});

test('one that starts a manager runs what the manager lists', async () => {
  declare('prek hook-impl --hook-type pre-commit --');
  box.write({ 'prek.toml': '[[repos]]\nrepo = "local"\nhooks = [{ id = "a", entry = "intact check" }]\n' });
  expect(await stateUnder('2.54.0')).toBe('true: through prek, from prek.toml');
});

test('init adds a script only where git would not run the declared hook, so each commit is checked once', () => {
  declare('intact check');
  expect(JSON.parse(box.intact('init', '--json').stdout).changes).toHaveLength(runsDeclaredHooks ? 0 : 2);
  expect(box.intact('doctor').status).toBe(0);
  stageBreak(box);
  const { status, said } = commit(box);
  expect([status, said.match(/git add tax.ts/g)]).toEqual([1, ['git add tax.ts']]);
});

test.runIf(runsDeclaredHooks)(
  'after a declared manager that hides unstaged edits, the check runs once and sees them',
  () => {
    // The order in which prek works.
    const steps = [
      'git diff > ../tmp/patch; git checkout -q .',
      'PRE_COMMIT=1 .git/intact/bin/intact-hook pre-commit; status=$?',
      'git apply ../tmp/patch; exit $status',
    ];
    script(box, '../tmp/prek', steps.join('\n'));
    declare('../tmp/prek hook-impl --');
    box.commit({ 'prek.toml': '', ...pair });
    box.sh('intact init; git add prek.toml');
    box.write(needsFee);
    box.git('add', 'cart.ts');
    const { status, said } = commit(box);
    expect([status, said.match(/✗|git add tax.ts/g)]).toEqual([1, ['✗', 'git add tax.ts']]);
  },
);

test('doctor names a git that is too old', () => {
  wrapGit(box, '[ "$1" != version ] || exec echo git version 2.9.5');
  expect(box.intact('doctor').stdout).toMatch(/✗ git +version 2.9 is too old\n.*install git 2.29/);
});
