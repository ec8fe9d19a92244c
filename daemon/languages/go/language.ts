import type { Language } from '../../graph/language.ts';
import { dialectOf } from './dialects.ts';
import { GoLinker } from './linker.ts';

export const language: Language = {
  name: 'go',
  dialectOf,
  loadExtractor: async () => (await import('./facts/extract.ts')).loadExtractor(),
  link: (view) => new GoLinker(view),
  createCompiler: async (context) => new (await import('./compile/compiler.ts')).GoCompiler(context),
};
