import { isInstalled } from '../../graph/file-kinds.ts';
import type { Language } from '../../graph/language.ts';
import { StyleLinker } from './linker.ts';

const DIALECTS = new Map([
  ['css', 'css'],
  ['pcss', 'css'],
  ['postcss', 'css'],
  ['scss', 'scss'],
  ['sass', 'sass'],
  ['less', 'less'],
  ['vue', 'style-blocks'],
  ['svelte', 'style-blocks'],
  ['astro', 'style-blocks'],
  ['html', 'style-blocks'],
]);

/** CSS, Sass and Less, in files of their own and in the `<style>` blocks of pages and components. */
export const language: Language = {
  name: 'styles',
  dialectOf(path) {
    const dialect = DIALECTS.get(path.slice(path.lastIndexOf('.') + 1));
    return dialect && !isInstalled(path) ? dialect : undefined;
  },
  loadExtractor: async () => (await import('./facts/extract.ts')).extract,
  loadsOnDemand: () => true,
  link: (view, context) => new StyleLinker(view, context),
};
