import { unique } from '../collections.ts';
import type { Finding } from './check.ts';

/** With more names than this, the setting is long, and the rule itself is the likelier nuisance. */
const MOST_NAMES = 3;

/**
 * The narrowest entry of `.intact.json` that overrules the errors which no staging cures. Undefined if there are none,
 * or if git itself would refuse the commit.
 */
export function overrulingSetting(findings: readonly Finding[]): string | undefined {
  const stuck = findings.filter(({ severity, needs }) => severity === 'error' && needs.length === 0);
  if (stuck.length === 0 || stuck.some(({ rule }) => rule === 'conflict')) return undefined;
  const list = (names: string[]): string => `[${names.map((name) => JSON.stringify(name)).join(', ')}]`;
  const specifiers = unique(stuck.map(({ specifier }) => specifier ?? ''));
  if (!specifiers.includes('') && specifiers.length <= MOST_NAMES) return `"ignoreSpecifiers": ${list(specifiers)}`;
  // `ignore` takes globs, and routes have names such as [id].ts.
  const files = unique(stuck.map(({ file }) => file.replace(/[\\*?[\]{}()!+@|]/g, '\\$&')));
  if (files.length <= MOST_NAMES && stuck.every(({ run }) => !run)) return `"ignore": ${list(files)}`;
  return `"rules": { ${unique(stuck.map(({ rule }) => `"${rule}": "warning"`)).join(', ')} }`;
}
