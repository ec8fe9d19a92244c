import { exportsIn } from './facts/export-list.ts';
import type { ScriptSummary } from './facts/types.ts';

export interface ExportTable {
  /** Each name with the file that lists it, which differs from the module's own behind `export *`. */
  names: ReadonlyMap<string, { file: string; local: string }>;
  /** There may be more names than these. */
  isOpen: boolean;
}

export interface Provider {
  file: string;
  script: ScriptSummary | undefined;
  isOpen: boolean;
}

/** Neighbouring snapshots share most of their tables. */
const lastTables = new WeakMap<ScriptSummary, { providers: Provider[]; table: ExportTable }>();

/** What the first of `providers` exports. The others are those behind its `export *`, nearest first. */
export function exportTableOf(providers: Provider[]): ExportTable {
  const own = providers[0]?.script;
  const last = own && lastTables.get(own);
  if (last?.providers.length === providers.length && providers.every((one, at) => isSame(one, last.providers[at])))
    return last.table;
  const names = new Map<string, { file: string; local: string }>();
  for (const [at, { file, script }] of providers.entries()) {
    const passesDefault = at === 0 || own?.format === 'commonjs';
    for (const [name, local] of exportsIn(script?.exports))
      if ((passesDefault || name !== 'default') && !names.has(name)) names.set(name, { file, local });
  }
  const table = { names, isOpen: providers.some(({ isOpen }) => isOpen) };
  if (own) lastTables.set(own, { providers, table });
  return table;
}

function isSame(a: Provider, b: Provider | undefined): boolean {
  return a.file === b?.file && a.script === b.script && a.isOpen === b.isOpen;
}
