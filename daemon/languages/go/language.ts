import type { Language } from '../../graph/language.ts';
import { dialectOf } from './dialects.ts';
import { GoLinker } from './linker.ts';

export const language: Language = {
  name: 'go',
  files: {
    source: /\.go$/,
    test: /_test\.go$/,
    build: /(^|\/)\.goreleaser\.ya?ml$/,
    lint: /(^|\/)\.?golangci\.(jsonc?|ya?ml)$/,
    manifests: { 'go.mod': ['go.sum'], 'go.work': ['go.work.sum'] },
  },
  dialectOf,
  loadExtractor: async () => (await import('./facts/extract.ts')).loadExtractor(),
  link: (view) => new GoLinker(view),
  createCompiler: async (context) => new (await import('./compile/compiler.ts')).GoCompiler(context),
  trustsCompiler: true,
  examineToolchain: async (location) => (await import('./health.ts')).examineGo(location),
};
