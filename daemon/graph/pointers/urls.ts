import { ancestorsOf, childOf, folderOf, joinPath } from '../../../common/paths.ts';
import type { Snapshot } from '../../repo/snapshot.ts';

/** The ways in which templates write the root of their site. */
const SITE_ROOT = /^(%sveltekit\.assets%\/|%PUBLIC_URL%\/|%BASE_URL%\/?|\{(base|assets)\}\/|<%= ?BASE_URL ?%>\/?)/;
/** Another host, a place in the page, or something that is filled in later. */
const NOT_A_FILE = /^([a-z][a-z\d+.-]*:|\/\/)|[{}<>*\\\n`|]|\$(?!lib\/)|%\w+%|@\w+\(|\[\[/i;
const MAX_URL_LENGTH = 1000;
/** The folders whose files a framework serves from the site's root. */
const PUBLIC_FOLDERS = ['public', 'static', '.vitepress/public', '.vuepress/public', 'wwwroot'];

/** The path in a URL, decoded and without its query. Undefined if it names no file of this site. */
export function pathInUrl(url: string): string | undefined {
  if (url.length > MAX_URL_LENGTH) return undefined;
  const rooted = url.trim().replace(SITE_ROOT, '/');
  if (/[#$@]\{/.test(rooted)) return undefined;
  let path = rooted.replace(/[?#][^]*/, '');
  try {
    path = decodeURI(path);
  } catch {
    // A stray percent sign stands for itself.
  }
  return NOT_A_FILE.test(path) || !/[^/]\.[a-z][a-z\d]*$/i.test(path) ? undefined : path;
}

/** Where the file may lie that a site serves at `/path`, as seen from one of the site's own files. */
export function servedPaths(snapshot: Snapshot, from: string, path: string): string[] {
  const folders = ancestorsOf(folderOf(from));
  const home = folders.findIndex((folder) => snapshot.has(childOf(folder, 'package.json')));
  // The package's own folder is the likeliest root. Those above it belong to other sites.
  const roots = (home < 0 ? folders : folders.slice(0, home + 1)).toReversed();
  const publicFolders = roots.flatMap((root) => PUBLIC_FOLDERS.map((name) => childOf(root, name)));
  return [...publicFolders.filter((folder) => snapshot.hasFolder(folder)), ...roots].map((root) =>
    joinPath(root, `./${path}`),
  );
}

export function isRelativePath(path: string): boolean {
  return path.startsWith('./') || path.startsWith('../');
}

/** Whether it starts like `@/`, `~/`, `$lib/` or `#assets/`, which only a bundler can follow. */
export function isAliased(path: string): boolean {
  return /^[@~$#]/.test(path);
}

/** Webpack's loaders want a `~` before an alias or a package. */
export function withoutTilde(path: string): string {
  return path.replace(/^~(?!\/)/, '');
}
