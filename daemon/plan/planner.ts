import { groupBy } from '../../common/collections.ts';
import type { Fingerprint } from '../../common/git/fingerprint.ts';
import type { Conventions } from '../../common/messages/conventions.ts';
import type { Progress } from '../../common/protocol/messages.ts';
import { tidyUnchecked } from '../../common/reports/check.ts';
import type { Plan, GuessedMessage } from '../../common/reports/plan.ts';
import type { Checker } from '../check/checker.ts';
import type { FileKinds } from '../graph/file-kinds.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { Changes } from './changes.ts';
import { classify } from './classify.ts';
import { Grouping } from './groups.ts';
import { writeBody } from './messages/body.ts';
import { Scopes, type PastCommit } from './messages/scopes.ts';
import { writeSubject } from './messages/subject.ts';
import { explainSteps } from './reasons.ts';
import { Refactorings } from './refactorings.ts';
import { findReverts } from './reverts.ts';
import { Series } from './series.ts';
import { stemOf } from './stems.ts';
import { filesOf, type Unit } from './units.ts';

/** All that the planner knows of a repository. It does no I/O of its own. */
export interface PlanInputs {
  checker: Checker;
  kinds: FileKinds;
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

interface Analysis {
  changes: Changes;
  grouping: Grouping;
  messageOf: (units: readonly Unit[]) => GuessedMessage;
}

/** Splits the work into commits of which each builds on the ones before. */
export async function planCommits(
  inputs: PlanInputs,
  work: Work,
  onProgress: (progress: Progress) => void,
): Promise<Pick<Plan, 'commits' | 'blocked' | 'unchecked'>> {
  const { changes, grouping, messageOf } = await analyse(inputs, work);
  const series = new Series(inputs.checker, changes, grouping, work.head, work.goal);
  const blocked = await series.build((done, total) => onProgress({ task: 'verifying commits', done, total }));
  const explanations = explainSteps(series.steps, changes, grouping);
  const commits = series.steps.map(({ units }, at) => {
    const { guessed, ...message } = messageOf(units);
    const { reason = '', forced = false } = explanations[at] ?? {};
    return { ...message, files: filesOf(units), reason, guessed, forced };
  });
  return { commits, blocked, unchecked: tidyUnchecked(series.steps.flatMap(({ unchecked }) => unchecked)) };
}

/** The message for all of the work as one commit. */
export async function describeWork(inputs: PlanInputs, work: Work): Promise<GuessedMessage> {
  const { changes, messageOf } = await analyse(inputs, work);
  return messageOf(changes.units);
}

async function analyse({ checker, kinds, blobs, conventions, history }: PlanInputs, work: Work): Promise<Analysis> {
  const changes = await Changes.of(checker.graph, blobs, work.head, work.goal);
  const refactorings = new Refactorings(changes.edits);
  const labels = classify(changes.edits, {
    links: changes.links,
    refactorings,
    scopes: new Scopes(conventions, kinds, [work.goal, work.head], history),
    reverted: findReverts(history, work.fingerprint),
  });
  const grouping = new Grouping(changes, labels);
  const testsByStem = groupBy(
    changes.edits.filter(({ kind }) => kind === 'test'),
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
      links: changes.linksFrom(units),
      refactorings,
      reverts,
    });
    return { type, scope, subject, body: writeBody(edits, refactorings, reverts), guessed };
  };
  return { changes, grouping, messageOf };
}
