import { ancestorsOf, folderOf, joinPath } from '../../../common/paths.ts';
import { PointerLinker } from '../../graph/pointers/linker.ts';
import type { Pointer, Search } from '../../graph/pointers/pointer.ts';

export class DockerLinker extends PointerLinker<Pointer> {
  /** Whoever builds the image chooses the context. It is nearly always the Dockerfile's folder or one above it. */
  protected search(file: string, { target }: Pointer): Search {
    const paths = ancestorsOf(folderOf(file)).map((context) => joinPath(context, target));
    return { paths, verb: 'copies', cost: 'build', acceptsFolder: true };
  }
}
