import picocolors from 'picocolors';
import { printable } from '../terminal-text.ts';
import { explainFinding, type Finding } from './check.ts';
import type { Status } from './status.ts';

/** HEAD brought errors of its own, and no remote has it yet. */
export interface BrokenHead {
  commit: string;
  errors: Finding[];
}

export function statusWithHead(status: Status, head: BrokenHead | null): Status {
  if (!head) return status;
  // The zsh snippet that people have installed waits for the verdict only if the line ends in "pending".
  // The remark has no comma, at which hooks/status.pl ends a value.
  const text = status.state === 'pending' ? status.text : `${status.text} (HEAD broken)`;
  return { ...status, text, headErrors: head.errors.length };
}

/** It never blocks, since git does not tell a hook whether the commit replaces HEAD or follows it. */
export function renderBrokenHead({ commit, errors }: BrokenHead, color: boolean): string {
  const { yellow, bold } = picocolors.createColors(color);
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : '';
  return [
    yellow(`⚠ HEAD (${commit.slice(0, 9)}) does not build on its own, and is not pushed yet.`),
    ...errors.slice(0, 1).map((error) => `  ${printable(explainFinding(error))}${more}`),
    `  Unless this commit amends it with the cure:  ${bold('intact mend')}`,
    '',
  ].join('\n');
}
