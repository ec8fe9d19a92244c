import type { OnProgress } from '../../common/protocol/messages.ts';
import {
  reportOf,
  type AuditedCommit,
  type AuditReport,
  type Commit,
  type Outcome,
  type Shard,
  type AuditQuery,
} from '../../common/reports/audit.ts';
import type { Tools } from '../check/tools.ts';
import type { FactCache } from '../graph/facts/fact-cache.ts';
import { History } from './history.ts';
import { findLateNeeds, withLateNeeds } from './late-needs.ts';
import { walkingOrder } from './order.ts';
import { outcomeOf, withFarHealer, type AuditContext, type CommitResult } from './outcome.ts';
import { historyPolicy } from './policy.ts';
import { digest, Results, setupOf } from './results.ts';
import { TreeDiffs } from './tree-diffs.ts';
import { walk } from './walk.ts';

const EMPTY: Outcome = { verdict: 'empty', findings: [], unchecked: [] };
const CUT_OFF: Outcome = {
  verdict: 'skipped',
  findings: [],
  unchecked: [{ file: '.', reason: 'its parents are not in this shallow clone' }],
};

/** Judges each commit of a range against its parents, in this process. It checks nothing out. */
export async function auditHistory(tools: Tools, query: AuditQuery, onProgress: OnProgress): Promise<AuditReport> {
  const { location, settings, checker, languages, facts } = tools;
  const { types = false, shard } = query;
  const history = await History.read(location, query);
  const own = shard ? sliceOf(history.commits, shard) : history.commits;
  const results = new Results(location, settings, types, history);
  const trees = new TreeDiffs(location);
  // The compilers need the declarations of most files that they look at.
  if (!types) facts.expectHistory();
  try {
    const outcomes = new Map(
      own.map(({ commit }) => [commit, history.cutOff.has(commit) ? CUT_OFF : results.get(commit)]),
    );
    const pending = own.filter(({ commit }) => !outcomes.get(commit)).toReversed();
    const context = { checker, languages, history, trees, policy: historyPolicy(facts), types };
    let done = 0;
    facts.onProgress = (progress) => done === 0 && onProgress(progress);
    for await (const [commit, { outcome, reach, isPartial }] of resultsOf(context, facts, pending)) {
      outcomes.set(commit, outcome);
      if (!isPartial) results.put(commit, reach, outcome);
      done++;
      onProgress({ task: 'Auditing', done, total: pending.length });
    }
    for (const [commit, late] of await findLateNeeds(tools, history, trees, own))
      outcomes.set(commit, withLateNeeds(outcomes.get(commit) ?? EMPTY, late));
    const commits = own.map((commit) => audited(commit, outcomes.get(commit.commit) ?? EMPTY, history));
    const report = reportOf(history.description, commits);
    return shard
      ? {
          ...report,
          shard: {
            ...shard,
            run: digest(
              setupOf(settings, types),
              history.commits.map(({ commit }) => commit),
            ),
          },
        }
      : report;
  } finally {
    results.close();
    trees.close();
  }
}

/** The result of each commit, as soon as it is final. Long breaks come last, when all that could heal them is parsed. */
async function* resultsOf(
  context: AuditContext,
  facts: FactCache,
  commits: readonly Commit[],
): AsyncGenerator<[commit: string, CommitResult]> {
  const order = walkingOrder(commits);
  const open = new Map<string, CommitResult>();
  for await (const {
    commit: { commit },
    isEmpty,
    ...snapshots
  } of walk(context.trees, facts, order)) {
    const result: CommitResult = isEmpty
      ? { outcome: EMPTY, reach: 0, isPartial: false }
      : await outcomeOf(context, commit, snapshots);
    if (result.unhealed) open.set(commit, result);
    else yield [commit, result];
  }
  const broken = order.filter(({ commit }) => open.has(commit));
  for await (const {
    commit: { commit },
    ...snapshots
  } of walk(context.trees, facts, broken)) {
    const near = open.get(commit);
    if (near) yield [commit, await withFarHealer(context, commit, snapshots, near)];
  }
}

/** Neighbours stay together, because each commit is reached from the one before. */
function sliceOf(commits: readonly Commit[], { index, count }: Shard): Commit[] {
  const boundary = (part: number): number => Math.floor((part * commits.length) / count);
  return commits.slice(boundary(index - 1), boundary(index));
}

function audited(commit: Commit, outcome: Outcome, { ancestry }: History): AuditedCommit {
  const entry = { ...commit, ...outcome };
  return outcome.verdict === 'broken' ? { ...entry, stretch: ancestry.stretch(entry).length } : entry;
}
