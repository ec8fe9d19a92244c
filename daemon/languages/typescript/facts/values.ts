// Configuration files hold whatever people typed. These take the part that has the expected form.
import { isRecord } from '../../../../common/collections.ts';
import { lineAt } from '../../../../common/text.ts';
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

/** The line on which each string first stands in a JSON text. */
export function linesOf(text: string, strings: string[], from = 0): Record<string, number> {
  return Object.fromEntries(
    strings.map((string) => [string, lineAt(text, text.indexOf(JSON.stringify(string), from))]),
  );
}
