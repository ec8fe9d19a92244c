import { folderOf } from '../../../../common/paths.ts';
import type { Change } from '../../../graph/change.ts';
import { isLoadFile, loadFilesOf } from '../sveltekit.ts';
import type { Seed } from './seeds.ts';

/** The SvelteKit pages and layouts that a changed `load` feeds. No import leads the change to them. */
export function routeSeedsOf({ paths, candidate: { snapshot } }: Change): Seed[] {
  return paths
    .filter(isLoadFile)
    .flatMap((load) => [...snapshot.filesUnder(folderOf(load))].filter((file) => loadFilesOf(file).includes(load)))
    .map((file) => ({ file, locals: ['data', 'form'], exports: [], dropsEffects: false }));
}
