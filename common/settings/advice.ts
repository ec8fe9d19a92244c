import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { isRecord } from '../collections.ts';
import { settingsSchema } from './schema.ts';

/** What was probably meant by an unknown key below `where`: a neighbour, or a setting that belongs elsewhere. */
export function adviceOn(key: string, where: readonly string[]): string {
  const all = pathsIn(z.toJSONSchema(settingsSchema, { io: 'input' }));
  const parent = where.filter((step) => !/^\d+$/.test(step)).join('.');
  const neighbours = all.filter((path) => path.slice(0, -1).join('.') === parent).map((path) => path.slice(-1));
  const gap = (path: string[]): number => gapBetween(key.toLowerCase(), path.at(-1)?.toLowerCase() ?? '');
  const [nearest] = [...neighbours, ...all].toSorted((a, b) => gap(a) - gap(b));
  return nearest && gap(nearest) <= Math.max(2, key.length / 3)
    ? `did you mean "${nearest.join('.')}"?`
    : `known here: ${neighbours
        .flat()
        .filter((name) => name !== '$schema')
        .join(', ')}`;
}

/** A name that is cut short is as near as one with a slip in it. */
function gapBetween(key: string, name: string): number {
  return Math.min(distance(key, name), key.length > 3 && name.startsWith(key) ? 2 : Infinity);
}

function pathsIn(node: unknown): string[][] {
  if (!isRecord(node)) return [];
  const { properties, propertyNames, items } = node;
  if (isRecord(propertyNames) && Array.isArray(propertyNames.enum))
    return propertyNames.enum.map((name) => [String(name)]);
  if (!isRecord(properties)) return pathsIn(items);
  return Object.entries(properties).flatMap(([name, child]) => [
    [name],
    ...pathsIn(child).map((path) => [name].concat(path)),
  ]);
}
