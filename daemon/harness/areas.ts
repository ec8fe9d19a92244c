import type { FileKinds } from '../graph/file-kinds.ts';
import type { Snapshot } from '../repo/snapshot.ts';

/** The area of the files that lie in no folder. */
export const ROOT_AREA = '.';

/** The part of the repository that a file belongs to: its top folder, or the package directly inside that. */
export function areaOf(path: string, snapshots: readonly Snapshot[], kinds: FileKinds): string {
  const [top, ...below] = path.split('/').slice(0, -1);
  if (top === undefined) return ROOT_AREA;
  const isPackage = (folder: string): boolean => snapshots.some((snapshot) => kinds.isPackage(snapshot, folder));
  const inner = [top, ...below.slice(0, below[0]?.startsWith('@') ? 2 : 1)].join('/');
  return !top.startsWith('.') && !isPackage(top) && isPackage(inner) ? inner : top;
}
