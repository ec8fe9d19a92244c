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

/** Commits are read and parsed in batches that are large enough to keep the parsers busy. */
const BATCH_COMMITS = 128;
/** Some stretches of a history are slow to parse and others slow to judge. A long lead keeps both kinds of work going. */
const BATCHES_AHEAD = 24;

/** The snapshots of each commit in turn, each made from the one before. Later batches are parsed meanwhile. */
export async function* walk(trees: TreeDiffs, facts: FactCache, commits: readonly Commit[]): AsyncGenerator<Visit> {
  const ahead: Promise<Step[]>[] = [];
  let isOver = false;
  const prepare = (start: number): void => {
    const batch = commits.slice(start, start + BATCH_COMMITS);
    // Two batches are under way, so that no parser idles while the last files of one are finished.
    const steps = Promise.resolve(ahead.at(-2)).then(() =>
      isOver ? [] : prepared(trees, facts, batch, commits[start - 1]?.commit),
    );
    // A failure is reported when the batch is needed.
    steps.catch(() => {});
    ahead.push(steps);
  };
  let current = Snapshot.of();
  for (let at = 0; at < BATCHES_AHEAD; at++) prepare(at * BATCH_COMMITS);
  try {
    for (let start = 0; start < commits.length; start += BATCH_COMMITS) {
      prepare(start + BATCHES_AHEAD * BATCH_COMMITS);
      const steps = (await ahead.shift()) ?? [];
      for (const { commit, toBase, edits, toOtherParents } of steps) {
        const base = (toBase.length > 0 ? current.with(toBase) : current).keptLean();
        const candidate = (current = base.with(edits));
        const otherParents = toOtherParents.map((others) => candidate.with(others));
        const nearestParent = otherParents.find((_, at) => 2 * (toOtherParents[at]?.length ?? 0) < edits.length);
        // Judging never waits, and the parsers are only fed when the event loop turns.
        await setImmediate();
        yield { commit, base, candidate, otherParents, nearestParent, isEmpty: edits.length === 0 };
      }
    }
  } finally {
    // Work that outlived a failure would start git again, and keep the process alive.
    isOver = true;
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
  await facts.storeVersions(steps.flatMap(({ toBase, edits }) => [...toBase, ...edits]));
  return steps;
}
