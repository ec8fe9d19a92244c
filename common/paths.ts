// Repository paths: relative to the root, with forward slashes. The root itself is ''.
import { posix } from 'node:path';

export function folderOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '' : path.slice(0, slash);
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Appends a name that needs no normalising. */
export function childOf(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

export function joinPath(...parts: string[]): string {
  const plain = parts.join('/');
  // Normalising is slow, and most paths have no empty part and no dots to resolve.
  if (!/(^|\/)\.{0,2}(\/|$)/.test(plain)) return plain;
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
