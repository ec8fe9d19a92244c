import picomatch from 'picomatch';
import { ancestorsOf, childOf, folderOf, relativeTo } from '../../../../common/paths.ts';
import type { Snapshot } from '../../../repo/snapshot.ts';

const WILDCARD = /[*?[\\]/;

/** The path at or below which all matches of a `//go:embed` pattern lie. */
export function embedRoot(folder: string, pattern: string): string {
  const parts = pattern.replace(/^all:/, '').split('/');
  const wild = parts.findIndex((part) => WILDCARD.test(part));
  return parts.slice(0, wild < 0 ? undefined : wild).reduce(childOf, folder);
}

/** The files that a pattern embeds. Below a folder that it matches, hidden files count only after `all:`. */
export function embeddedFiles(snapshot: Snapshot, folder: string, pattern: string): string[] {
  const root = embedRoot(folder, pattern);
  if (snapshot.has(root)) return [root];
  const glob = pattern.replace(/^all:/, '');
  const options = { dot: true, nobrace: true, noextglob: true, noglobstar: true, nonegate: true };
  const matches = WILDCARD.test(glob)
    ? picomatch(glob.replace(/[()|+]/g, '\\$&'), options)
    : (path: string): boolean => path === glob;
  return [...snapshot.filesUnder(root)].toSorted().filter((file) => {
    const path = relativeTo(folder, file);
    const matched = [path, ...ancestorsOf(folderOf(path))].find((above) => above && matches(above));
    return matched !== undefined && (glob !== pattern || !/\/[._]/.test(path.slice(matched.length)));
  });
}

/** A path that the pattern would match. */
export function sampleOf(folder: string, pattern: string): string {
  return childOf(folder, pattern.replace(/^all:/, '').replace(/[*?]+/g, 'x'));
}
