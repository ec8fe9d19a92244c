import { describe, expect, test } from 'vitest';
import { cart, fee, tax } from '../support/fixtures.ts';
import { addRemote, commit, footprint, modules, push, script, sharedRepo } from './support.ts';

const box = sharedRepo();

describe('commit-msg', () => {
  test('is off by default, blocks once asked for, outlives a plain init, and goes on uninstall', () => {
    const before = footprint(box);
    box.intact('init');
    expect(commit(box, {}, 'stuff').status).toBe(0);
    box.sh('intact init --commit-msg; intact init');
    expect(commit(box, {}, 'stuff')).toEqual({ status: 1, said: expect.stringContaining('needs a change') });
    expect(commit(box, {}, 'feat(cart): add cart')).toEqual({ status: 0, said: '' });
    box.intact('uninstall');
    expect(footprint(box)).toEqual(before);
  });

  test('lints what an earlier hook made of the message', () => {
    script(box, '.git/hooks/commit-msg', 'echo "fix(cart): mend cart" > "$1"');
    box.intact('init', '--commit-msg');
    expect(commit(box, {}, 'stuff').status).toBe(0);
  });

  test('that cannot run lets the commit through, and says why', () => {
    box.sh('intact init --commit-msg; rm .git/hooks/pre-commit; echo "{ oops" > .intact.json');
    expect(commit(box, {}, 'stuff')).toEqual({
      status: 0,
      said: expect.stringMatching(/^intact: not checked: \.intact\.json:1: .*\n$/),
    });
  });
});

describe('pre-push', () => {
  test('audits what is new on a branch, a new branch and a tag, and lets a deletion through', () => {
    box.commit({ 'old.ts': "import './never';\n" }, 'old break');
    addRemote(box);
    box.intact('init', '--pre-push');
    box.commit({ 'fee.ts': fee });
    expect(push(box, 'main', 'main:whole')).toEqual({
      status: 0,
      said: expect.stringContaining('No break in 1 commit'),
    });

    box.commit({ 'cart.ts': cart }, 'new break');
    box.commit({ 'tax.ts': tax });
    box.git('tag', '-am', 'release', 'v1');
    for (const refs of [['main'], ['main:new', ':whole'], ['v1']]) {
      const { status, said } = push(box, ...refs);
      expect({ status, said }).toEqual({ status: 1, said: expect.stringMatching(/new break[^]*--no-verify/) });
      expect(said).not.toContain('old break');
    }
    expect(push(box, ':whole')).toEqual({ status: 0, said: '' });
  });

  test('audits a forced push over commits that only the remote has', () => {
    addRemote(box);
    box.sh('cd ../tmp/remote.git; git update-ref refs/heads/main "$(git commit-tree -p main -m theirs main^{tree})"');
    box.intact('init', '--pre-push');
    box.commit({ 'cart.ts': cart }, 'new break');
    expect(push(box, '--force', 'main')).toEqual({ status: 1, said: expect.stringContaining('new break') });
  });

  test.each([
    ['.git/hooks/pre-push', ':'],
    ['.husky/pre-push', `node '${modules}/husky/bin.js'`],
  ])("shares git's lines and arguments with %s", (hook, prepare) => {
    addRemote(box);
    box.sh(prepare);
    script(box, hook, '{ echo "$1"; cat; } > ../tmp/seen; test ! -e stop');
    box.intact('init', '--pre-push');
    expect(push(box, 'main').status).toBe(0);
    expect(box.read('../tmp/seen')).toBe('origin\n');

    const [old, tip] = [box.git('rev-parse', 'HEAD').trim(), box.commit({})];
    box.write({ stop: '' });
    expect(push(box, 'main', 'main:new').status).toBe(1);
    expect(box.read('../tmp/seen')).toBe(
      `origin\nrefs/heads/main ${tip} refs/heads/main ${old}\nrefs/heads/main ${tip} refs/heads/new ${'0'.repeat(40)}\n`,
    );
    box.commit({ stop: null, 'cart.ts': cart }, 'new break');
    expect(push(box, 'main')).toEqual({ status: 1, said: expect.stringContaining('new break') });
  });
});
