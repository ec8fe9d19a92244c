import { groupBy } from '../../common/collections.ts';
import type { Commit } from '../../common/reports/audit.ts';

/**
 * The order in which a walk has the least to undo and redo. It takes each side branch where it forks off, since by the
 * time of its merge the main line may have changed most files. `commits` must have parents before their children.
 */
export function walkingOrder(commits: readonly Commit[]): Commit[] {
  const ids = new Set(commits.map(({ commit }) => commit));
  const children = groupBy(commits, ({ parents: [first = ''] }) => (ids.has(first) ? first : undefined));
  const sizes = new Map<string, number>();
  const sizeOf = ({ commit }: Commit): number => sizes.get(commit) ?? 0;
  for (const { commit } of commits.toReversed())
    sizes.set(commit, 1 + (children.get(commit) ?? []).reduce((sum, child) => sum + sizeOf(child), 0));

  const order: Commit[] = [];
  const stack = (children.get(undefined) ?? []).toReversed();
  for (let next = stack.pop(); next; next = stack.pop()) {
    order.push(next);
    // The longest line goes last, so that nothing has to come back from it.
    for (const child of (children.get(next.commit) ?? []).toSorted((a, b) => sizeOf(b) - sizeOf(a))) stack.push(child);
  }
  return order;
}
