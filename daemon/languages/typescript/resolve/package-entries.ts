// The maps of a manifest: `exports`, `imports` and `typesVersions`. Libraries stop at the first condition that matches,
// where the compiler goes on to the next when a file is missing, and they know no versioned `types@` conditions.
import satisfies from 'semver/functions/satisfies.js';
import { isRecord, unique } from '../../../../common/collections.ts';
import { asRecord, asTexts, mapValues } from '../facts/values.ts';
import { applyPaths, matchStar } from './specifiers.ts';

/** Says whether a condition such as `import` holds for whoever loads the package. */
export type Conditions = (name: string) => boolean;

export const ANY_CONDITION: Conditions = () => true;

/** No real manifest nests its conditions this deeply. */
const MAX_DEPTH = 32;

/** The targets that `exports` offers for a subpath ('' for the package itself), in the order in which they are tried. */
export function exportTargets(exports: unknown, subpath: string, holds: Conditions): string[] {
  const hasSubpaths = Object.keys(asRecord(exports)).some((key) => key.startsWith('.'));
  return mappedTargets(hasSubpaths ? exports : { '.': exports }, subpath ? `./${subpath}` : '.', holds);
}

/** The same for any map from names to targets, as `imports` is. */
export function mappedTargets(map: unknown, name: string, holds: Conditions): string[] {
  const entries = asRecord(map);
  const key = Object.hasOwn(entries, name) ? name : bestPattern(Object.keys(entries), name);
  if (key === undefined) return [];
  const targets = targetsOf(entries[key], holds, 0);
  // `null` withholds the entry, so nothing after it counts.
  const offered = targets.includes(null) ? targets.slice(0, targets.indexOf(null)) : targets;
  const star = matchStar(key, name);
  const fill = (target: string): string =>
    star === undefined ? target + name.slice(key.length) : key === name ? target : target.replaceAll('*', () => star);
  return unique((holds === ANY_CONDITION ? targets : offered).filter((target) => target !== null).map(fill));
}

/** Where `typesVersions` sends a path within its package. */
export function versionedTargets(typesVersions: unknown, path: string, version: () => string): string[] {
  const [, table] = Object.entries(asRecord(typesVersions)).find(([range]) => satisfies(version(), range)) ?? [];
  return applyPaths(mapValues(table, asTexts), path)?.targets ?? [];
}

/** As in Node, the longest text before the `*` wins, and then the longest key. A final slash is the older form. */
function bestPattern(keys: string[], name: string): string | undefined {
  const prefixOf = (key: string): number => (key.includes('*') ? key.indexOf('*') + 1 : key.length);
  return keys
    .filter((key) => (key.endsWith('/') ? name.startsWith(key) : matchStar(key, name) !== undefined))
    .toSorted((a, b) => prefixOf(b) - prefixOf(a) || b.length - a.length)[0];
}

function targetsOf(value: unknown, holds: Conditions, depth: number): (string | null)[] {
  if (typeof value === 'string' || value === null) return [value];
  if (depth > MAX_DEPTH) return [];
  const branches: unknown[] = isRecord(value)
    ? Object.entries(value).flatMap(([condition, branch]) =>
        condition === 'default' || holds(condition) ? [branch] : [],
      )
    : [value].flat();
  return branches.flatMap((branch) => targetsOf(branch, holds, depth + 1));
}
