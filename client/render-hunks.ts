import { groupBy } from '../common/collections.ts';
import { listOf } from '../common/messages/format.ts';
import type { HunkSummary } from '../common/reports/plan.ts';

/** What a person calls a hunk within its file: its declaration, or else where it is. */
export function nameOfHunk({ symbols, line }: HunkSummary): string {
  return symbols[0] ?? `line ${line}`;
}

export function listHunks(hunks: readonly HunkSummary[]): string {
  return listOf(hunks.map(nameOfHunk), 5);
}

/** For each file, its hunks by name. */
export function hunksByFile(hunks: readonly HunkSummary[]): Map<string, string> {
  return new Map(
    Array.from(
      groupBy(hunks, ({ file }) => file),
      ([file, own]) => [file, listHunks(own)],
    ),
  );
}
