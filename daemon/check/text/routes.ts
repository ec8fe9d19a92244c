/** The pages of SvelteKit and of Next.js, whose folders make up their addresses. */
const PAGE = /(?:^|\/)(?:routes(\/.+)\/\+page\.svelte|app(\/.+)\/page\.[jt]sx)$/;

/** The address by which links name a page. The home page has none that could be told from any other slash. */
export function routeOf(path: string): string | undefined {
  const [, svelteKit, next] = PAGE.exec(path) ?? [];
  // A folder in parentheses only groups pages.
  return (svelteKit ?? next)?.replace(/\/\([^/]*\)/g, '') || undefined;
}
