export interface Needs<T> {
  hard: readonly T[];
  /** These give way first where needs form a circle. */
  soft: readonly T[];
}

/** Keeps the wished order, but puts what an item needs just before it. Needs that are not in `wished` are ignored. */
export function afterTheirNeeds<T>(wished: readonly T[], needsOf: (item: T) => Needs<T>): T[] {
  const needs = new Map(wished.map((item) => [item, needsOf(item)]));
  const softly = needsFirst(wished, (item) => [...(needs.get(item)?.hard ?? []), ...(needs.get(item)?.soft ?? [])]);
  return needsFirst(softly, (item) => needs.get(item)?.hard ?? []);
}

/** A depth-first walk with a stack of its own, since a chain of needs can be thousands of files long. */
function needsFirst<T>(items: readonly T[], needsOf: (item: T) => readonly T[]): T[] {
  const unseen = new Set(items);
  const ordered: T[] = [];
  for (const start of unseen) {
    unseen.delete(start);
    const stack = [{ item: start, needs: needsOf(start).values() }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const need = top.needs.next();
      if (need.done) {
        ordered.push(top.item);
        stack.pop();
      } else if (unseen.delete(need.value)) stack.push({ item: need.value, needs: needsOf(need.value).values() });
    }
  }
  return ordered;
}
