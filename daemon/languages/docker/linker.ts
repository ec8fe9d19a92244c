import { ancestorsOf, folderOf, joinPath, nameOf } from '../../../common/paths.ts';
import { PointerLinker } from '../../graph/pointers/linker.ts';
import type { Pointer, Search } from '../../graph/pointers/pointer.ts';

export class DockerLinker extends PointerLinker<Pointer> {
  /** Whoever builds the image chooses the context. It is nearly always the Dockerfile's folder or one above it. */
  protected search(file: string, { target }: Pointer): Search | undefined {
    // An untracked .npmrc is there for its registry token.
    if (nameOf(target) === '.npmrc') return undefined;
    const paths = ancestorsOf(folderOf(file)).map((context) => joinPath(context, target));
    return { paths, verb: 'copies', cost: 'build', acceptsFolder: true };
  }
}
