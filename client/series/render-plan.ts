import colors from 'picocolors';
import { abridged, groupBy, unique } from '../../common/collections.ts';
import { formatHeader, listOf } from '../../common/messages/format.ts';
import { explainFinding, type Finding } from '../../common/reports/check.ts';
import type { Blocked, HunkSummary, Move, Plan, PlannedCommit } from '../../common/reports/plan.ts';
import { printable } from '../../common/terminal-text.ts';
import { plural } from '../../common/text.ts';
import { wantsColor } from '../output.ts';
import { hunksByFile, nameOfHunk } from '../render-hunks.ts';

const SHOWN = 10;

export function renderPlan(plan: Plan, verbose = false): string[] {
  const { commits } = plan;
  const files = plural(unique(commits.flatMap((commit) => commit.files)).length, 'file');
  const title = commits.length > 0 ? `${plural(commits.length, 'commit')} for ${files}` : 'Nothing to commit.';
  return [
    title,
    ...commits.flatMap((commit, at) => ['', ...renderCommit(commit, `${at + 1}.`, verbose, plan.hunks)]),
    ...renderRemarks(plan, verbose),
  ];
}

export function renderCommit(
  commit: PlannedCommit,
  number: string,
  verbose: boolean,
  hunks: readonly HunkSummary[] = [],
): string[] {
  const { bold, dim } = colors.createColors(wantsColor());
  const indent = ' '.repeat(number.length + 1);
  const parts = hunksByFile(hunks.filter(({ id }) => commit.hunks?.includes(id)));
  const files = commit.files.map((file) => (parts.has(file) ? `${file}, in part: ${parts.get(file)}` : file));
  const details = [
    ...limited(files, verbose).map(printable),
    ...(commit.reason ? [dim(printable(commit.reason))] : []),
    ...(verbose && commit.body ? ['', ...commit.body.split('\n').map(printable)] : []),
  ];
  const doubts = [commit.guessed && 'the type is a guess', commit.vague && 'the subject is vague'].filter(Boolean);
  return [
    `${number} ${bold(printable(formatHeader(commit)))}${doubts.length > 0 ? dim(`  (${doubts.join('; ')})`) : ''}`,
    ...details.map((line) => line && indent + line),
  ];
}

export function renderBlocked({ files, findings }: Blocked, verbose = false): string[] {
  return [
    `✗ ${plural(files.length, 'file')} cannot be committed without an error:`,
    ...limited(files, verbose).map((file) => `  ${printable(file)}`),
    '',
    ...renderFindings(findings, verbose),
    '',
    '  Correct the errors, and run this again.',
  ];
}

export function renderFindings(findings: Finding[], verbose = false): string[] {
  const lines = findings.map(
    (finding) => explainFinding(finding) + (finding.needs.length > 0 ? ` (needs ${finding.needs.join(', ')})` : ''),
  );
  return limited(lines, verbose).map((line) => `  ${printable(line)}`);
}

export function renderMoves(moves: readonly Move[], hunks: readonly HunkSummary[] = []): string[] {
  const lines = moves.map(({ hunk: id, file, to }) => {
    const hunk = hunks.find((known) => known.id === id);
    const what = hunk && !hunk.whole ? `${nameOfHunk(hunk)} of ${file} (hunk ${id})` : file;
    return `    ${printable(to === null ? `leave out ${what}` : `move ${what} to commit ${to + 1}`)}`;
  });
  return lines.length > 0 ? ['', '  Every commit builds if you', ...lines] : [];
}

export function renderRemarks(
  { blocked, leftOut, unchecked }: Pick<Plan, 'blocked' | 'leftOut' | 'unchecked'>,
  verbose: boolean,
): string[] {
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...limited(lines, verbose).map((line) => `  ${printable(line)}`)] : [];
  return [
    ...section(
      'Left out:',
      leftOut.map(({ file, reason }) => `${file} ${reason}`),
    ),
    ...section(
      'Not checked:',
      Array.from(
        groupBy(unchecked, ({ reason }) => reason),
        ([reason, entries]) =>
          `${listOf(
            entries.map(({ file }) => file),
            verbose ? Infinity : 2,
          )}: ${reason}`,
      ),
    ),
    ...(blocked ? ['', ...renderBlocked(blocked, verbose)] : []),
  ];
}

function limited(lines: string[], verbose: boolean): string[] {
  return verbose ? lines : abridged(lines, SHOWN, (count) => `… and ${count} more`);
}
