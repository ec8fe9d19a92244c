// How `intact mend` writes to git, what it refuses, and how it is undone.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { head, hook, status } from '../plan/support.ts';
import { cart, fee, tax } from '../support/fixtures.ts';
import type { Sandbox } from '../support/sandbox.ts';
import { mend, planMend, seriesOf, stateOf, undo } from './mend-support.ts';
import { filler, history } from './support.ts';

/** The commit `cart` needs tax.ts, which is untracked. */
function forgotten(): Sandbox {
  const box = history({ cart: { 'cart.ts': cart }, ...filler(1) });
  box.write({ 'tax.ts': tax });
  return box;
}

const withoutIds = (text: string): string => text.replace(/\b[0-9a-f]{9}\b/g, 'ID');

test('the command shows, refuses without a terminal, mends and undoes', () => {
  const box = history({ cart: { 'cart.ts': `import './fee';\n${cart}` }, forgot: { 'fee.ts': fee } });
  box.sh("git branch old; echo \"import './nowhere';\" > lost.ts; git add lost.ts; git commit -qm 'lost'");
  box.write({ 'tax.ts': tax });
  const before = stateOf(box);
  expect(box.intact('mend')).toMatchObject({ status: 2, stderr: expect.stringContaining('no terminal') });
  const planned = box.intact('mend', '--dry-run', '--no-types', '--json');
  expect([planned.status, JSON.parse(planned.stdout)]).toMatchObject([1, { status: 'planned', branches: ['old'] }]);
  expect(stateOf(box)).toEqual(before);

  const done = box.intact('mend', '--yes', '--no-types');
  expect([done.status, done.stderr]).toEqual([1, '']);
  expect(withoutIds(done.stdout)).toMatchInlineSnapshot(`
    "✗ ID cart
        cart.ts:1 imports './fee', which is not in this commit
        cart.ts:2 total uses tax from './tax', which is not in this commit
      takes fee.ts from ID (forgot)
      takes tax.ts from the working tree

    - ID forgot
      has no change left, and is dropped

    ✗ ID lost
        lost.ts:1 imports './nowhere', which is not in this commit
      stays as it is: no later work cures it

    ✓ Mended 1 commit and dropped 1. HEAD is ID.
      old still points into the old series.
      To take it back:  intact mend --undo
    ✗ 1 commit cannot be mended, and stays broken.
    "
  `);
  expect(box.git('reflog', '--format=%gs', '-2', 'main')).toBe('intact mend\ncommit: lost\n');
  expect(box.intact('mend', '--undo').status).toBe(0);
  expect(stateOf(box)).toEqual(before);
});

test.skipIf(process.platform !== 'linux')('on a terminal it asks', () => {
  const box = forgotten();
  const answering = (input: string) => box.run('script', ['-qec', 'intact mend --no-types', '/dev/null'], { input });
  expect([answering('n\n').status, status(box)]).toEqual([1, '?? tax.ts\n']);
  expect([answering('what\ny\n').status, status(box)]).toEqual([0, '']);
});

test('a commit keeps every byte but its tree and parent, its notes follow, and post-rewrite is told', async () => {
  const box = history();
  box.write({ 'cart.ts': cart });
  writeFileSync(
    join(box.top, 'message'),
    Buffer.from('caf\xe9\n\n# kept\n\n\nSigned-off-by: A <a@example.com>', 'latin1'),
  );
  box.sh(`git add -A; GIT_COMMITTER_NAME=Other GIT_COMMITTER_DATE='2001-02-03T04:05:06+0530' \\
    git -c i18n.commitEncoding=latin1 commit -q --cleanup=verbatim -F ../message --author='Ada Jr. <ada@example.com>' --date='1999-01-01T00:00:00-0800'
    git notes add -m seen; git config notes.rewriteRef refs/notes/commits`);
  const old = [head(box), box.commit({ 'tax.ts': tax }, 'forgot')];
  const bytesOf = (commit: string) => box.sh(`git cat-file commit ${commit} | tail -n +3 | od -c`);
  hook(box, 'post-rewrite', '{ echo "$1"; cat; } > ../told');
  await mend(box);
  expect([bytesOf('HEAD'), box.git('notes', 'show')]).toEqual([bytesOf(old[0]), 'seen\n']);
  expect(readFileSync(join(box.top, 'told'), 'utf8')).toBe(
    `rebase\n${old.map((id) => `${id} ${head(box)}\n`).join('')}`,
  );
});

test('commits are signed where git is set to sign, and nothing moves if that fails', async () => {
  const box = forgotten();
  const described = () => box.git('log', '--format=%an %ae %ad %cd %B', '--date=raw');
  const [before, description] = [stateOf(box), described()];
  const signer = join(box.top, 'signer');
  box.sh(`git config commit.gpgSign true; git config gpg.program '${signer}'`);
  await expect(mend(box)).rejects.toThrow('cannot sign');
  expect(stateOf(box)).toEqual(before);
  const signature = '-----BEGIN PGP SIGNATURE-----\\n\\nmade up\\n-----END PGP SIGNATURE-----\\n';
  const script = `#!/bin/sh\ncat > /dev/null\nprintf '\\n[GNUPG:] SIG_CREATED \\n' >&2\nprintf -- '${signature}'\n`;
  writeFileSync(signer, script, { mode: 0o755 });
  await mend(box);
  const isSigned = (commit: string) => box.git('cat-file', 'commit', commit).includes('\ngpgsig ');
  expect([['HEAD~2', 'HEAD~1', 'HEAD'].map(isSigned), described()]).toEqual([[false, true, true], description]);
});

test.for([
  ['git update-ref refs/remotes/origin/main HEAD~1', ['HEAD~2..HEAD'], /origin\/main has \w+ already/],
  [
    'git checkout -qb side HEAD~1; git commit -q --allow-empty -m side; git merge -q -m merge main',
    [],
    /holds a merge/,
  ],
  [':', ['HEAD~1'], /does not end at HEAD/],
  [':', ['nonsense..HEAD'], /cannot list the commits/],
] as const)('after `%s`, the range %s is refused', async ([script, revisions, reason]) => {
  const box = forgotten();
  box.sh(script);
  await expect(planMend(box, { revisions: [...revisions] })).rejects.toThrow(reason);
});

test('what a remote has is left out by default, and a rebase in progress is refused', async () => {
  const box = forgotten();
  box.git('update-ref', 'refs/remotes/origin/main', 'HEAD~1');
  expect((await mend(box)).commits).toMatchObject([{ subject: 'filler 0', result: 'kept' }]);
  box.sh("git -c sequence.editor='echo break >' rebase -qi HEAD~1");
  expect(box.intact('mend', '--yes')).toMatchObject({ status: 2, stderr: expect.stringContaining('rebase is in') });
});

test.for([
  ['git commit -q --allow-empty -m meanwhile', /HEAD moved/],
  ['git checkout -qb other', /HEAD moved/],
  ["echo '// more' >> tax.ts", /tax.ts changed since/],
  ['git update-index --add --cacheinfo "100644,$(git rev-parse HEAD:cart.ts),tax.ts"', /changed in the index/],
  ["printf '#!/bin/sh\\nexit 1\\n' > .git/hooks/reference-transaction; chmod +x .git/hooks/*", /update-ref failed/],
] as const)('nothing moves if `%s` runs while the user thinks', async ([script, reason]) => {
  const box = forgotten();
  const { apply } = await planMend(box);
  box.sh(script);
  const before = stateOf(box);
  await expect(apply()).rejects.toThrow(reason);
  expect([stateOf(box), existsSync(join(box.root, '.git/index.lock'))]).toEqual([before, false]);
  await expect(undo(box)).rejects.toThrow('no `intact mend` to undo');
});

test('undo keeps what was staged since, restores `git add -N`, and drops no later commit', async () => {
  const box = forgotten();
  box.git('add', '-N', 'tax.ts');
  await mend(box);
  box.commit({}, 'later');
  await expect(undo(box)).rejects.toThrow('HEAD has moved');
  box.sh('git reset -q --soft HEAD~; git update-ref refs/remotes/origin/main HEAD~');
  await expect(undo(box)).rejects.toThrow('origin/main has the mended commits');
  box.sh('git update-ref -d refs/remotes/origin/main; echo new > notes.md; git add notes.md');
  await undo(box);
  expect(status(box)).toBe('A  notes.md\n A tax.ts\n');

  await mend(box);
  box.sh("echo '// more' >> tax.ts; git add tax.ts");
  expect([(await undo(box)).keptStaged, box.git('show', ':tax.ts')]).toEqual([['tax.ts'], `${tax}// more\n`]);
});

/** Runs the command with a git in front of the real one, which kills it when it is called with `word`. */
function killedAt(box: Sandbox, word: string, ...args: string[]) {
  const real = box.sh('command -v git').trim();
  const script = `#!/bin/sh\ncase "$*" in *'${word}'*) '${real}' "$@"; kill -9 $PPID; exit;; esac\nexec '${real}' "$@"\n`;
  box.sh('mkdir -p ../deadly');
  writeFileSync(join(box.top, 'deadly/git'), script, { mode: 0o755 });
  const env = { PATH: `${join(box.top, 'deadly')}:${box.env.PATH}` };
  expect(box.run('intact', ['mend', '--no-types', ...args], { env }).status).toBeNull();
}

test('undo puts all back after a kill between the branch and the index, also of undo itself', async () => {
  const box = forgotten();
  const before = stateOf(box);
  killedAt(box, 'update-ref', '--yes');
  expect([seriesOf(box)[0], box.git('ls-files', 'tax.ts')]).toEqual(['cart: cart.ts tax.ts', '']);
  expect(box.intact('mend', '--yes').stderr).toContain('stopped halfway');
  await undo(box);
  expect(stateOf(box)).toEqual(before);

  await mend(box);
  killedAt(box, 'update-ref', '--undo');
  await undo(box);
  expect([stateOf(box), box.sh('ls .git | grep -c "index.\\|mend" || :')]).toEqual([before, '0\n']);
});

test("undo removes the lock of a run that was killed before anything moved, and never git's own", async () => {
  const box = forgotten();
  const [before, lock] = [stateOf(box), join(box.root, '.git/index.lock')];
  killedAt(box, '--refresh', '--yes');
  expect(existsSync(lock)).toBe(true);
  await expect(undo(box)).rejects.toThrow('no `intact mend` to undo');
  expect([stateOf(box), existsSync(lock)]).toEqual([before, false]);
  writeFileSync(lock, '');
  await expect(mend(box)).rejects.toThrow('the index is locked');
  expect([stateOf(box), existsSync(lock)]).toEqual([before, true]);
});
