// A barrel may pass on the names of hundreds of files, and few steps from one snapshot to the next alter any of them.
import { folderOfKey } from '../../graph/watch-index.ts';
import type { ExportTable } from './export-table.ts';
import type { ScriptSummary } from './facts/types.ts';

/** The table of a module with `export *`, and what it was made from. */
export interface Barrel {
  table: ExportTable;
  scripts: ReadonlyMap<string, ScriptSummary | undefined>;
  /** Those on which the targets of the `export *` depend. */
  keys: ReadonlySet<string>;
}

/** What lies between two snapshots. */
export interface Difference {
  changed: readonly string[];
  /** The keys of the imports that may lead elsewhere now. */
  stale: readonly string[];
}

/** Those of `barrels` that a step leaves as they are. `scriptAt` reads the snapshot after it. */
export function keptBarrels(
  barrels: ReadonlyMap<string, Barrel>,
  { changed, stale }: Difference,
  scriptAt: (path: string) => ScriptSummary | undefined,
): Map<string, Barrel> {
  if (stale.some((key) => folderOfKey(key) !== undefined)) return new Map();
  const isKept = ({ scripts, keys }: Barrel): boolean =>
    !stale.some((key) => keys.has(key)) &&
    changed.every((path) => !scripts.has(path) || offersTheSame(scripts.get(path), scriptAt(path)));
  return new Map([...barrels].filter(([, barrel]) => isKept(barrel)));
}

function offersTheSame(before: ScriptSummary | undefined, after: ScriptSummary | undefined): boolean {
  const listsAll = ({ open, imports }: ScriptSummary): boolean => !open && !imports.some(({ star }) => star);
  if (before === after) return true;
  return !!before && !!after && listsAll(before) && listsAll(after) && before.exports === after.exports;
}
