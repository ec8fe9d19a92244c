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
// With this many files, a cold hook parses on demand.
const padding = Object.fromEntries(Array.from({ length: 100 }, (_, at) => [`data/${at}.json`, '{}']));
const config = {
  ...padding,
  'tsconfig.json': tsconfig({ lib: ['es5'], skipLibCheck: true, paths: { '~/*': ['./*'] } }),
};

test(
  'the verdict is that of tsc on an export of the index: warm or cold, and for the hook too',
  { timeout: 5000 * numRuns },
  async () => {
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
      // The hook goes first, so that no whole verdict is ready for it.
      const { report: forHook } = await box.cold('hook-verdict');
      const { block } = await box.ask('hook', { fresh: true });
      const report = await box.check();
      expect([forHook.verdict, block], JSON.stringify(report, null, 1)).toEqual([
        report.verdict,
        report.verdict === 'broken',
      ]);
      seen.add(report.verdict);
      expect(report.verdict !== 'broken', JSON.stringify(report, null, 1)).toBe(compiles());
      expect(await box.cold('check')).toEqual(report);
      if (report.verdict !== 'broken') return;
      const stagedTree = box.git('write-tree').trim();

      box.git('add', '-A', '--', ...forHook.fix);
      expect(compiles(), `after staging the hook's ${forHook.fix.join()}`).toBe(true);
      box.git('read-tree', stagedTree);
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
  },
);
