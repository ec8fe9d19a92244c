// Changes of where the code goes next, and of what becomes of a result or an error.
import { growthOf } from '../code-clues.ts';
import type { Change } from './rewrites.ts';

const FAILURE = /^(\} )?(if .*\berr\w* != nil|catch\b)/;
const BARE_CALL = /^(?:await )?((?:[\w$]+\.)*[\w$]+)\(.*\);?$/;

/** Each is told without its place. */
export function flowCuresOf({ old, fresh }: Change): string[] {
  const gains = (pattern: RegExp): boolean => growthOf(pattern, old, fresh) > 0;
  const goesOn = gains(/^continue\b/);
  const ignoredClose = old.some((line) => /^(defer |_ = )?[\w.]+\.Close\(\)$/.test(line));
  return [
    ...(goesOn && gains(FAILURE) ? ['keep going after an error'] : []),
    ...(goesOn && fresh.length === 1 && old.length === 1 && /^(return|break)\b/.test(old.join())
      ? ['keep the loop going']
      : []),
    ...(ignoredClose && gains(/\w*[eE]rr :?= [\w.]+\.Close\(\)/) ? ['check the error of Close'] : []),
    ...(gains(/Errorf\(.*%w/) && fresh.every((line) => line.includes('%w')) && old.length > 0 ? ['wrap errors'] : []),
    ...returnedCalls(old, fresh).map((callee) => `return the result of ${callee}`),
  ];
}

/** The functions that were called for their effect alone, and whose result is now handed on. */
function returnedCalls(old: readonly string[], fresh: readonly string[]): string[] {
  const returned = new Set(fresh.flatMap((line) => /^return (.+?);?$/.exec(line)?.[1] ?? []));
  for (const line of fresh) {
    const [, name = '', value = ''] = /^(?:const|let) ([\w$]+) = (.+?);?$/.exec(line) ?? [];
    if (returned.has(name)) returned.add(value);
  }
  return old.flatMap((line) => (returned.has(line.replace(/;$/, '')) ? (BARE_CALL.exec(line)?.[1] ?? []) : []));
}
