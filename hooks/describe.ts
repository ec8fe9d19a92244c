import { printable } from '../common/terminal-text.ts';
import type { Change } from './change.ts';
import { shownPath } from './inspect.ts';

/** With paths from the root, as reports give them. */
export function reportedChanges(root: string, changes: Change[]): Change[] {
  return changes.map((change) => ({ ...change, file: shownPath(root, change.file) }));
}

export function describeChange({ action, file, note }: Change): string {
  return printable(`${action.charAt(0).toUpperCase()}${action.slice(1)} ${file}${note ? ` (${note})` : ''}`);
}
