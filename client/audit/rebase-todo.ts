import type { AuditedCommit } from '../../common/reports/audit.ts';
import type { Mending, Remedy, Amendment } from '../../common/reports/rebase-list.ts';
import { printable, shellQuote } from '../../common/terminal-text.ts';
import { shortId } from './text.ts';

/** A list for `git rebase -i`. It has no comments, because their sign is a setting. */
export function renderTodo({ picks, remedies }: Mending): string[] {
  const stops = new Set(remedies.filter(({ kind }) => kind === 'edit').map(({ broken }) => broken));
  return picks.flatMap(({ commit, amendments }) => [
    todoLine(stops.has(commit) ? 'edit' : 'pick', commit),
    ...amendments.map(amendmentLine),
  ]);
}

/** What the list does and how to apply it, for the terminal. */
export function explainTodo({ onto, remedies }: Mending): string[] {
  if (remedies.length === 0) return ['Nothing needs mending: this list keeps the series as it is.'];
  return [
    ...remedies.map(explain),
    'Save the list as FILE, then run:',
    // The check keeps a commit that was made since from being dropped.
    `  git -c rebase.missingCommitsCheck=error -c sequence.editor='cp FILE' rebase -i ${onto ?? '--root'}`,
  ];
}

function explain({ broken, kind }: Remedy): string {
  const [id, healer] = [shortId(broken.commit), shortId(broken.healedBy ?? '')];
  return {
    reorder: `${healer} moves before ${id}, which needs it.`,
    fixup: `${healer} is folded into ${id}, which needs it.`,
    take: `${id} takes the files that it needs from ${healer}.`,
    edit: `No safe move mends ${id}, so the rebase stops there for you to amend it.`,
  }[kind];
}

function amendmentLine(amendment: Amendment): string {
  if ('fixup' in amendment) return todoLine('fixup', amendment.fixup);
  const restore = `git --literal-pathspecs restore --source=${amendment.from.commit} --staged --worktree --`;
  return `exec ${restore} ${amendment.take.map(shellQuote).join(' ')} && git commit --quiet --amend --no-edit`;
}

function todoLine(verb: string, { commit, subject }: AuditedCommit): string {
  return `${verb} ${commit} ${printable(subject)}`;
}
