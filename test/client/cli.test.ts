import { expect, test } from 'vitest';
import { sharedBox } from '../plan/support.ts';
import { cart, fee, pair, tax, uses } from '../support/fixtures.ts';
import { bin } from '../support/sandbox.ts';

const arrange = sharedBox();

test('check prints the same report with and without the daemon', () => {
  const box = arrange({ staged: { 'cart.ts': cart }, unstaged: { 'tax.ts': tax } });
  const result = box.intact('check', '--json');
  expect(result.status).toBe(1);
  expect(JSON.parse(result.stdout)).toMatchInlineSnapshot(`
    {
      "counts": {
        "staged": 1,
        "unstaged": 1,
      },
      "findings": [
        {
          "file": "cart.ts",
          "line": 1,
          "message": "total uses tax from './tax', which is not in this commit",
          "needs": [
            "tax.ts",
          ],
          "rule": "missing-file",
          "severity": "error",
          "symbol": "tax",
        },
      ],
      "fix": [
        "tax.ts",
      ],
      "schema": 1,
      "states": {
        "tax.ts": "untracked",
      },
      "unchecked": [],
      "verdict": "broken",
    }
  `);
  expect(box.intact('--no-daemon', '--json')).toEqual(result);
});

test('fix stages exactly the cure, whatever its name, and keeps a staged version that it replaces', () => {
  const box = arrange({
    staged: { 'p/cart.ts': uses('tax', './[id]', '1') },
    unstaged: { 'p/[id].ts': tax, 'p/i.ts': fee },
  });
  expect(box.intact().stdout).toContain("git --literal-pathspecs add 'p/[id].ts'");
  expect(box.intact('fix', '--dry-run')).toMatchObject({ status: 0, stdout: 'Would stage p/[id].ts (untracked)\n' });
  expect(box.git('diff', '--cached', '--name-only')).toBe('p/cart.ts\n');
  expect(box.intact('fix').status).toBe(0);
  expect(box.git('diff', '--cached', '--name-only')).toBe('p/[id].ts\np/cart.ts\n');

  box.sh(`echo '// only staged' > 'p/[id].ts'; git add p`);
  box.write({ 'p/[id].ts': tax });
  expect(box.intact('fix').stdout).toContain('What was staged of p/[id].ts is kept in refs/intact/staged.');
  expect(box.git('show', 'refs/intact/staged:p/[id].ts')).toBe('// only staged\n');
});

test('drift warns, blocks with --strict, and is staged by fix --strict', () => {
  const box = arrange({
    base: { 'tax.ts': tax },
    staged: { 'cart.ts': cart },
    unstaged: { 'tax.ts': tax.replace('0.2', '0.3') },
  });
  expect(box.intact()).toMatchInlineSnapshot(`
    {
      "status": 0,
      "stderr": "",
      "stdout": "! This commit may go ahead, but has 1 warning.

      warning tax.ts (modified)
        cart.ts:2  total uses tax, which has unstaged edits

      To commit what you tested:  git add tax.ts    or:  intact fix --strict
    ",
    }
  `);
  expect(box.intact('--strict').status).toBe(1);
  expect(box.intact('fix', '--strict').stdout).toContain('Staged tax.ts');
});

test('why shows both directions with their chains', () => {
  const page = "import { total } from './cart';\nexport const page = total;\nexport const title = 'Shop';\n";
  const box = arrange({ base: { ...pair, 'page.ts': page }, unstaged: { 'tax.ts': tax + fee } });
  expect(box.intact('why', 'tax.ts:tax').stdout).toMatchInlineSnapshot(`
    "tax.ts:tax needs nothing in this repository.

    tax.ts:tax is needed by:
      cart.ts:total
      cart.ts:total ← page.ts:page
    "
  `);
  expect(JSON.parse(box.intact('why', 'page.ts', '--json').stdout).needs).toEqual([
    { file: 'cart.ts', state: 'committed', chain: ['page.ts', 'cart.ts'] },
    { file: 'tax.ts', state: 'modified', chain: ['page.ts', 'cart.ts', 'tax.ts'] },
  ]);
  expect(box.intact('why', 'tax.ts:tix')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean tax?'),
  });
});

test('what cannot run exits with 2, the cause and the next step', () => {
  const box = arrange();
  const outside = box.run(process.execPath, [bin], { cwd: box.top });
  expect(outside).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/not in the working tree of a git repository\n.*--dir/),
  });
  expect(box.intact('--strct')).toMatchObject({ status: 2, stderr: expect.stringMatching(/--strict[^]*--help/) });
  expect(box.intact('chek')).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean check?') });
  box.write({ '.intact.json': { ignroe: [] } });
  expect(box.intact('--no-daemon')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "ignore"?'),
  });
});
