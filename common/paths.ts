// Repository paths: relative to the root, with forward slashes. The root itself is ''.
import { posix } from 'node:path';

const [DOT, SLASH] = [46, 47];
const NEEDS_NORMALISING = /(^|\/)\.{0,2}(\/|$)/;

/** `String.prototype.lastIndexOf` leaves compiled code for V8's runtime, which takes several times as long as this loop. */
function lastIndexOf(code: number, path: string): number {
  let at = path.length - 1;
  while (at >= 0 && path.charCodeAt(at) !== code) at--;
  return at;
}

export function folderOf(path: string): string {
  const slash = lastIndexOf(SLASH, path);
  return slash < 0 ? '' : path.slice(0, slash);
}

export function nameOf(path: string): string {
  return path.slice(lastIndexOf(SLASH, path) + 1);
}

/** Without its dot. Empty if the name has none. */
export function extensionOf(path: string): string {
  const extension = path.slice(lastIndexOf(DOT, path) + 1);
  return extension.length === path.length || extension.includes('/') ? '' : extension;
}

/** Appends a name that needs no normalising. */
export function childOf(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

export function joinPath(...parts: string[]): string {
  const plain = parts.join('/');
  // Normalising is slow, and most paths have no empty part and no dots to resolve.
  if (!NEEDS_NORMALISING.test(plain)) return plain;
  const [folder, relative] = parts;
  if (parts.length === 2 && folder !== undefined && relative !== undefined && !NEEDS_NORMALISING.test(folder)) {
    // An import is nearly always some steps up and then a plain path.
    let [home, at] = [folder, relative.startsWith('./') ? 2 : 0];
    for (; home !== '' && relative.startsWith('../', at); at += 3) home = folderOf(home);
    const rest = relative.slice(at);
    if (!NEEDS_NORMALISING.test(rest)) return childOf(home, rest);
  }
  const joined = posix.join(...parts).replace(/\/$/, '');
  return joined === '.' ? '' : joined;
}

/** `folder` and each folder above it, ending with the root. */
export function ancestorsOf(folder: string): string[] {
  const folders = [folder];
  while (folder) folders.push((folder = folderOf(folder)));
  return folders;
}

export function isInside(folder: string, path: string): boolean {
  return folder === '' || (path.startsWith(folder) && path[folder.length] === '/');
}

/** `path` as seen from `folder`, which holds it or is it. */
export function relativeTo(folder: string, path: string): string {
  return folder ? path.slice(folder.length + 1) : path;
}

export function leavesRepository(path: string): boolean {
  return path === '..' || path.startsWith('../') || path.startsWith('/');
}
