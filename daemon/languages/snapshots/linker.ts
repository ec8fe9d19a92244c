import { folderOf, joinPath, nameOf } from '../../../common/paths.ts';
import type { SymbolRef } from '../../graph/language.ts';
import { PointerLinker } from '../../graph/pointers/linker.ts';
import type { Pointer, Search } from '../../graph/pointers/pointer.ts';

/** The target of `beside` depends on the test's own name, which its facts do not know. */
export type SnapshotPointer = Pointer<'beside' | 'file'>;

/** The one declaration of a snapshot file. */
export const SNAPSHOTS = 'its snapshot';

export class SnapshotLinker extends PointerLinker<SnapshotPointer> {
  /** So a changed test whose snapshots have unstaged edits has drifted. */
  uses({ file }: SymbolRef): SymbolRef[] {
    return this.references(file)
      .filter((snapshot) => this.view.declarations(snapshot.file).length > 0)
      .map((snapshot) => ({ file: snapshot.file, symbol: SNAPSHOTS }));
  }

  protected override pointers(path: string): readonly SnapshotPointer[] {
    const beside = `__snapshots__/${nameOf(path)}.snap`;
    return super.pointers(path).map(({ kind, target, line }) => ({ kind, target: target || beside, line }));
  }

  /** A missing snapshot is written anew on a laptop, and fails the test only in CI. */
  protected search(file: string, { target }: SnapshotPointer): Search {
    return { paths: [joinPath(folderOf(file), target)], verb: 'compares with', cost: 'link' };
  }
}
