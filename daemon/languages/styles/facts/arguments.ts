// The parameters of Sass mixins and functions, and the arguments of their calls.
import type { Call, Signature } from './types.ts';

/** A longer list is not judged. Without a limit, each of many nested calls would be read to the end of the text. */
const MAX_LIST_LENGTH = 1000;
const TOKEN = /"[^"]*"|'[^']*'|\/\*[^]*?\*\/|[^]/g;
const NAMED = /^(\$[\p{L}\p{N}_-]+)\s*(:)?/u;

/** `code` follows the name in a definition. */
export function signatureIn(code: string): Signature | undefined {
  const items = itemsIn(code);
  const fixed = items?.filter((item) => !item.endsWith('...')).map((item) => NAMED.exec(item) ?? []);
  if (!items || !fixed) return undefined;
  return {
    names: fixed.map(([, name = '']) => normal(name)),
    required: fixed.flatMap(([, name = '', colon]) => (colon ? [] : normal(name))),
    takesMore: fixed.length < items.length,
  };
}

/** `code` follows the name in a call. Undefined if the arguments cannot be counted, as in `pad($list...)`. */
export function argumentsIn(code: string): Omit<Call, 'use'> | undefined {
  const items = itemsIn(code);
  if (!items || items.some((item) => item.endsWith('...'))) return undefined;
  const named = items
    .map((item) => NAMED.exec(item) ?? [])
    .flatMap(([, name = '', colon]) => (colon ? normal(name) : []));
  return { positional: items.length - named.length, named };
}

/** Why Sass would refuse the call, as the end of a sentence about the member. */
export function mismatchOf({ positional, named }: Call, { names, required, takesMore }: Signature): string | undefined {
  const missing = required.find((name) => names.indexOf(name) >= positional && !named.includes(name));
  if (missing) return `needs ${missing}`;
  if (takesMore) return undefined;
  const unknown = named.find((name) => !names.includes(name));
  if (unknown) return `has no parameter ${unknown}`;
  return positional > names.length ? 'takes fewer arguments' : undefined;
}

/** Sass takes `-` and `_` for the same letter. */
export function normal(name: string): string {
  return name.replaceAll('_', '-');
}

/** What the commas separate in the parentheses that `code` starts with. A mixin may do without them. */
function itemsIn(code: string): string[] | undefined {
  const list = code.slice(0, MAX_LIST_LENGTH).trimStart();
  if (!list.startsWith('(')) return list === '' ? [] : undefined;
  const items: string[] = [];
  let item = '';
  let depth = 0;
  for (const [token] of list.slice(1).matchAll(TOKEN)) {
    // An escape, or a quote within an interpolation, can hide where an item ends.
    if (/\\|^["'](?:$|.*#\{[^}]*$)/s.test(token)) return undefined;
    if (depth === 0 && (token === ',' || token === ')')) {
      if (item.trim()) items.push(item.trim());
      if (token === ')') return items;
      item = '';
    } else if (!token.startsWith('/*')) {
      item += token;
      depth += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
    }
  }
  return undefined;
}
