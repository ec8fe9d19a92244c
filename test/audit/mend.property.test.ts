import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diskOf, sharedBox, treeOfEverything, treeOfHead } from '../plan/support.ts';
import { tsconfig } from '../support/fixtures.ts';
import { versions } from '../support/random-project.ts';
import { tsc } from '../support/tsc.ts';
import { mend, stateOf, undo } from './mend-support.ts';

const arrange = sharedBox();
const numRuns = Number(process.env.RUNS ?? 2);
const seed = Number(process.env.SEED ?? 1);

/** Whether each of a step's files is remembered. One that is forgotten waits for a later step. */
const memories = fc.infiniteStream(fc.boolean());

test(
  'every commit passes, same final tree, nothing lost, undo restores all',
  { timeout: 60_000 * numRuns },
  async () => {
    let mendedRuns = 0;
    const property = fc.asyncProperty(versions, memories, fc.nat(2), async ([first, ...later], remembers, ending) => {
      const box = arrange({ base: { ...first, 'tsconfig.json': tsconfig({ paths: { '~/*': ['./*'] } }) } });
      const stageSome = (): void => {
        const changed = box.git('ls-files', '--modified', '--others', '--exclude-standard').match(/.+/g) ?? [];
        const chosen = changed.filter(() => remembers.next().value);
        if (chosen.length > 0) box.git('add', '--', ...chosen);
      };
      // The working tree compiles at every step, as its author's would.
      for (const [at, files] of later.entries()) {
        const gone = Object.keys(later[at - 1] ?? first).map((path) => [path, null]);
        box.write({ ...Object.fromEntries(gone), ...files });
        stageSome();
        box.git('commit', '-q', '--allow-empty', '-m', `step ${at}`);
      }
      // What is still forgotten ends up in a last commit, partly in the index, or only in the working tree.
      const isAllCommitted = ending === 0;
      if (isAllCommitted) box.commit({}, 'the rest');
      if (ending === 1) stageSome();
      box.sh('echo staged > notes.md; git add notes.md; echo unstaged >> notes.md; echo untracked > other.md');
      const [before, disk, tree, everything] = [stateOf(box), diskOf(box), treeOfHead(box), treeOfEverything(box)];

      const report = await mend(box, { types: true });
      expect(report.commits.filter(({ result }) => result === 'broken')).toEqual([]);
      // The compiler itself judges each commit, on an export.
      box.sh(`for commit in $(git rev-list HEAD); do
      rm -rf ../out; mkdir ../out; git archive $commit | tar -xC ../out; '${tsc}' -p ../out
    done`);
      const uncommitted = ({ from }) => from.includes('index') || from.includes('worktree');
      const taken = report.commits.flatMap(({ moves }) => moves.filter(uncommitted).map(({ file }) => file));
      const gained = box.git('diff', '--name-only', '--no-renames', tree.trim(), 'HEAD').match(/.+/g) ?? [];
      expect(gained.filter((path) => isAllCommitted || !taken.includes(path))).toEqual([]);
      expect([diskOf(box), treeOfEverything(box), box.git('show', ':notes.md')]).toEqual([
        disk,
        everything,
        'staged\n',
      ]);
      const kept = report.commits.filter(({ result }) => result !== 'dropped').map(({ subject }) => subject);
      expect(box.git('log', '--reverse', '--format=%s').trim().split('\n')).toEqual(kept);

      if (report.status === 'done') {
        mendedRuns++;
        await undo(box);
      }
      expect(stateOf(box)).toEqual(before);
    });
    await fc.assert(property, { numRuns, seed, endOnFailure: true, unbiased: true });
    expect(mendedRuns).toBeGreaterThan(0);
  },
);
