import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tsconfig } from '../support/fixtures.ts';
import { stagings } from '../support/random-project.ts';
import { tsc } from '../support/tsc.ts';
import { atCommit, diskOf, head, hook, indexOf, sharedBox, status, treeOfEverything, treeOfHead } from './support.ts';

const arrange = sharedBox();
const numRuns = Number(process.env.INTACT_PROPERTY_RUNS ?? 6);
const seed = Number(process.env.INTACT_PROPERTY_SEED ?? 1);

const AWKWARD = [
  'echo two >> notes.md; git add notes.md; echo three >> notes.md',
  'echo new > announced.md; git add -N announced.md',
  'chmod +x run.sh',
  'ln -s notes.md link',
  'rm swap; mkdir swap; echo inside > swap/file',
  'git rm -q old.txt',
];
const fixed = {
  'notes.md': 'one\n',
  'run.sh': 'ls\n',
  swap: 'file\n',
  'old.txt': 'old\n',
  'tsconfig.json': tsconfig({ paths: { '~/*': ['./*'] } }),
};

test('same tree, every prefix passes, nothing lost on abort', { timeout: 60_000 * numRuns }, async () => {
  const property = fc.asyncProperty(
    stagings,
    fc.subarray(AWKWARD, { minLength: 1 }),
    fc.nat(),
    async (staging, awkward, stop) => {
      const box = arrange({ ...staging, base: { ...staging.base, ...fixed }, after: awkward.join('\n') });
      const before = [head(box), indexOf(box), diskOf(box)];
      const tree = treeOfEverything(box);
      const entriesOf = (files) => box.git('ls-files', '--stage', '--', ...files);
      const { commits, blocked, unchecked } = await box.ask('plan');
      expect({ blocked, unchecked }).toEqual({ blocked: null, unchecked: [] });

      const made = stop % commits.length;
      const remaining = commits.slice(made).flatMap(({ files }) => files);
      const staged = entriesOf(remaining);
      atCommit(box, made + 2, 'exit 1');
      expect(JSON.parse(box.intact('commit', '--yes', '--json').stdout).commits).toHaveLength(made);
      expect(entriesOf(remaining)).toBe(staged);
      box.intact('commit', '--abort');
      expect([head(box), indexOf(box), diskOf(box)]).toEqual(before);

      // The compiler itself judges each commit, on a real checkout.
      hook(box, 'pre-commit', `rm -rf ../out; git checkout-index -a --prefix=../out/ && '${tsc}' -p ../out`);
      expect(box.intact('commit', '--yes', '--json')).toMatchObject({ status: 0, stderr: '' });
      expect([treeOfHead(box), status(box), diskOf(box)]).toEqual([tree, '', before[2]]);
    },
  );
  await fc.assert(property, { numRuns, seed, endOnFailure: true });
});
