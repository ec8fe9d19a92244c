import { placedAt, type Passage, type Run } from './outline.ts';

export interface Outlined {
  text: string;
  passages: readonly Passage[];
}

/** Where a statement ends can depend on the token after it, and the longest such token is `instanceof`. */
const LOOKAHEAD = 11;
/** A shorter passage is likely to be found in the wrong place, which would hide those in between. */
const SEARCHED_LENGTH = 60;
/** What starts otherwise, as with a bracket, may now continue the statement before it. */
const WORD_START = /^[A-Za-z_$]/;

/** A position in the new text, and how far what stands there has moved. */
interface Mark {
  at: number;
  shift: number;
}

/** Where the passages of an earlier version are in `text`, in order. It passes over those that `isStale` picks. */
export function findUnchanged(text: string, earlier: Outlined, isStale?: (passage: string) => boolean): Run[] {
  const runs: Run[] = [];

  /** Looks between two marks for `passages`, whose starts count from the start of the file. */
  function search(passages: readonly Passage[], from: Mark, to: Mark): void {
    const region = text.slice(0, to.at + LOOKAHEAD);
    let run: Run | undefined;
    let changed: Passage[] = [];
    for (const passage of passages) {
      const wanted = earlier.text.slice(passage.start, passage.start + passage.length + LOOKAHEAD);
      const isKnown = (passage.digest ?? passage.declared) && !isStale?.(wanted);
      const start = isKnown ? locate(region, wanted, passage.start, from, to) : -1;
      const shift = start - passage.start;
      const continuesRun = start === run?.end && shift === from.shift;
      // What stood near the end of the file must still do so, or another token may follow it.
      const isCutShort = wanted.length < passage.length + LOOKAHEAD && start + wanted.length < text.length;
      if (start < 0 || start + passage.length > to.at || isCutShort || !(continuesRun || WORD_START.test(wanted))) {
        changed.push(passage);
        continue;
      }
      if (changed.length > 0) {
        search(innerOf(changed), from, { at: start, shift });
        changed = [];
      }
      if (!run || !continuesRun) runs.push((run = { start, end: start, passages: [] }));
      run.passages.push(placedAt(start, passage));
      run.end = start + passage.length;
      from = { at: run.end, shift };
    }
    if (changed.length > 0) search(innerOf(changed), from, to);
  }

  search(earlier.passages, { at: 0, shift: 0 }, { at: text.length, shift: text.length - earlier.text.length });
  return runs;
}

/** A passage has most likely moved as far as what is before it, or what is after it. */
function locate(region: string, wanted: string, earlierStart: number, from: Mark, to: Mark): number {
  for (const { shift } of [from, to]) {
    const start = earlierStart + shift;
    if (start >= from.at && region.slice(start, start + wanted.length) === wanted) return start;
  }
  return wanted.length >= SEARCHED_LENGTH ? region.indexOf(wanted, from.at) : -1;
}

function innerOf(passages: readonly Passage[]): Passage[] {
  return passages.flatMap((outer) => outer.inner.map((passage) => placedAt(outer.start + passage.start, passage)));
}
