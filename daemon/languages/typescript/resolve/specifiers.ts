export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The compiler takes a backslash for a slash on every system. */
export function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

/** `price%20list` as `price list`. */
export function unescaped(specifier: string): string {
  try {
    return decodeURIComponent(specifier);
  } catch {
    // The percent sign is part of the name.
    return specifier;
  }
}

/** `@scope/name/sub/path` as the package's name and the rest. */
export function splitBare(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return { name: parts.slice(0, length).join('/'), subpath: parts.slice(length).join('/') };
}

/** The package that holds the types of one that has none of its own. */
export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, '$1__')}`;
}

/** What the one `*` of `pattern` stands for in `specifier`, or undefined if it does not match. */
export function matchStar(pattern: string, specifier: string): string | undefined {
  const star = pattern.indexOf('*');
  if (star < 0) return pattern === specifier ? '' : undefined;
  const suffix = pattern.slice(star + 1);
  const matches =
    specifier.length >= pattern.length - 1 &&
    specifier.startsWith(pattern.slice(0, star)) &&
    specifier.endsWith(suffix);
  return matches ? specifier.slice(star, specifier.length - suffix.length) : undefined;
}

/** The targets of the best pattern of a `paths` table: an exact one, else that with the longest prefix. */
export function applyPaths(
  table: Record<string, string[]>,
  specifier: string,
): { pattern: string; targets: string[] } | undefined {
  const rank = (pattern: string): number => (pattern.includes('*') ? pattern.indexOf('*') : Infinity);
  let best: string | undefined;
  for (const pattern in table) {
    if (matchStar(pattern, specifier) !== undefined && (best === undefined || rank(pattern) > rank(best)))
      best = pattern;
  }
  if (best === undefined) return undefined;
  const star = matchStar(best, specifier) ?? '';
  return { pattern: best, targets: (table[best] ?? []).map((target) => target.replace('*', () => star)) };
}
