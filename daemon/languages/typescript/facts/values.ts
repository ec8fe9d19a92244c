// Configuration files hold whatever people typed. These take the part that has the expected form.
import { isRecord } from '../../../../common/collections.ts';
import { lineAt } from '../../../../common/text.ts';
import type { Kinds } from './install-types.ts';
import type { Ranges } from './types.ts';

export function asRecord(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}

export function asText(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

export function asTexts(value: unknown): string[] | undefined {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : undefined;
}

export function mapValues<T>(value: unknown, convert: (item: unknown) => T | undefined): Record<string, T> {
  const converted = Object.entries(asRecord(value)).map(([key, item]) => [key, convert(item)] as const);
  return Object.fromEntries(converted.filter((pair): pair is [string, T] => pair[1] !== undefined));
}

export function asRanges(value: unknown): Ranges {
  return mapValues(value, asText);
}

/** What is installed for a package, from its manifest or from a lockfile's record of it. */
export function dependenciesOf(manifest: unknown, rangeOf: (item: unknown) => string | undefined = asText): Ranges {
  const { devDependencies, dependencies, optionalDependencies } = asRecord(manifest);
  return mapValues(
    { ...asRecord(devDependencies), ...asRecord(dependencies), ...asRecord(optionalDependencies) },
    rangeOf,
  );
}

/** The kind of each dependency. Where a name has several, optional goes before ordinary, and that before dev. */
export function kindsOf(manifest: unknown): Kinds {
  const { devDependencies, dependencies, optionalDependencies } = asRecord(manifest);
  const dev = Object.keys(asRecord(devDependencies)).filter((name) => !Object.hasOwn(asRecord(dependencies), name));
  return Object.fromEntries([
    ...dev.map((name) => [name, 'dev'] as const),
    ...Object.keys(asRecord(optionalDependencies)).map((name) => [name, 'optional'] as const),
  ]);
}

/** The names that `peerDependenciesMeta` or `dependenciesMeta` calls optional. */
export function optionalIn(meta: unknown): string[] {
  const isOptional = ([, entry]: [string, unknown]): boolean =>
    [true, 'true'].some((yes) => asRecord(entry).optional === yes);
  return Object.entries(asRecord(meta))
    .filter(isOptional)
    .map(([name]) => name);
}

export function catalogsOf({ catalog, catalogs }: Record<string, unknown>): Record<string, Ranges> {
  return { ...mapValues(catalogs, asRanges), ...(catalog !== undefined && { default: asRanges(catalog) }) };
}

/** The line on which each string first stands in a JSON text. */
export function linesOf(text: string, strings: string[], from = 0): Record<string, number> {
  return Object.fromEntries(
    strings.map((string) => [string, lineAt(text, text.indexOf(JSON.stringify(string), from))]),
  );
}
