import { groupBy } from '../../common/collections.ts';
import { TOP_LEVEL } from '../graph/language.ts';
import type { Label } from '../../common/messages/format.ts';
import type { PastCommit } from './history.ts';
import type { Scopes } from './messages/scopes.ts';
import {
  differsInCommentsOnly,
  differsInLayoutOnly,
  differsInLintOnly,
  isCommentOnly,
  newMembers,
  newNames,
  parameterChange,
  takesUp,
} from './code-clues.ts';
import type { Edit } from './edits.ts';
import { entriesOf, releaseOf } from './entries.ts';
import type { Link } from './links.ts';
import type { Refactorings } from './refactorings.ts';

export interface Classified extends Label {
  guessed: boolean;
  /** The commit that the edit undoes. */
  reverts?: PastCommit;
}

type Intent = Pick<Classified, 'type' | 'guessed'> & { scope?: string };

const sure = (type: string, scope?: string): Intent => ({ type, scope, guessed: false });
const guess = (type: string): Intent => ({ type, guessed: true });

export interface Evidence {
  links: readonly Link[];
  refactorings: Refactorings;
  scopes: Scopes;
  reverted: ReadonlyMap<string, PastCommit>;
}

/** Gives each edit a type and a scope. */
export function classify(edits: readonly Edit[], evidence: Evidence): Map<Edit, Classified> {
  const { links, refactorings, scopes, reverted } = evidence;
  const intents = new Map(edits.map((edit) => [edit, intentOf(edit, refactorings)]));
  const additions = links.filter(({ kind }) => kind === 'added');
  // Code that starts to use a new feature is part of it.
  for (const { later, earlier } of additions) {
    const isOpen = later.kind === 'code' && intents.get(later)?.guessed;
    const isNew = earlier.symbols.added.some((symbol) => !refactorings.explains(symbol)) || earlier.status === 'added';
    if (isOpen && isNew && intents.get(earlier)?.type === 'feat') intents.set(later, guess('feat'));
  }
  // So is code that follows a new parameter or member.
  for (const { later, earlier, kind } of links) {
    const lead = intents.get(earlier)?.type ?? '';
    const isOpen = later.kind === 'code' && kind === 'changed' && intents.get(later)?.type === 'fix';
    if (isOpen && /^(feat|refactor)$/.test(lead) && takesUp(later, earlier)) intents.set(later, guess(lead));
  }
  // Imports that follow a move are part of it.
  for (const { later, earlier } of links) {
    for (const [follower, lead] of [
      [later, earlier],
      [earlier, later],
    ] as const) {
      const isMove = intents.get(lead)?.type === 'refactor' && !intents.get(lead)?.guessed;
      if (isMove && intents.get(follower)?.type === 'refactor') intents.set(follower, sure('refactor'));
    }
  }
  const users = groupBy(additions, ({ earlier }) => earlier);
  return new Map(
    Array.from(intents, ([edit, intent]): [Edit, Classified] => {
      // Data and images belong to the code that brings them in.
      const owner = edit.kind === 'other' ? users.get(edit)?.[0]?.later : undefined;
      const reverts = reverted.get(edit.path);
      const { type, scope, guessed } = reverts ? sure('revert') : ((owner && intents.get(owner)) ?? intent);
      const label = scopes.labelOf((owner ?? edit).path, type, scope);
      return [edit, { ...label, guessed: guessed && label.type === type, reverts }];
    }),
  );
}

function intentOf(edit: Edit, refactorings: Refactorings): Intent {
  if (edit.isSubmodule) return sure('build', 'deps');
  if (edit.becomes) return sure('chore');
  switch (edit.kind) {
    case 'lockfile':
      return sure('build', 'deps');
    case 'manifest':
      if (releaseOf(edit) && edit.status === 'changed') return sure('chore', 'release');
      return edit.status === 'changed' && entriesOf(edit).some(({ isDependency }) => isDependency)
        ? sure('build', 'deps')
        : sure('build');
    case 'lint':
      return sure('chore', 'lint');
    case 'other':
      return sure('chore');
    case 'test':
      if (edit.status !== 'changed' || edit.symbols.changed.length > 0) return sure('test');
      return differsInLintOnly(edit) ? sure('chore', 'lint') : sure(isCommentOnly(edit) ? 'docs' : 'test');
    case 'code':
      return intentOfCode(edit, refactorings);
    default:
      return sure(edit.kind);
  }
}

function intentOfCode(edit: Edit, refactorings: Refactorings): Intent {
  const { status, symbols, before, after } = edit;
  if (status === 'removed') return guess('refactor');
  if (releaseOf(edit)) return sure('chore', 'release');
  const added = symbols.added.filter((symbol) => !refactorings.explains(symbol));
  const changed = symbols.changed.filter((symbol) => !refactorings.onlyFollows(edit, symbol));
  const isReshuffle =
    added.length < symbols.added.length ||
    changed.length < symbols.changed.length ||
    symbols.removed.some((symbol) => refactorings.explains(symbol));
  if (status === 'added')
    return isReshuffle && !added.some(({ exported }) => exported) ? sure('refactor') : sure('feat');
  if (added.some(({ exported }) => exported)) return changed.length > 0 ? guess('feat') : sure('feat');

  const isUnread = before.declarations.length + after.declarations.length === 0;
  const lines = [...before.ownLines, ...after.ownLines];
  if (changed.length === 0 && added.length === 0) {
    if (isReshuffle || (status === 'moved' && (!isUnread || lines.length === 0))) return sure('refactor');
    if (differsInLintOnly(edit)) return sure('chore', 'lint');
    if (differsInLayoutOnly(edit) && !isCommentOnly(edit)) return sure('style');
    if (differsInCommentsOnly(edit)) return sure('docs');
    const exportsMore =
      after.ownLines.some(({ text }) => text.startsWith('export ')) && after.text.length > before.text.length;
    if (exportsMore && symbols.removed.length === 0) return guess('feat');
    return guess(isUnread && !lines.every(({ text }) => /^(import|export)\b/.test(text)) ? 'fix' : 'refactor');
  }
  if (changed.some((symbol) => newMembers(edit, symbol).length > 0 && symbol.exported)) return guess('feat');
  const signatures = changed
    .filter(({ exported }) => exported)
    .flatMap((symbol) => parameterChange(edit, symbol) ?? []);
  if (signatures.some(({ gained }) => gained.length > 0)) return guess('feat');
  if (changed.some((symbol) => newNames(edit, symbol, /(.*)/).some((name) => /cache|memoi[sz]|^memo$/i.test(name))))
    return guess('perf');
  const isRework = status === 'moved' || symbols.removed.length > 0 || signatures.some(({ isRetyped }) => !isRetyped);
  if (changed.length === 0) return guess(added.some(({ name }) => name === TOP_LEVEL) ? 'feat' : 'refactor');
  return guess(isRework ? 'refactor' : 'fix');
}
