// Which of the symbols that come or go a subject should name, and how.
import { unique } from '../../../common/collections.ts';
import { lastPart } from '../../graph/language.ts';
import type { Touched } from './change-subjects.ts';
import { lists } from './wording.ts';

const SERVING_TYPE = /(Options?|Opts|Config|Props|Params|Context|Result|Return|Func)$/;

/** Without those that only serve another, as `CacheOptions`, `NewCache` and `MustLoad` serve `Cache` and `Load`. */
export function foremost(symbols: Touched[]): Touched[] {
  const names = new Set(symbols.map(({ name }) => name));
  const types = symbols.filter(({ name, declaration }) => declaration.kind === 'type' && !SERVING_TYPE.test(name));
  const isServing = ({ name, declaration: { kind } }: Touched): boolean =>
    (kind === 'type' && SERVING_TYPE.test(name)) ||
    (name.startsWith('Must') && names.has(name.slice('Must'.length))) ||
    // A constant that only spells a type's name, as a key of some table.
    (kind === 'constant' && types.some((type) => type.name.toUpperCase() === name)) ||
    // A Go type that is embedded in an older one.
    (name.includes('.') && kind !== 'method' && types.some((type) => type.name === lastPart(name)));
  // A type takes the place of its constructor, which has more lines and so stands further up.
  const madeBy = (symbol: Touched): Touched => types.find(({ name }) => symbol.name.startsWith(`New${name}`)) ?? symbol;
  return symbols.every(isServing) ? symbols : unique(symbols.filter((symbol) => !isServing(symbol)).map(madeBy));
}

/** Ways to name symbols, fullest first. Many that begin alike are named by that beginning. */
export function listed(symbols: Touched[]): string[] {
  const names = symbols.map(({ name }) => name);
  const stem = /^(\S{8,})(?=[A-Z])\S*(?: \1[A-Z]\S*){2,}$/.exec(names.join(' '))?.[1];
  const owners = unique(names.map((name) => /^(.+)\./.exec(name)?.[1]));
  // The beginning of several types' names is no name for their members.
  const isOneFamily = stem && /[a-z.][A-Z]\w*$/.test(stem) && owners.length === 1;
  return [...(isOneFamily ? [`${stem}*`] : []), ...lists(names)];
}
