// What a file is for, as far as its path tells.
import { nameOf } from '../../common/paths.ts';

export type PathKind = 'manifest' | 'lockfile' | 'ci' | 'test' | 'docs' | 'build' | 'lint' | 'code' | 'other';

const MANIFESTS_BY_LOCKFILE: ReadonlyMap<string, readonly string[]> = new Map([
  ...['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock', 'bun.lock', 'bun.lockb'].map(
    (name): [string, string[]] => [name, ['package.json']],
  ),
  ['pnpm-lock.yaml', ['package.json', 'pnpm-workspace.yaml']],
  ['deno.lock', ['deno.json']],
  ['go.sum', ['go.mod']],
  ['go.work.sum', ['go.work']],
  ['Cargo.lock', ['Cargo.toml']],
  ['poetry.lock', ['pyproject.toml']],
  ['uv.lock', ['pyproject.toml']],
  ['Gemfile.lock', ['Gemfile']],
  ['composer.lock', ['composer.json']],
]);

export const MANIFESTS: ReadonlySet<string> = new Set([...MANIFESTS_BY_LOCKFILE.values()].flat());
export const TEST_FOLDER =
  /(^|\/)(_*(tests?|specs?|mocks|snapshots|fixtures|benchmarks)_*|e2e|test-?data|[\w-]+-tests?)\//;

const PATTERNS: [PathKind, RegExp][] = [
  [
    'ci',
    /^\.(github\/(workflows|actions)|circleci|buildkite|ci)\/|^(\.gitlab-ci|\.travis|azure-pipelines)\.ya?ml$|^Jenkinsfile$/,
  ],
  ['build', /(^|\/)[tj]sconfig[\w.-]*\.json$/],
  ['test', /[._](test|spec|bench|test-d|cy)\.\w+$|\.snap$|(^|\/)test_\w+\.py$/],
  ['docs', /\.(mdx?|rst|adoc)$|(^|\/)(README|LICEN[CS]E|NOTICE|AUTHORS|CHANGELOG)(\.txt)?$/],
  [
    'lint',
    /(^|\/)(\.?(eslint|prettier|oxlint|stylelint|biome|golangci|commitlint|lint-staged)(rc[\w.]*|ignore|\.config\.\w+|\.jsonc?|\.ya?ml)|\.editorconfig)$/,
  ],
  [
    'build',
    /(^|\/)((build|vite|vitest|jest|rollup|rolldown|webpack|babel|tsup|tsdown|esbuild|postcss|tailwind|next|nuxt|svelte|astro|playwright)[\w.-]*\.config\.\w+|Makefile|Dockerfile[\w.-]*|\.npmrc|\.nvmrc|\.node-version|\.babelrc|(turbo|nx|lerna)\.json|\.goreleaser\.ya?ml|\.gitmodules)$/,
  ],
  ['test', TEST_FOLDER],
  [
    'code',
    /\.([cm]?[jt]sx?|vue|svelte|astro|go|py|rb|rs|java|kt|swift|c|h|cc|cpp|cs|php|s?css|less|html|sql|graphql|proto)$/,
  ],
  ['docs', /^docs?\//],
];

export function kindOf(path: string): PathKind {
  const name = nameOf(path);
  if (!TEST_FOLDER.test(path)) {
    if (MANIFESTS_BY_LOCKFILE.has(name)) return 'lockfile';
    if (MANIFESTS.has(name)) return 'manifest';
  }
  return PATTERNS.find(([, pattern]) => pattern.test(path))?.[0] ?? 'other';
}

/** The names of the lockfiles that can belong to a manifest. */
export function lockfilesOf(manifest: string): string[] {
  return [...MANIFESTS_BY_LOCKFILE].filter(([, names]) => names.includes(nameOf(manifest))).map(([name]) => name);
}

/** The name without extensions and test marks. An index file goes by its folder's. */
export function stemOf(path: string): string {
  const [name = '', ...folders] = path.split('/').toReversed();
  const stem = name.replace(/^\.|^test_/, '').replace(/(_test)?\..*$/s, '') || name;
  const isNamed = (folder: string): boolean => !/^(src|lib)$/.test(folder) && !TEST_FOLDER.test(`${folder}/`);
  return /^(index|SKILL)$/.test(stem) ? (folders.find(isNamed) ?? stem) : stem;
}
