// What a file is for, as far as its path tells.
import { nameOf, childOf, ancestorsOf, folderOf } from '../../common/paths.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { FilePatterns } from './language.ts';

export type FileKind = 'manifest' | 'lockfile' | 'ci' | 'test' | 'docs' | 'build' | 'lint' | 'code' | 'other';

export const TEST_FOLDER =
  /(^|\/)(_*(tests?|specs?|mocks|snapshots|fixtures|benchmarks)_*|e2e|test-?data|[\w-]+-tests?)\//;

/** Samples and scaffolds are often broken on purpose, or complete only once they are copied elsewhere. */
export const SAMPLE_PATH =
  /(^|\/)(_*(test-?)?fixtures?_*|__snapshots__|tests?\/(.*\/)?(snapshots|samples|(?!use|edge)[a-z]+Cases)|test-?(data|files)|skills\/.*\/examples|docs?\/(.*\/)?_?snippets|templates?|template-[\w-]+|\.?boilerplates?)\/|\.(fixture|template|actual|expected|input|output)\.[\w.]+$/;

/** Packages that were committed are still somebody else's code. */
export function isInstalled(path: string): boolean {
  return path.includes('node_modules/') && /(^|\/)node_modules\//.test(path);
}

const CI =
  /^\.(github\/(workflows|actions)|circleci|buildkite|ci)\/|^(\.gitlab-ci|\.travis|azure-pipelines)\.ya?ml$|^Jenkinsfile$/;
const DOCS = /\.(mdx?|rst|adoc)$|(^|\/)(README|LICEN[CS]E|NOTICE|AUTHORS|CHANGELOG)(\.txt)?$/;

/** For the languages and tools that we do not read, but that a repository may hold all the same. */
const UNREAD: FilePatterns = {
  source: /\.(py|rb|rs|java|kt|swift|c|h|cc|cpp|cs|php|s?css|less|html|sql|graphql|proto)$/,
  test: /[._](test|spec|bench)\.\w+$|\.snap$|(^|\/)test_\w+\.py$/,
  build: /(^|\/)(Makefile|Dockerfile[\w.-]*|\.gitmodules)$/,
  lint: /(^|\/)\.editorconfig$/,
  manifests: {
    'deno.json': ['deno.lock'],
    'Cargo.toml': ['Cargo.lock'],
    'pyproject.toml': ['poetry.lock', 'uv.lock'],
    Gemfile: ['Gemfile.lock'],
    'composer.json': ['composer.lock'],
    'pom.xml': [],
  },
};

export class FileKinds {
  /** The first that matches wins. */
  private readonly patterns: [FileKind, RegExp | undefined][];
  private readonly lockfilesByManifest: Map<string, readonly string[]>;
  private readonly lockfiles: Set<string>;

  constructor(private readonly read: readonly FilePatterns[]) {
    const all = [...read, UNREAD];
    const each = (list: readonly FilePatterns[], kind: 'build' | 'lint' | 'test'): [FileKind, RegExp | undefined][] =>
      list.map((patterns) => [kind, patterns[kind]]);
    this.patterns = [
      ['ci', CI],
      // Before tests, because of names such as tsconfig.spec.json.
      ...each(read, 'build'),
      ...each(all, 'test'),
      ['docs', DOCS],
      ...each(all, 'lint'),
      ['build', UNREAD.build],
      ['test', TEST_FOLDER],
      ...all.map(({ source }): [FileKind, RegExp | undefined] => ['code', source]),
      ['docs', /^docs?\//],
    ];
    this.lockfilesByManifest = new Map(all.flatMap(({ manifests = {} }) => Object.entries(manifests)));
    this.lockfiles = new Set([...this.lockfilesByManifest.values()].flat());
  }

  kindOf(path: string): FileKind {
    if (!TEST_FOLDER.test(path)) {
      if (this.lockfiles.has(nameOf(path))) return 'lockfile';
      if (this.lockfilesByManifest.has(nameOf(path))) return 'manifest';
    }
    return this.patterns.find(([, pattern]) => pattern?.test(path))?.[0] ?? 'other';
  }

  /** Whether it is source, tests included, of a language that we read. */
  isReadSource(path: string): boolean {
    return this.read.some(({ source }) => source?.test(path));
  }

  /** The names of the lockfiles that can belong to a manifest. */
  lockfilesOf(manifest: string): readonly string[] {
    return this.lockfilesByManifest.get(nameOf(manifest)) ?? [];
  }

  /** Whether the folder has a manifest of any kind. */
  isPackage(snapshot: Snapshot, folder: string): boolean {
    return [...this.lockfilesByManifest.keys()].some((name) => snapshot.has(childOf(folder, name)));
  }

  /** The nearest folder above `path` with the manifest of a language that we read, or else the root. */
  packageOf(snapshot: Snapshot, path: string): string {
    const names = this.read.flatMap(({ manifests = {} }) => Object.keys(manifests));
    return (
      ancestorsOf(folderOf(path)).find((folder) => names.some((name) => snapshot.has(childOf(folder, name)))) ?? ''
    );
  }
}
