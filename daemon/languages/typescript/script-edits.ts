// Tells the edits of a script that can break no import, its own or another file's. Most edits are of that kind.
import { groupBy } from '../../../common/collections.ts';
import { COMMENT_TYPE, type Import, type ScriptSummary } from './facts/types.ts';

/** Whether a script still offers all that an importer's problems can depend on. More exports bring no new problem. */
export function keepsSurface(before: ScriptSummary | undefined, after: ScriptSummary | undefined): boolean {
  if (before === after || !before || !after) return before === after;
  const offersOf = ({ exports, imports }: ScriptSummary): string[] => [
    ...exports.map(([name, local]) => (local === COMMENT_TYPE ? `type ${name}` : name)),
    ...imports.filter(({ star }) => star).map(({ specifier }) => `* ${specifier}`),
  ];
  const offers = new Set(offersOf(after));
  return (
    before.open === after.open && before.format === after.format && offersOf(before).every((offer) => offers.has(offer))
  );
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
