import type { Contents, HunkSummary } from '../../common/reports/plan.ts';

/** The hunks that a commit of a verified plan holds, those of its whole files included. */
export function hunksIn({ files, hunks: ids = [] }: Contents, all: readonly HunkSummary[]): HunkSummary[] {
  const listed = all.filter(({ id }) => ids.includes(id));
  const whole = new Set(files.filter((path) => !listed.some(({ file }) => file === path)));
  return all.filter((hunk) => whole.has(hunk.file) || listed.includes(hunk));
}
