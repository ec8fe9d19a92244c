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

/** Where the passages of an earlier version are in `text`, in order. It passes over those that `isStale` picks. */
export function findUnchanged(text: string, earlier: Outlined, isStale?: (passage: string) => boolean): Run[] {
  const runs: Run[] = [];

  /** Looks between `from` and `to` for `passages`, whose starts count from `origin`. */
  function search(passages: readonly Passage[], origin: number, from: number, to: number): void {
    const region = text.slice(0, to + LOOKAHEAD);
    let run: Run | undefined;
    /** Where the last passage that was found ends, now and earlier. */
    let [end, earlierEnd] = [from, -1];
    let changed: Passage[] = [];
    for (const passage of passages) {
      const earlierStart = origin + passage.start;
      const wanted = earlier.text.slice(earlierStart, earlierStart + passage.length + LOOKAHEAD);
      const expected = run ? end + earlierStart - earlierEnd : undefined;
      const start =
        (passage.digest ?? passage.declared) && !isStale?.(wanted) ? locate(region, wanted, expected, end) : -1;
      const continuesRun = start === end && earlierStart === earlierEnd;
      // What stood near the end of the file must still do so, or another token may follow it.
      const isCutShort = wanted.length < passage.length + LOOKAHEAD && start + wanted.length < text.length;
      if (start < 0 || start + passage.length > to || isCutShort || !(continuesRun || WORD_START.test(wanted))) {
        changed.push(passage);
        continue;
      }
      if (changed.length > 0) {
        search(innerOf(changed), origin, end, start);
        changed = [];
      }
      if (!run || !continuesRun) runs.push((run = { start, end, passages: [] }));
      run.passages.push(passage);
      end = run.end = start + passage.length;
      earlierEnd = earlierStart + passage.length;
    }
    if (changed.length > 0) search(innerOf(changed), origin, end, to);
  }

  search(earlier.passages, 0, 0, text.length);
  return runs;
}

function locate(region: string, wanted: string, expected: number | undefined, from: number): number {
  if (expected !== undefined && region.slice(expected, expected + wanted.length) === wanted) return expected;
  return wanted.length >= SEARCHED_LENGTH ? region.indexOf(wanted, from) : -1;
}

function innerOf(passages: readonly Passage[]): Passage[] {
  return passages.flatMap((outer) => outer.inner.map((passage) => placedAt(outer.start + passage.start, passage)));
}
