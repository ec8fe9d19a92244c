import { unique } from '../collections.ts';
import { isFile, type Entry } from '../git/entry.ts';
import { ancestorsOf, folderOf, joinPath, leavesRepository } from '../paths.ts';

/** Something in Markdown that may be a path. */
export interface Pointer {
  target: string;
  line: number;
  /** A link or an import is meant as a path. Inline code often is, and a word of prose or of a code block may be. */
  form: 'link' | 'import' | 'code' | 'word';
}

export interface InstructionSummary {
  pointers: Pointer[];
}

/** The files of a commit, an index or the working tree. */
interface Tree {
  get(path: string): Entry | undefined;
  has(path: string): boolean;
  hasFolder(path: string): boolean;
}

/** The paths that a pointer in `file` may mean, nearest first: authors count from the file, its project or the root. */
export function placesOf(file: string, target: string): string[] {
  const starts = target.startsWith('/') ? [''] : ancestorsOf(folderOf(file));
  const places = starts.map((start) => joinPath(start, `./${target}`));
  return unique(places).filter((place) => !leavesRepository(place));
}

/** Whether there is a file or folder at `path`. What lies behind a symbolic link or in a submodule is taken on trust. */
export function isPresent(snapshot: Tree, path: string): boolean {
  if (path === '' || snapshot.has(path) || snapshot.hasFolder(path)) return true;
  return ancestorsOf(folderOf(path)).some((folder) => !isFile(snapshot.get(folder) ?? ''));
}

export function resolvePointer(snapshot: Tree, file: string, target: string): string | undefined {
  return placesOf(file, target).find((place) => isPresent(snapshot, place));
}
