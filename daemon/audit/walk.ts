import { setImmediate } from 'node:timers/promises';
import type { Commit } from '../../common/reports/audit.ts';
import type { CommitSnapshots } from '../check/comparison.ts';
import type { FactCache } from '../graph/facts/fact-cache.ts';
import { Snapshot } from '../repo/snapshot.ts';
import { readSteps, type Step } from './steps.ts';
import type { TreeDiffs } from './tree-diffs.ts';

export interface Visit extends CommitSnapshots {
  commit: Commit;
  /** It has the files of its first parent. */
  isEmpty: boolean;
}

/** Commits are read and parsed in batches: enough to keep the parsers busy, and few enough to stay in memory. */
const BATCH_COMMITS = 128;

/** The snapshots of each commit in turn, each made from the one before. Later batches are parsed meanwhile. */
export async function* walk(trees: TreeDiffs, facts: FactCache, commits: readonly Commit[]): AsyncGenerator<Visit> {
  const prepare = (start: number): Promise<Step[]> => {
    const steps = prepared(trees, facts, commits.slice(start, start + BATCH_COMMITS), commits[start - 1]?.commit);
    // A failure is reported when the batch is needed.
    steps.catch(() => {});
    return steps;
  };
  let current = Snapshot.of();
  // Two batches are under way, so that no parser idles while the last files of one are finished.
  const ahead = [prepare(0), prepare(BATCH_COMMITS)];
  try {
    for (let start = 0; start < commits.length; start += BATCH_COMMITS) {
      const steps = (await ahead.shift()) ?? [];
      ahead.push(prepare(start + 2 * BATCH_COMMITS));
      for (const { commit, toBase, edits, toOtherParents } of steps) {
        const base = (toBase.length > 0 ? current.with(toBase) : current).keptLean();
        const candidate = (current = base.with(edits));
        const otherParents = toOtherParents.map((others) => candidate.with(others));
        // Judging never waits, and the parsers are only fed when the event loop turns.
        await setImmediate();
        yield { commit, base, candidate, otherParents, isEmpty: edits.length === 0 };
      }
    }
  } finally {
    // Work that outlived a failure would start git again, and keep the process alive.
    await Promise.allSettled(ahead);
  }
}

async function prepared(
  trees: TreeDiffs,
  facts: FactCache,
  commits: readonly Commit[],
  start: string | undefined,
): Promise<Step[]> {
  const steps = await readSteps(trees, commits, start);
  await facts.loadVersions(steps.flatMap(({ toBase, edits }) => [...toBase, ...edits]));
  return steps;
}
