import type { Language } from '../../graph/language.ts';
import { dialectOf, LOCKFILES } from './dialects.ts';
import { TypeScriptLinker } from './linker.ts';

export const language: Language = {
  name: 'typescript',
  files: {
    source: /\.([cm]?[jt]sx?|vue|svelte|astro)$/,
    test: /[._](test-d|cy)\.\w+$/,
    build:
      /(^|\/)([tj]sconfig[\w.-]*\.json|(build|vite|vitest|jest|rollup|rolldown|webpack|babel|tsup|tsdown|esbuild|postcss|tailwind|next|nuxt|svelte|astro|playwright)[\w.-]*\.config\.([\w-]+\.)?\w+|\.npmrc|\.nvmrc|\.node-version|\.babelrc|(turbo|nx|lerna)\.json)$/,
    lint: /(^|\/)\.?(eslint|prettier|oxlint|stylelint|biome|commitlint|lint-staged)(rc[\w.]*|ignore|\.config\.\w+|\.jsonc?|\.ya?ml)$/,
    manifests: { 'package.json': [...LOCKFILES.keys(), 'bun.lockb'], 'pnpm-workspace.yaml': ['pnpm-lock.yaml'] },
  },
  dialectOf,
  loadExtractor: async () => (await import('./facts/extract.ts')).extract,
  loadsOnDemand: (path) => !/^(package|tsconfig|pnpm-workspace)$/.test(dialectOf(path) ?? ''),
  link: (view, context) => new TypeScriptLinker(view, context),
  secondOpinion: async (...question) => (await import('./problems/second-opinion.ts')).secondOpinion(...question),
  createCompiler: async (context) => new (await import('./compile/compiler.ts')).TypeScriptCompiler(context),
  examineToolchain: async () => (await import('./health.ts')).examineCompiler(),
};
