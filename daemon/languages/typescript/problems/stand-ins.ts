// What a bundler or a test runner could supply for an import that our resolution cannot follow.
import { childOf, folderOf, nameOf } from '../../../../common/paths.ts';
import type { Snapshot } from '../../../repo/snapshot.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { FileProbe } from '../resolve/file-probe.ts';

/** One file for each build target, of which `resolve.extensions` picks one: store.browser.js, store.electron.js. */
const TARGET_ENDING =
  /^\.(browser|node|electron|desktop|mobile|tv|chrome|firefox|safari|deno|bun|workerd|weapp|h5|rn|dev|development|prod|production|staging)\.([cm]?[jt]sx?|vue|json)$/;
/** The same with any other word, and the languages that loaders add. */
const OTHER_ENDING =
  /^\.(?!(test|spec|stories|story|bench|cy|e2e|d|types?|min|styles?|module)\.)[\w-]+\.([cm]?[jt]sx?|vue)$|^\.(json5|ya?ml|toml|graphql|gql|mdx|wasm|svg|hbs|pug|sass|styl|elm|re|res|ls|cjsx|es6?|marko|riot|g[jt]s|civet)$/;

export interface StandIn {
  path: string;
  /** Its name is that of a build target, so it is no namesake such as user.service.ts. */
  isForTarget: boolean;
}

/** A file that an import of `stem` would load if the bundler added another extension than the usual ones. */
export function withAddedExtension(snapshot: Snapshot, stem: string): StandIn | undefined {
  const beside = snapshot.filesIn(folderOf(stem)).filter((path) => path.startsWith(`${stem}.`));
  const endings = [
    ...beside.map((path) => ({ path, ending: path.slice(stem.length) })),
    ...snapshot
      .filesIn(stem)
      .filter((path) => nameOf(path).startsWith('index.'))
      .map((path) => ({ path, ending: nameOf(path).slice('index'.length) })),
  ];
  const forTarget = endings.find(({ ending }) => TARGET_ENDING.test(ending));
  const found = forTarget ?? endings.find(({ ending }) => OTHER_ENDING.test(ending));
  return found && { path: found.path, isForTarget: found === forTarget };
}

/** The file in `__mocks__` that Jest and Vitest load in place of `path`. */
export function manualMockOf({ view, layout }: TypeScriptLinker, path: string): string | undefined {
  const name = nameOf(path).replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  return new FileProbe(view.snapshot, layout.workspaces).find(childOf(folderOf(path), `__mocks__/${name}`));
}
