import { folderOf, joinPath } from '../../../common/paths.ts';
import { isScriptPath } from '../../graph/pointers/commands.ts';
import { PointerLinker } from '../../graph/pointers/linker.ts';
import type { Pointer, Search } from '../../graph/pointers/pointer.ts';

/** `build` is a script that every install or build runs. */
export type PackagePointer = Pointer<'build' | 'script' | 'entry'>;

/** What Node and its TypeScript runners add to a path. */
const COMPLETIONS = ['.js', '.ts', '.mjs', '.cjs', '.json', '.d.ts'];

export class PackageLinker extends PointerLinker<PackagePointer> {
  protected search(file: string, { kind, target }: PackagePointer): Search {
    const path = joinPath(folderOf(file), target);
    const isComplete = isScriptPath(path);
    return {
      paths: isComplete ? [path] : [path, ...COMPLETIONS.map((extension) => path + extension)],
      verb: kind === 'entry' ? 'has the entry point' : 'has a script that needs',
      cost: 'build',
      isOptional: kind !== 'build',
      isSource: kind !== 'entry' && isComplete,
      acceptsFolder: !isComplete,
    };
  }
}
