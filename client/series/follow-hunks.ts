import type { Contents, HunkSummary } from '../../common/reports/plan.ts';

type Likeness = (old: HunkSummary, fresh: HunkSummary) => boolean;

/** From the surest sign that two hunks are the same edit to the weakest. */
const LIKENESSES: Likeness[] = [
  (old, fresh) => old.line === fresh.line && old.added === fresh.added && old.removed === fresh.removed,
  (old, fresh) => old.id === fresh.id,
  (old, fresh) => old.symbols.some((symbol) => fresh.symbols.includes(symbol)),
];

/**
 * The commits with their hunks renamed, after the files were cut anew. Most hunks keep their ids, but not one that a
 * formatter has touched. `spare` are the hunks that are not to be committed: their successors are not either.
 */
export function followHunks<Commit extends Contents>(
  commits: readonly Commit[],
  { old, fresh, spare }: Record<'old' | 'fresh' | 'spare', readonly HunkSummary[]>,
): Commit[] {
  const planned = new Set(commits.flatMap(({ hunks = [] }) => hunks));
  const waiting = new Set([...old.filter(({ id }) => planned.has(id)), ...spare]);
  const origins = new Map<HunkSummary, HunkSummary>();
  for (const isLike of LIKENESSES) {
    for (const hunk of fresh.filter((open) => !origins.has(open))) {
      const origin = [...waiting].find((candidate) => candidate.file === hunk.file && isLike(candidate, hunk));
      if (origin && waiting.delete(origin)) origins.set(hunk, origin);
    }
  }
  for (const hunk of fresh.filter((open) => !origins.has(open))) {
    const [nearest] = [...waiting]
      .filter(({ file }) => file === hunk.file)
      .toSorted((a, b) => Math.abs(a.line - hunk.line) - Math.abs(b.line - hunk.line));
    if (nearest) origins.set(hunk, nearest);
  }
  return commits.map((commit) => {
    const ids = new Set(commit.hunks);
    const own = fresh.filter((hunk) => ids.has(origins.get(hunk)?.id ?? ''));
    const isUsedUp = (path: string): boolean =>
      old.some(({ file, id }) => file === path && ids.has(id)) && !own.some(({ file }) => file === path);
    return { ...commit, files: commit.files.filter((path) => !isUsedUp(path)), hunks: own.map(({ id }) => id) };
  });
}
