import type { Language } from '../../graph/language.ts';
import { dialectOf, isSource } from './dialects.ts';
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
  loadsOnDemand: isSource,
  loadsAsWhole: true,
  link: (view, { deferred }) => new GoLinker(view, deferred),
  createCompiler: async (context) => new (await import('./compile/compiler.ts')).GoCompiler(context),
  trustsCompiler: true,
  examineToolchain: async (location) => (await import('./health.ts')).examineGo(location),
};
