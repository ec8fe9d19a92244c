// Code that is not the product: examples, pages that tests run in, and the set-up of a documentation site.
import { remember } from '../../common/collections.ts';
import { folderOf } from '../../common/paths.ts';
import { isGenerated } from '../check/hunks/whole.ts';
import { TEST_FOLDER, type FileKind, type FileKinds } from '../graph/file-kinds.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import type { Edit } from './edits.ts';

const SAMPLE_FOLDER = /(^|\/)_?(examples?|playgrounds?(-[\w-]+)?|demos?|samples?|\w+_tests?)\/|^(docs?|website)\//;
const SAMPLE_FILE = /(^|\/)demo(\.\w+)+$|\.stor(y|ies)\.\w+$/;
const MAY_SERVE_TESTS = /^_?(playgrounds?|\w+_tests?)(?=\/)/;
const DOCS_SITE = /(^|\/)(\.(vitepress|vuepress)\/|docusaurus\.config\.)/;
/** Each with what it is for, where its name alone would make it code or nothing in particular. */
const HELPERS: [RegExp, FileKind][] = [
  [
    /(^|\/)(test[-_]?(cases|utils?|helpers?)|test-workspace|mock)\/(?!(.*\/)?src\/)|(\/mock_\w+|_mock|_testcases?)\.go$/,
    'test',
  ],
  [/(^|\/)(setup-?[tT]ests?|tests?[-.]setup|(vitest|jest)[-.]setup)\.\w+$/, 'test'],
  // Tools write these.
  [/(^|\/)(auto-imports|components|next-env|typed-router)\.d\.ts$/, 'other'],
  [/\.(MD|markdown)$/, 'docs'],
];
/** Only beside a manifest. Elsewhere such a file holds the settings of the program itself. */
const TOOL_CONFIGS: [RegExp, FileKind][] = [
  [/(^|\/)\.?(knip|cspell)(\.config)?\.\w+$/, 'lint'],
  [/(?<!(^|\/)app)\.config\.[cm]?[jt]s$/, 'build'],
];

export function isSample({ path }: Edit): boolean {
  // Among the sources, a folder of such a name is a feature.
  return SAMPLE_FILE.test(path) || SAMPLE_FOLDER.test(path.replace(/(^|\/)src\/.*/, '/'));
}

/** The code that names a commit. An example only shows a change of the product off, and generated code only follows it. */
export function mainCode(code: readonly Edit[]): readonly Edit[] {
  const product = code.filter((edit) => !isSample(edit));
  const written = product.filter(({ path, after }) => !isGenerated(path, after.text));
  return [written, product].find((some) => some.length > 0) ?? code;
}

/** The kind of each file, for choosing commit types. A playground at the root with tests in it is there for those tests. */
export function kindsForPlanning(kinds: FileKinds, snapshot: Snapshot): (path: string) => FileKind {
  const tested = new Map<string, boolean>();
  const hasTests = (folder: string): boolean =>
    remember(tested, folder, () => [...snapshot.filesUnder(folder)].some((path) => kinds.kindOf(path) === 'test'));
  return (path) => {
    const kind = kinds.kindOf(path);
    // A project that a test runs has its own configs, which are no part of the build.
    if (/^(build|lint)$/.test(kind) && TEST_FOLDER.test(path)) return 'test';
    if (!/^(code|build|other)$/.test(kind)) return kind;
    const folder = MAY_SERVE_TESTS.exec(path)?.[0];
    if (folder !== undefined && hasTests(folder)) return 'test';
    const isTop = folderOf(path) === '' || kinds.isPackage(snapshot, folderOf(path));
    const known = isTop ? [...HELPERS, ...TOOL_CONFIGS] : HELPERS;
    return DOCS_SITE.test(path) ? 'docs' : (known.find(([pattern]) => pattern.test(path))?.[1] ?? kind);
  };
}
