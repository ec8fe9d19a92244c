// Small edits that only Go has.
import type { Change } from './rewrites.ts';
import { lists, within, type Phrase } from './wording.ts';

/** A case of Go's `switch` gains labels, and nothing else changes. */
export function newLabels({ old, fresh }: Change): Phrase[] {
  if (old.length !== fresh.length || ![...old, ...fresh].every((line) => /^case .+:$/.test(line))) return [];
  const [before = [], after = []] = [old, fresh].map((lines) => lines.flatMap((line) => line.slice(5, -1).split(', ')));
  const gained = after.filter((label) => !before.includes(label));
  const isPlain = gained.every((label) => /^[\w.]+$|^"[a-z][\w/+.-]{1,12}"$/i.test(label));
  return isPlain && before.every((label) => after.includes(label))
    ? lists(gained).map((list) => within(`handle ${list}`))
    : [];
}

export function newReceiver({ old, fresh }: Change): Phrase[] {
  const [before, after] = [old, fresh].map((lines) => /^func \(\w+ (\*?)(.+)$/.exec(lines.join('\n')));
  if (!before || !after || before[1] === after[1] || before[2] !== after[2]) return [];
  return [(place) => `give ${place} a ${after[1] ? 'pointer' : 'value'} receiver`];
}
