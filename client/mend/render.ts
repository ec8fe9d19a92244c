import picocolors from 'picocolors';
import { abridged } from '../../common/collections.ts';
import { listOf } from '../../common/messages/format.ts';
import { explainFinding } from '../../common/reports/check.ts';
import type { Move, Obstacle } from '../../common/reports/mend.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import { shortId } from '../audit/text.ts';
import { renderBackup } from '../backup.ts';
import type { MendReport, ReportedCommit } from './report.ts';

type Colors = ReturnType<typeof picocolors.createColors>;

const SHOWN_FINDINGS = 3;

export const OBSTACLES: Record<Obstacle, string> = {
  'no-cure': 'no later work cures it',
  'no-safe-cure': 'what cures it would bring other errors',
  'broken-cure': 'its cure has an error of its own, which no later work cures',
  'breaks-later-commit': 'its cure would break a later commit',
  secret: 'its cure looks like a secret, and is not committed for you',
};

/** What would move where. Every move is listed, since this is what the user agrees to. */
export function renderMending(report: MendReport, color: boolean): string[] {
  const colors = picocolors.createColors(color);
  const { commits, warnings, unchecked } = report;
  const subjects = new Map(commits.map(({ commit, subject }) => [commit, subject]));
  const remarks = [
    ...limited(warnings.map((finding) => `warning: ${explainFinding(finding)}`)),
    ...limited(unchecked.map(({ file, reason }) => `not checked in ${file}: ${reason}`)),
  ];
  return [
    ...commits.flatMap((entry) => renderCommit(entry, subjects, colors)),
    ...(remarks.length > 0 ? [...remarks.map((line) => colors.dim(printable(line))), ''] : []),
  ];
}

/** The last lines: what was done, or would be. */
export function renderOutcome(report: MendReport, color: boolean): string[] {
  const { green, red } = picocolors.createColors(color);
  const { status, commits, branches, range } = report;
  const count = (...results: ReportedCommit['result'][]): number =>
    commits.filter(({ result }) => results.includes(result)).length;
  const [dropped, broken] = [count('dropped'), count('broken')];
  const inPart = commits.filter(({ result, moves }) => result === 'broken' && moves.length > 0).length;
  const mended = `${plural(count('mended') + inPart, 'commit')}${inPart > 0 ? ` (${inPart} only in part)` : ''}`;
  const left =
    broken > 0
      ? [
          red(
            `✗ ${plural(broken, 'commit')} cannot be mended${inPart > 0 ? ' whole' : ''}, and ${broken > 1 ? 'stay' : 'stays'} broken.`,
          ),
        ]
      : [];
  if (status === 'declined') return ['Nothing was changed.'];
  if (status === 'unchanged') {
    if (commits.length === 0) return [`No commit to mend (${printable(range)}).`];
    return broken > 0 ? left : [`${green('✓')} No break in ${plural(commits.length, 'commit')} (${printable(range)}).`];
  }
  const others = printable(listOf(branches, Infinity));
  const verb = branches.length > 1 ? 'point' : 'points';
  if (status === 'planned') {
    return [
      `This would mend ${mended}${dropped > 0 ? ` and drop ${dropped}` : ''}. The working tree stays as it is.`,
      ...(others ? [`  ${others} would still point into the old series.`] : []),
      ...left,
    ];
  }
  return [
    `${green('✓')} Mended ${mended}${dropped > 0 ? ` and dropped ${dropped}` : ''}. HEAD is ${shortId(report.head ?? '')}.`,
    ...(others ? [`  ${others} still ${verb} into the old series.`] : []),
    ...renderBackup(report.backedUp).map((line) => `  ${line}`),
    '  To take it back:  intact mend --undo',
    ...left,
  ];
}

export function describeMove({ file, kind, symbols }: Move): string {
  if (kind === 'part') return `${symbols.length > 0 ? listOf(symbols, 4) : 'some lines'} in ${file}`;
  return { added: file, deleted: `the removal of ${file}`, whole: `the edits of ${file}` }[kind];
}

function renderCommit(entry: ReportedCommit, subjects: ReadonlyMap<string, string>, colors: Colors): string[] {
  const { commit, subject, result, errors, moves, obstacle, remaining } = entry;
  if (result === 'kept' || result === 'rewritten') return [];
  const title = `${colors.yellow(shortId(commit))} ${colors.bold(printable(subject))}`;
  const placeOf = (source: string): string => {
    if (source === 'index') return 'the index';
    return source === 'worktree' ? 'the working tree' : `${shortId(source)} (${subjects.get(source)})`;
  };
  return [
    `${errors.length > 0 ? colors.red('✗') : '-'} ${title}`,
    ...limited(errors.map(explainFinding)).map((line) => `    ${printable(line)}`),
    ...moves.map((move) => printable(`  takes ${describeMove(move)} from ${listOf(move.from.map(placeOf), 3)}`)),
    ...(result === 'dropped' ? ['  has no change left, and is dropped'] : []),
    ...(obstacle ? [`  ${moves.length > 0 ? 'stays broken' : 'stays as it is'}: ${OBSTACLES[obstacle]}`] : []),
    ...(!obstacle && remaining.length > 0 ? ['  keeps type errors that no later work cures, which only warn:'] : []),
    ...limited(remaining.map(explainFinding)).map((line) => `    ${printable(line)}`),
    '',
  ];
}

function limited(lines: string[]): string[] {
  return abridged(lines, SHOWN_FINDINGS, (count) => `… and ${count} more (--json has all)`);
}
