import { isInstalled } from '../../graph/file-kinds.ts';
import type { Language } from '../../graph/language.ts';
import { PageLinker } from './linker.ts';

const DIALECTS = new Map([
  ['html', 'html'],
  ['htm', 'html'],
  ['vue', 'vue-template'],
  ['svelte', 'template'],
  ['astro', 'template'],
  ['md', 'markdown'],
  ['markdown', 'markdown'],
  ['mdx', 'markdown'],
  ['svx', 'markdown'],
  ['jsx', 'jsx-markup'],
  ['tsx', 'jsx-markup'],
]);

/** The scripts, styles and images that HTML, the templates of components, and Markdown load. */
export const language: Language = {
  name: 'pages',
  dialectOf(path) {
    const dialect = DIALECTS.get(path.slice(path.lastIndexOf('.') + 1));
    return dialect && !isInstalled(path) ? dialect : undefined;
  },
  loadExtractor: async () => (await import('./facts/extract.ts')).extract,
  loadsOnDemand: () => true,
  link: (view, context) => new PageLinker(view, context),
};
