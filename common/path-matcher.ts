import picomatch from 'picomatch';

/** Matches globs from the root. A folder stands for all below it, and a glob that starts with ! takes paths out. */
export function pathMatcher(globs: string | readonly string[]): (path: string) => boolean {
  const list = [globs].flat();
  const isIn = anyOf(list.filter((glob) => !glob.startsWith('!')));
  const isOut = anyOf(list.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1)));
  return (path) => isIn(path) && !isOut(path);
}

function anyOf(globs: string[]): (path: string) => boolean {
  const trimmed = globs.map((glob) => withPlainFolders(glob.replace(/^\.$|^\.?\/|\/$/g, '')) || '**');
  return picomatch(
    trimmed.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
}

/** Routers name folders `(shop)`, which would otherwise be read as a group. */
function withPlainFolders(glob: string): string {
  return glob.replace(/(?<=^|\/)\(([^()|/]*)\)/g, '\\($1\\)');
}
