import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tsconfig } from '../support/fixtures.ts';
import { stagings } from '../support/random-project.ts';
import { repo } from '../support/sandbox.ts';
import { tsc } from '../support/tsc.ts';

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 25);
const config = { 'tsconfig.json': tsconfig({ lib: ['es5'], skipLibCheck: true, paths: { '~/*': ['./*'] } }) };

test('the verdict is that of tsc on an export of the index, warm or cold', { timeout: 5000 * numRuns }, async () => {
  const box = repo();
  const exported = join(box.top, 'export');
  const compiles = () => {
    rmSync(exported, { recursive: true, force: true });
    box.git('checkout-index', '-a', `--prefix=${exported}/`);
    return box.run(tsc, ['-p', exported]).status === 0;
  };
  const seen = new Set<string>();

  const agrees = fc.asyncProperty(stagings, async ({ base, staged, unstaged }) => {
    box.reset();
    box.arrange({ base: { ...config, ...base }, staged, unstaged });
    const report = await box.check();
    seen.add(report.verdict);
    expect(report.verdict !== 'broken', JSON.stringify(report, null, 1)).toBe(compiles());
    expect(await box.cold('check')).toEqual(report);
    if (report.verdict !== 'broken') return;

    box.git('add', '-A', '--', ...report.fix);
    expect(compiles(), `after staging ${report.fix.join()}`).toBe(true);
    // Only the half of a rename may be more than the compiler needs.
    for (const path of report.fix.filter((candidate) => candidate in base && unstaged[candidate] !== null)) {
      box.git('reset', '-q', '--', path);
      expect(compiles(), `${path} is needless in ${report.fix.join()}`).toBe(false);
      box.git('add', '--', path);
    }
  });
  await fc.assert(agrees, { seed, numRuns, endOnFailure: true });
  expect([...seen]).toEqual(expect.arrayContaining(['atomic', 'broken']));
});
