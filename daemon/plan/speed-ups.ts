// Well-known ways to make code faster, as its changed lines show them.
import { growthOf, MAX_LINE_LENGTH } from './code-clues.ts';

interface SpeedUp {
  subject: string;
  /** What the new lines have more of, and what they have less of. */
  comes: RegExp;
  goes: RegExp;
}

const SPEED_UPS: SpeedUp[] = [
  { subject: 'wait in parallel', comes: /\bawait Promise\.all\(/, goes: /\bawait (?!Promise\.all)|^for \(/ },
  { subject: 'look up through a Set', comes: /\bnew Set(<.*>)?\([\w.]*\)/, goes: /\.(includes|indexOf)\(/ },
  { subject: 'look up through a Map', comes: /\bnew Map\b/, goes: /\.(find|findIndex)\(/ },
  { subject: 'join strings with a builder', comes: /\bstrings\.Builder\b/, goes: / \+= / },
  {
    subject: 'allocate ahead',
    comes: /\bmake\(\[\].*, 0, \w|\bmake\(map.*, \w/,
    goes: /^var \w+ \[\]|\{\}$|\bmake\([^,]*(, 0)?\)$/,
  },
];
/** In a larger change, such a step is seldom the point. */
const MAX_LINES = 12;
/** A test that is turned round, or another way out, changes what the code does. */
const NEW_OUTCOME = /\bthrow\b|[( ]![\w(]/;

export function speedUpIn(old: readonly string[], fresh: readonly string[]): string | undefined {
  if (fresh.length > MAX_LINES || [...old, ...fresh].some((line) => line.length > MAX_LINE_LENGTH)) return undefined;
  if (growthOf(NEW_OUTCOME, old, fresh) !== 0) return undefined;
  return SPEED_UPS.find(({ comes, goes }) => growthOf(comes, old, fresh) > 0 && growthOf(goes, old, fresh) < 0)
    ?.subject;
}
