import type { Progress } from '../graph/facts/fact-cache.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { loadSettings } from '../../common/settings/load.ts';
import { History, type RangeQuery } from './history.ts';
import { Judge } from './outcome.ts';
import {
  reportOf,
  type AuditedCommit,
  type AuditReport,
  type Commit,
  type Outcome,
  type Shard,
} from '../../common/reports/audit.ts';
import { digest, Results, setupOf } from './results.ts';
import { walk } from './walk.ts';
import { Workbench } from './workbench.ts';

export interface AuditOptions extends RangeQuery {
  /** Ask the compilers too, with the packages that are installed now. */
  types?: boolean;
  shard?: Shard;
  /** `total` leaves out the commits whose results were stored. */
  onProgress?: (progress: Progress) => void;
}

const EMPTY: Outcome = { verdict: 'empty', findings: [], unchecked: [] };
const CUT_OFF: Outcome = {
  verdict: 'skipped',
  findings: [],
  unchecked: [{ file: '.', reason: 'its parents are not in this shallow clone' }],
};

/** Judges each commit of a range against its parents, in this process. It checks nothing out. */
export async function auditHistory(location: RepoLocation, options: AuditOptions = {}): Promise<AuditReport> {
  const { types = false, shard, onProgress } = options;
  const settings = loadSettings(location.root);
  const history = await History.read(location, options);
  const own = shard ? sliceOf(history.commits, shard) : history.commits;
  const results = new Results(location, settings, types, history);
  const bench = new Workbench(location, settings, types);
  try {
    const outcomes = new Map(
      own.map(({ commit }) => [commit, history.cutOff.has(commit) ? CUT_OFF : results.get(commit)]),
    );
    const pending = own.filter(({ commit }) => !outcomes.get(commit)).toReversed();
    const judge = new Judge(bench, history);
    let done = 0;
    bench.facts.onProgress = (progress) => done === 0 && onProgress?.(progress);
    for await (const { commit, isEmpty, ...subject } of walk(bench, pending)) {
      const { outcome, reach, isPartial } = isEmpty
        ? { outcome: EMPTY, reach: 0, isPartial: false }
        : await judge.judge(commit.commit, subject);
      outcomes.set(commit.commit, outcome);
      if (!isPartial) results.put(commit.commit, reach, outcome);
      done++;
      onProgress?.({ task: 'Auditing', done, total: pending.length });
    }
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
    await bench.close();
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
