import type { Language } from '../../graph/language.ts';
import { dialectOf } from './dialects.ts';
import { TypeScriptLinker } from './linker.ts';

export const language: Language = {
  name: 'typescript',
  dialectOf,
  loadExtractor: async () => (await import('./facts/extract.ts')).extract,
  link: (view, context) => new TypeScriptLinker(view, context),
  createCompiler: async (context) => new (await import('./compile/compiler.ts')).TypeScriptCompiler(context),
};
