import { countUpTo } from '../../lines.ts';
import type { Run } from './outline.ts';

/** It starts with a name, so it ends the statement before it just where one that starts with a word would. */
const STAND_IN = '$;';
/** It keeps the file a module. */
const EXPORTING_STAND_IN = 'export var $;';

/** The text that the parser gets: a file, with a stand-in for each run of statements whose digests are known. */
export class Excerpt {
  readonly text: string;
  /** By the position of the stand-in. */
  readonly runs = new Map<number, Run>();
  private readonly standInEnds: number[] = [];
  /** How much is left out before each of those. */
  private readonly shifts: number[] = [];

  constructor(
    readonly whole: string,
    runs: readonly Run[] = [],
  ) {
    const kept: string[] = [];
    let [copied, shift] = [0, 0];
    for (const run of runs) {
      const standIn = run.passages.some(({ declared }) => declared?.makesModule) ? EXPORTING_STAND_IN : STAND_IN;
      kept.push(whole.slice(copied, run.start), standIn);
      this.runs.set(run.start - shift, run);
      this.standInEnds.push(run.start - shift + standIn.length);
      shift += run.end - run.start - standIn.length;
      this.shifts.push(shift);
      copied = run.end;
    }
    this.text = [...kept, whole.slice(copied)].join('');
  }

  inWhole(position: number): number {
    const passed = countUpTo(this.standInEnds, position);
    return passed === 0 ? position : position + (this.shifts[passed - 1] ?? 0);
  }
}
