import { nameOf } from '../../../common/paths.ts';
import { isInstalled } from '../../graph/file-kinds.ts';
import type { Language } from '../../graph/language.ts';
import { PackageLinker } from './linker.ts';

/** The files that a package.json runs in its scripts, and offers as its programs and entry points. */
export const language: Language = {
  name: 'package-scripts',
  dialectOf: (path) =>
    path.endsWith('package.json') && nameOf(path) === 'package.json' && !isInstalled(path)
      ? 'package-files'
      : undefined,
  loadExtractor: async () => (await import('./facts.ts')).extract,
  link: (view, context) => new PackageLinker(view, context),
};
