import type { Finding } from '../../common/reports/check.ts';
import type { Change } from '../graph/change.ts';
import { TOP_LEVEL, type Declaration, type SymbolRef } from '../graph/language.ts';
import type { View } from '../graph/view.ts';

/** The declarations of `path` whose code in `view` is not in `other`. */
export function differingDeclarations(view: View, other: View, path: string): Declaration[] {
  const hashes = new Map(other.declarations(path).map(({ name, hash }) => [name, hash]));
  return view.declarations(path).filter(({ name, hash }) => hashes.get(name) !== hash);
}

/** Changed code that uses, directly or not, a symbol whose code differs in `worktree`. */
export function findDrift({ base, candidate, paths }: Change, worktree: View): Finding[] {
  const drifted = driftedSymbols(candidate, worktree);
  if (drifted.size === 0) return [];

  const findings: Finding[] = [];
  const reached = new Set<string>();
  const queue = paths.flatMap((file) =>
    differingDeclarations(candidate, base, file).map((root) => ({
      at: { file, symbol: root.name },
      file,
      root,
      via: [] as string[],
    })),
  );
  for (const { at, file, root, via } of queue) {
    for (const used of candidate.uses(at)) {
      const key = keyOf(used);
      if (reached.has(key) || (used.file === file && used.symbol === root.name)) continue;
      reached.add(key);
      queue.push({ at: used, file, root, via: [...via.slice(0, 2), used.symbol] });
      if (!drifted.has(key)) continue;
      const user = root.name === TOP_LEVEL ? 'this file' : root.name;
      const route = via.length > 0 ? ` (through ${via[0]}${via.length > 1 ? ' and more' : ''})` : '';
      const message = `${user} uses ${used.symbol}${route}, which has unstaged edits`;
      findings.push({
        severity: 'warning',
        rule: 'drift',
        file,
        line: root.line,
        symbol: used.symbol,
        message,
        needs: [used.file],
      });
    }
  }
  return findings;
}

function driftedSymbols(candidate: View, worktree: View): Set<string> {
  const edited = candidate.snapshot.diff(worktree.snapshot).filter((path) => candidate.snapshot.has(path));
  return new Set(
    edited.flatMap((file) =>
      differingDeclarations(candidate, worktree, file).map(({ name }) => keyOf({ file, symbol: name })),
    ),
  );
}

function keyOf({ file, symbol }: SymbolRef): string {
  return `${file}\0${symbol}`;
}
