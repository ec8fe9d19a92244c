export interface ListingOptions {
  color: boolean;
  verbose?: boolean;
}

/** The first of `items` as lines, and a count of the rest. */
export function listing<T>(
  items: readonly T[],
  limit: number,
  { verbose }: ListingOptions,
  linesOf: (item: T) => string | string[],
): string[] {
  if (verbose || items.length <= limit + 1) return items.flatMap(linesOf);
  return [...items.slice(0, limit).flatMap(linesOf), `  … and ${items.length - limit} more (-v shows all)`];
}
