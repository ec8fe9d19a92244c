import { sortedUnique } from '../../common/collections.ts';
import { formatHeader, listOf, type Header } from '../../common/messages/format.ts';
import type { Plan } from '../../common/reports/plan.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import { renderBackup } from '../backup.ts';
import { renderRemarks } from './render-plan.ts';

export type Status = 'done' | 'aborted' | 'rejected' | 'interrupted' | 'failed';

export interface Summary extends Pick<Plan, 'blocked' | 'leftOut' | 'unchecked'> {
  schema: 1;
  status: Status;
  /** Where HEAD was before. */
  start: string | null;
  commits: { commit: string; title: string; files: string[] }[];
  skipped: (Header & { files: string[]; reason: string })[];
  /** The planned files that the run did not get to. */
  remaining: string[];
  /** The files that a hook committed otherwise than planned. */
  changedByHooks: string[];
  /** The files whose staged version is in the backup. */
  backedUp: string[];
}

const ENDINGS: Record<Exclude<Status, 'done'>, string> = {
  aborted: 'Stopped.',
  rejected: '✗ git refused the next commit; its reason is above.',
  interrupted: 'Interrupted.',
  failed: '✗ Stopped by an error.',
};

/** Of a run that has done nothing yet. */
export function summaryOf({ head, commits, blocked, leftOut, unchecked }: Plan): Summary {
  return {
    schema: 1,
    status: 'failed',
    start: head,
    commits: [],
    skipped: [],
    remaining: sortedUnique(commits.flatMap(({ files }) => files)),
    changedByHooks: [],
    backedUp: [],
    blocked,
    leftOut,
    unchecked,
  };
}

export function renderSummary(summary: Summary): string[] {
  const { status, commits, skipped, remaining, changedByHooks, backedUp } = summary;
  const lines = [
    `Made ${commits.length > 0 ? `${plural(commits.length, 'commit')}:` : 'no commit.'}`,
    ...commits.map(({ commit, title }) => `  ${commit.slice(0, 8)} ${title}`),
  ];
  if (skipped.length > 0)
    lines.push(`Skipped ${skipped.length}:`, ...skipped.map((skip) => `  ${formatHeader(skip)} (${skip.reason})`));
  if (changedByHooks.length > 0) lines.push(`A hook changed what was committed of ${listOf(changedByHooks, 5)}.`);
  lines.push(...renderBackup(backedUp));
  if (status !== 'done') {
    lines.push('', `${ENDINGS[status]} Not committed, and staged as before: ${plural(remaining.length, 'file')}.`);
    lines.push('  To go on:  intact commit', ...(commits.length > 0 ? ['  To undo:  intact commit --abort'] : []));
  }
  return [...lines.map(printable), ...renderRemarks(summary, false)];
}
