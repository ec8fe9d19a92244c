import type { Checker } from '../check/checker.ts';
import { groupBy } from '../../common/collections.ts';
import type { Progress } from '../graph/facts/fact-cache.ts';
import { writeBody } from './messages/body.ts';
import type { Conventions } from '../../common/messages/conventions.ts';
import type { Message } from '../../common/messages/format.ts';
import { Scopes, type PastCommit } from './messages/scopes.ts';
import { writeSubject } from './messages/subject.ts';
import type { Fingerprint } from '../../common/git/fingerprint.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { tidyUnchecked } from '../../common/reports/check.ts';
import { classify } from './classify.ts';
import { Grouping } from './groups.ts';
import { stemOf } from '../graph/file-kinds.ts';
import { explainSteps } from './reasons.ts';
import { Refactorings } from './refactorings.ts';
import type { Plan } from '../../common/reports/plan.ts';
import { findReverts } from './reverts.ts';
import { Series } from './series.ts';
import { Survey } from './changes.ts';
import { filesOf, type Unit } from './units.ts';

/** All that the planner knows of a repository. It does no I/O of its own. */
export interface Workbench {
  checker: Checker;
  blobs: BlobSource;
  conventions: Conventions;
  history: readonly PastCommit[];
}

export interface Work {
  head: Snapshot;
  goal: Snapshot;
  /** The true blob ids of what changed. */
  fingerprint: Fingerprint;
}

export type GuessedMessage = Message & { guessed: boolean };

interface Study {
  survey: Survey;
  grouping: Grouping;
  messageOf: (units: readonly Unit[]) => GuessedMessage;
}

/** Splits the work into commits of which each builds on the ones before. */
export async function planCommits(
  workbench: Workbench,
  work: Work,
  onProgress: (progress: Progress) => void,
): Promise<Pick<Plan, 'commits' | 'blocked' | 'unchecked'>> {
  const { survey, grouping, messageOf } = await study(workbench, work);
  const series = new Series(workbench.checker, survey, grouping, work.head, work.goal);
  const blocked = await series.build((done, total) => onProgress({ task: 'verifying commits', done, total }));
  const explanations = explainSteps(series.steps, survey, grouping);
  const commits = series.steps.map(({ units }, at) => {
    const { guessed, ...message } = messageOf(units);
    const { reason = '', forced = false } = explanations[at] ?? {};
    return { ...message, files: filesOf(units), reason, guessed, forced };
  });
  return { commits, blocked, unchecked: tidyUnchecked(series.steps.flatMap(({ unchecked }) => unchecked)) };
}

/** The message for all of the work as one commit. */
export async function describeWork(workbench: Workbench, work: Work): Promise<GuessedMessage> {
  const { survey, messageOf } = await study(workbench, work);
  return messageOf(survey.units);
}

async function study({ checker, blobs, conventions, history }: Workbench, work: Work): Promise<Study> {
  const survey = await Survey.of(checker.graph, blobs, work.head, work.goal);
  const refactorings = new Refactorings(survey.edits);
  const labels = classify(survey.edits, {
    links: survey.links,
    refactorings,
    scopes: new Scopes(conventions, [work.goal, work.head], history),
    reverted: findReverts(history, work.fingerprint),
  });
  const grouping = new Grouping(survey, labels);
  const testsByStem = groupBy(
    survey.edits.filter(({ kind }) => kind === 'test'),
    ({ path }) => stemOf(path),
  );
  const messageOf = (units: readonly Unit[]): GuessedMessage => {
    const { type, scope, guessed, reverts } = grouping.labelOf(units);
    const edits = units.flatMap((unit) => unit.edits);
    const leading = edits.filter((edit) => labels.get(edit)?.type === type);
    const tests = leading.flatMap(({ path }) => testsByStem.get(stemOf(path)) ?? []);
    const subject = writeSubject({
      type,
      edits: leading,
      tests,
      links: survey.linksFrom(units),
      refactorings,
      reverts,
    });
    return { type, scope, subject, body: writeBody(edits, refactorings, reverts), guessed };
  };
  return { survey, grouping, messageOf };
}
