import { exports as resolveExports, imports as resolveImports, type Package as Manifest } from 'resolve.exports';
import { unique } from '../../../../common/collections.ts';

/** We cannot know who will load a package, so each kind of consumer is tried, those that lead to source first. */
const CONSUMERS = [
  ['types', 'import', 'node'],
  ['types', 'require', 'node'],
  ['import', 'node'],
  ['require', 'node'],
  ['import', 'module', 'browser', 'development'],
  ['source', 'svelte', 'solid', 'style', 'sass', 'react-native', 'bun', 'deno', 'worker', 'production', 'import'],
];

/** The files that a package's `exports` offers for a subpath ('' for the package itself). */
export function exportTargets(exports: unknown, subpath: string, conditions: readonly string[]): string[] {
  const manifest = { name: 'package', exports } as Manifest;
  return forEachConsumer(conditions, (options) => resolveExports(manifest, subpath ? `./${subpath}` : '.', options));
}

export function importTargets(imports: unknown, specifier: string, conditions: readonly string[]): string[] {
  const manifest = { name: 'package', imports } as Manifest;
  return forEachConsumer(conditions, (options) => resolveImports(manifest, specifier, options));
}

function forEachConsumer(
  custom: readonly string[],
  resolve: (options: { unsafe: true; conditions: string[] }) => string[] | void,
): string[] {
  const targets = CONSUMERS.flatMap((conditions) => {
    try {
      return resolve({ unsafe: true, conditions: [...custom, ...conditions] }) ?? [];
    } catch {
      // The library throws when there is no such entry.
      return [];
    }
  });
  return unique(targets);
}

/** Whether the map has the subpath at all, under whatever condition. */
export function offersSubpath(exports: unknown, subpath: string): boolean {
  const conditions = Array.from(JSON.stringify(exports).matchAll(/"([^".][^"]*)":/g), ([, name = '']) => name);
  return exportTargets(exports, subpath, conditions).length > 0;
}
