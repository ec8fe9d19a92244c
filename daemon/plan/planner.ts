import { unique } from '../../common/collections.ts';
import type { Progress } from '../../common/protocol/messages.ts';
import { tidyUnchecked } from '../../common/reports/check.ts';
import type { GuessedMessage, Plan, PlannedCommit, PlanOptions } from '../../common/reports/plan.ts';
import type { Checker } from '../check/checker.ts';
import { summaryOfHunk } from '../check/hunks/file-hunks.ts';
import type { HunkSource } from '../check/hunks/hunks.ts';
import { listingOf } from '../check/hunks/listing.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { Analysis, type Background, type Work } from './analysis.ts';
import { Changes, hunksOf } from './changes.ts';
import { Grouping } from './groups.ts';
import { explainSteps } from './reasons.ts';
import { Series } from './series.ts';
import { pickedEdits } from './topics/staged.ts';
import { filesOf } from './units.ts';

/** All that the planner knows of a repository. */
export interface PlanInputs extends Background {
  checker: Checker;
  repository: HunkSource;
}

/** Splits the work into commits of which each builds on the ones before. */
export async function planCommits(
  inputs: PlanInputs,
  work: Work & { index: Snapshot },
  { by = 'type', hunks: mayCut = false }: PlanOptions,
  onProgress: (progress: Progress) => void,
): Promise<Pick<Plan, 'commits' | 'hunks' | 'blocked' | 'unchecked'>> {
  const { checker, repository } = inputs;
  const cutter = mayCut ? repository : undefined;
  const changes = await Changes.of(checker.graph, repository.blobs, work.head, work.goal, cutter);
  const analysis = new Analysis(changes, inputs, work);
  const { topics, evidence } = analysis.findTopics(await pickedEdits(changes.edits, work, repository.blobs));
  const groups = new Grouping(changes, analysis.labels).groups(topics, by);

  const series = new Series(checker, changes, analysis.labels, groups, work.head);
  const blocked = await series.build((done, total) => onProgress({ task: 'verifying commits', done, total }));

  const explanations = explainSteps(series.steps, changes, analysis.labels, { groups, evidence });
  const topicOf = new Map(topics.flatMap((topic) => topic.map((unit) => [unit, topic] as const)));
  const { hunks } = changes;
  const commits = series.steps.map(({ units }, at): PlannedCommit => {
    const company = unique(units.map((unit) => topicOf.get(unit) ?? [])).flat();
    const { guessed, vague, ...message } = analysis.messageOf(units, company);
    const { reason = '', forced = false } = explanations[at] ?? {};
    const contents = hunks ? listingOf(hunks, hunksOf(units)) : { files: filesOf(units) };
    return { ...message, ...contents, reason, guessed, vague, forced };
  });
  const unchecked = tidyUnchecked(series.steps.flatMap((step) => step.unchecked));
  return { commits, ...(hunks && { hunks: hunks.all.map(summaryOfHunk) }), blocked, unchecked };
}

/** The message for all of the work as one commit. */
export async function describeWork(inputs: PlanInputs, work: Work): Promise<GuessedMessage> {
  const changes = await Changes.of(inputs.checker.graph, inputs.repository.blobs, work.head, work.goal);
  return new Analysis(changes, inputs, work).messageOf(changes.units);
}
