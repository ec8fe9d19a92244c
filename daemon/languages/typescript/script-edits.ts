// Tells the edits of a script that can break no import, its own or another file's. Most edits are of that kind.
import { groupBy } from '../../../common/collections.ts';
import { exportsIn, movedOrGone } from './facts/export-list.ts';
import { COMMENT_TYPE, type Import, type ScriptSummary } from './facts/types.ts';

/** Whether a script's importers can tell no difference, except in the names that it lists. */
export function keepsManner(before: ScriptSummary | undefined, after: ScriptSummary | undefined): boolean {
  if (before === after || !before || !after) return before === after;
  const starsOf = ({ imports }: ScriptSummary): string[] =>
    imports.flatMap(({ star, specifier }) => (star ? specifier : []));
  const stars = new Set(starsOf(after));
  return (
    before.open === after.open && before.format === after.format && starsOf(before).every((star) => stars.has(star))
  );
}

/** The exports that are gone, or are only a type in a comment now. More exports bring no new problem. */
export function lostExports(before: ScriptSummary | undefined, after: ScriptSummary | undefined): string[] {
  if (before === after || !before || !after) return [];
  const moved = movedOrGone(before.exports, after.exports);
  const now = new Map(moved.length > 0 ? exportsIn(after.exports) : []);
  const isLost = (name: string, local: string): boolean =>
    !now.has(name) || (now.get(name) === COMMENT_TYPE && local !== COMMENT_TYPE);
  return moved.filter(([name, local]) => isLost(name, local)).map(([name]) => name);
}

/** Whether a script imports nothing that it did not import before, in the same way. */
export function keepsImports(before: ScriptSummary | undefined, after: ScriptSummary | undefined): boolean {
  if (!before || !after || after.syntaxError) return false;
  if (before === after) return !after.imports.some(({ mock }) => mock);
  const mannerOf = ({ line: _line, names, ...manner }: Import): string => JSON.stringify([manner, names.length > 0]);
  const keeps = (old: Import | undefined, entry: Import): boolean =>
    // What a mock offers is in a file that nothing watches.
    !entry.mock &&
    old !== undefined &&
    mannerOf(old) === mannerOf(entry) &&
    entry.names.every(([name, , , member]) => old.names.some((own) => own[0] === name && own[3] === member));
  const olds = groupBy(before.imports, ({ specifier }) => specifier);
  return [...groupBy(after.imports, ({ specifier }) => specifier)].every(([specifier, entries]) => {
    const old = olds.get(specifier);
    return old?.length === entries.length && entries.every((entry, at) => keeps(old[at], entry));
  });
}
