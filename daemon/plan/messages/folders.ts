// A plug-in or a package is a folder, and its name says more than those of the files in it.
import { groupBy } from '../../../common/collections.ts';
import { ancestorsOf, folderOf, nameOf } from '../../../common/paths.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import type { Edit } from '../edits.ts';
import { CONTAINER } from './scope-habits.ts';

export interface WholeFolder {
  verb: 'add' | 'remove';
  name: string;
  isGoPackage: boolean;
}

type Folders = Pick<Snapshot, 'hasFolder'>;

/** The one outermost folder of code that only one of the snapshots has, if it holds half of the changed code. */
export function wholeFolderOf(edits: readonly Edit[], head: Folders, goal: Folders): WholeFolder | undefined {
  const code = edits.filter(({ kind }) => kind === 'code');
  const outermost = ({ status, path }: Edit): string | undefined => {
    const other = status === 'added' ? head : status === 'removed' && goal;
    const own = other ? ancestorsOf(folderOf(path)).filter((folder) => folder !== '' && !other.hasFolder(folder)) : [];
    return own.findLast((folder) => !CONTAINER.test(nameOf(folder)));
  };
  const [only, ...others] = [...groupBy(code, outermost)].filter(([folder]) => folder !== undefined);
  const [folder, inside = []] = only ?? [];
  const [first] = inside;
  if (!folder || !first || others.length > 0 || 2 * inside.length < code.length) return undefined;
  const isGoPackage = first.path.endsWith('.go') && folderOf(first.path) === folder;
  return { verb: first.status === 'added' ? 'add' : 'remove', name: nameOf(folder), isGoPackage };
}

export function folderSubjects(folder: WholeFolder | undefined, verb: WholeFolder['verb']): string[] {
  if (folder?.verb !== verb) return [];
  return [folder.isGoPackage ? `${verb} the ${folder.name} package` : `${verb} ${folder.name}/`];
}
