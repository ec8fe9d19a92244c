// Which files must be looked at again when one file changes.
import { isDeepStrictEqual } from 'node:util';
import { remember, unique } from '../../../common/collections.ts';
import { isFile } from '../../../common/git/entry.ts';
import { nameOf, folderOf, isInside, childOf } from '../../../common/paths.ts';
import { onlyIgnoresMore } from '../../graph/gitignore.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import { folderKey } from '../../graph/watch-index.ts';
import { dialectOf, isInstallInput, isScript } from './dialects.ts';
import type { ConfigSummary, ManifestSummary, Ranges, WorkspaceSummary } from './facts/types.ts';
import { differingNames } from './install/install.ts';
import { strategyOf } from './resolve/conditions.ts';
import type { Layout } from './resolve/layout.ts';
import type { Project } from './resolve/tsconfig.ts';
import { CONFIG_KEY, fileKeys, MISSING_KEY, packageKey, SUBPATH_IMPORTS_KEY } from './resolve/watch-keys.ts';
import { rangeOf, type Package } from './resolve/workspaces.ts';
import { keepsManner } from './script-edits.ts';

/** After a longer step, finding out which imports kept their meaning costs more than resolving the needed ones anew. */
const MAX_WEIGHED_PATHS = 400;
const BY_PATH_OR_ALIAS = /^(file:|link:|portal:|workspace:(\.|.+@))/;
const RESOLUTION_OPTIONS = [
  'paths',
  'baseUrl',
  'rootDir',
  'rootDirs',
  'outDir',
  'declarationDir',
  'customConditions',
  'moduleSuffixes',
  'module',
  'moduleResolution',
  'resolvePackageJsonExports',
  'allowJs',
  'checkJs',
];

/** A snapshot before or after a change. */
interface Side {
  view: LanguageView;
  layout: Layout;
}

/** Whether the file has a say in the layout, in either view. */
export function shapesLayout(path: string, ...views: LanguageView[]): boolean {
  const dialect = dialectOf(path);
  if (dialect === 'json') return views.some((view) => view.summary<ConfigSummary>(path)?.config);
  return (
    dialect === 'package' || dialect === 'tsconfig' || dialect === 'pnpm-workspace' || nameOf(path) === '.gitignore'
  );
}

/** What is known of one step. Both the resolver's cache and the graph ask about it, and for many of its paths. */
interface StepMemory {
  keys: Map<string, string[] | 'everything'>;
  keepsProjects?: boolean;
}

const steps = new WeakMap<Side, WeakMap<Side, StepMemory>>();

function memoryOf([before, after]: [Side, Side]): StepMemory {
  return remember(
    remember(steps, after, () => new WeakMap()),
    before,
    () => ({ keys: new Map() }),
  );
}

export function disturbedKeys(path: string, before: Side, after: Side): string[] | 'everything' {
  return remember(memoryOf([before, after]).keys, path, () => keysDisturbedBy(path, [before, after]));
}

function keysDisturbedBy(path: string, sides: [Side, Side]): string[] | 'everything' {
  const [{ view: before }, { view: after }] = sides;
  const [oldEntry, newEntry] = [before.snapshot.get(path), after.snapshot.get(path)];
  // A link or a submodule changes the meaning of every path through it.
  if (isFile(oldEntry ?? '') !== isFile(newEntry ?? '')) return 'everything';
  const cameOrWent = !oldEntry || !newEntry;
  const keys = cameOrWent ? fileKeys(path) : [];
  const differs = <Summary extends object>(part: (summary: Summary) => unknown): boolean =>
    !isDeepStrictEqual(
      ...([before, after].map((view) => view.summary<Summary>(path)).map((summary) => summary && part(summary)) as [
        unknown,
        unknown,
      ]),
    );

  if (isScript(path))
    return cameOrWent || !keepsManner(before.summary(path), after.summary(path)) ? fileKeys(path) : [];
  if (isInstallInput(path)) return keys;
  if (!shapesLayout(path, before, after)) return keys;
  switch (dialectOf(path)) {
    case 'package': {
      const manifests = [before, after].map((view) => view.summary<ManifestSummary>(path));
      if (cameOrWent || differs<ManifestSummary>(({ name, workspaces }) => [name, workspaces]))
        return keysOfScope(path, sides);
      // `type` decides under which conditions its files import, and `tsconfig` what other configs extend.
      if (differs<ManifestSummary>(({ type, tsconfig }) => [type, tsconfig])) return 'everything';
      const hasNewEntries = differs<ManifestSummary>(({ exports, entries, typesEntry, typesVersions, isRearranged }) =>
        // The order of conditions matters, and only their text has it.
        JSON.stringify([exports, entries, typesEntry, typesVersions, isRearranged]),
      );
      // A config may extend one that this package exports.
      if (
        hasNewEntries &&
        /\.json"/.test(JSON.stringify(manifests.map((manifest) => manifest?.exports)).replaceAll('package.json', ''))
      )
        return 'everything';
      const [folder, ownName] = [folderOf(path), manifests[1]?.name ?? ''];
      const dependencies = changedDependencies(manifests, (name) => leadsElsewhere(folder, name, sides));
      const isOwnRelinked = differs<ManifestSummary>(({ version }) => version) && isRelinked(ownName, sides);
      const swapsPackage = isOwnRelinked || dependencies.some((name) => swapsOwnPackage(folder, name, sides));
      const ofRanges = keysOfRanges(path, sides, swapsPackage);
      if (ofRanges === 'everything') return ofRanges;
      return [
        ...ofRanges,
        ...dependencies.map(packageKey),
        ...(hasNewEntries || isOwnRelinked ? [CONFIG_KEY, packageKey(ownName), ...fileKeys(path)] : []),
        ...(differs<ManifestSummary>(({ imports }) => JSON.stringify(imports)) ? [SUBPATH_IMPORTS_KEY] : []),
      ];
    }
    case 'pnpm-workspace':
      return differs<WorkspaceSummary>(({ packages, syntaxError }) => [packages, syntaxError])
        ? 'everything'
        : keysOfRanges(path, sides, false);
    case undefined:
      return keysOfIgnoreFile(path, sides);
    default:
      return differs<ConfigSummary>(resolutionPartOf) ? keysOfScope(path, sides) : [...keys, CONFIG_KEY];
  }
}

/**
 * What follows from the overrides and the compiler's version in a manifest or a pnpm-workspace.yaml. A config may extend
 * a package, and takes its defaults from the compiler, so whole projects can change with them. `swapsPackage` says that
 * the rest of the file gives a name another meaning too. Comparing the projects is slow, and seldom called for.
 */
function keysOfRanges(path: string, sides: [Side, Side], swapsPackage: boolean): string[] | 'everything' {
  const [before, after] = sides.map(({ view }) => view.summary<ManifestSummary | WorkspaceSummary>(path));
  const overridden = differingNames(before?.overrides, after?.overrides);
  const hasNewCompiler = !isDeepStrictEqual(compilerRangesIn(before), compilerRangesIn(after));
  const mayAlterProjects = swapsPackage || hasNewCompiler || overridden.some((name) => isRelinked(name, sides));
  const ofProjects = !mayAlterProjects ? [] : keepsProjects(sides) ? [CONFIG_KEY] : keysOfScope(path, sides);
  if (ofProjects === 'everything') return ofProjects;
  return [...ofProjects, ...overridden.map(packageKey), ...(hasNewCompiler ? [packageKey('typescript')] : [])];
}

function compilerRangesIn({
  dependencies,
  catalogs = {},
}: Partial<Pick<ManifestSummary, 'dependencies' | 'catalogs'>> = {}): unknown {
  return [dependencies?.typescript, Object.entries(catalogs).map(([name, ranges]) => [name, ranges.typescript])];
}

/**
 * A manifest, a config or an ignore file bears on the files below it, on those below any config that builds on it, and
 * on the users of the packages there.
 */
function keysOfScope(path: string, sides: Side[]): string[] | 'everything' {
  const own = folderOf(path);
  if (own === '') return 'everything';
  const isConfig = dialectOf(path) === 'tsconfig' || dialectOf(path) === 'json';
  const isBorneOn = ({ sources, references }: Project): boolean =>
    [...sources, ...references].some((other) => (isConfig ? other === path : isInside(own, other)));
  const folders = unique([
    own,
    ...sides.flatMap(({ layout }) =>
      layout.projects.everywhere.filter(({ projects }) => projects.some(isBorneOn)).map(({ folder }) => folder),
    ),
  ]);
  if (folders.includes('')) return 'everything';
  const names = sides.flatMap(({ view, layout }) => [
    ...folders.flatMap((folder) => layout.workspaces.packageAt(folder)?.manifest.name ?? []),
    // These may reach one of the packages under another name.
    ...view.snapshot
      .named('package.json')
      .flatMap((manifest) => namesByPathOrAlias(view.summary<ManifestSummary>(manifest)?.dependencies)),
    ...namesByPathOrAlias(layout.workspaces.workspaceOf(own)?.overrides),
  ]);
  const entries = folders.flatMap((folder) => fileKeys(childOf(folder, 'package.json')));
  return [CONFIG_KEY, ...fileKeys(path), ...folders.map(folderKey), ...entries, ...unique(names).map(packageKey)];
}

function namesByPathOrAlias(ranges: Ranges = {}): string[] {
  return Object.entries(ranges).flatMap(([name, range]) => (BY_PATH_OR_ALIAS.test(range) ? name : []));
}

/** An ignore file excuses the imports of missing files, and decides which generated configs are read. */
function keysOfIgnoreFile(path: string, sides: [Side, Side]): string[] | 'everything' {
  if (!keepsProjects(sides)) return keysOfScope(path, sides);
  const [old, now] = sides.map(({ view }) => view.ignoreFileIn(folderOf(path)));
  return onlyIgnoresMore(old, now) ? [] : [MISSING_KEY, CONFIG_KEY];
}

/** Whether each config builds on the same bases as before, and resolves by the same strategy. */
function keepsProjects(sides: [Side, Side]): boolean {
  const basesIn = ({ layout }: Side): unknown =>
    layout.projects.everywhere.flatMap(({ projects }) =>
      projects.map((project) => [project.sources, project.mayHideAliases, strategyOf(project, layout)]),
    );
  return (memoryOf(sides).keepsProjects ??= isDeepStrictEqual(basesIn(sides[0]), basesIn(sides[1])));
}

/** The keys of the imports that may lead elsewhere now. An edit within a script moves none. */
export function staleResolutionKeys(paths: readonly string[], before: Side, after: Side): string[] | 'everything' {
  if (paths.length > MAX_WEIGHED_PATHS) return 'everything';
  const stale: string[] = [];
  for (const path of paths) {
    const isEdit = [before, after].every(
      ({ view: { snapshot } }) => isFile(snapshot.get(path) ?? '') && snapshot.has(path),
    );
    if (isEdit && isScript(path)) continue;
    const keys = disturbedKeys(path, before, after);
    if (keys === 'everything') return keys;
    stale.push(...keys.filter((key) => key !== CONFIG_KEY && key !== MISSING_KEY));
  }
  return stale;
}

function resolutionPartOf({ config }: ConfigSummary): unknown {
  return config && { ...config, compilerOptions: RESOLUTION_OPTIONS.map((name) => config.compilerOptions[name]) };
}

/** A new range or version matters only if the name now means another package. A release changes all and moves none. */
function leadsElsewhere(folder: string, name: string, sides: Side[]): boolean {
  const [before, after] = sides.map(({ layout }) => layout.workspaces.lookUp(folder, name));
  return (
    before?.target?.folder !== after?.target?.folder ||
    before?.isDeclared !== after?.isDeclared ||
    before?.isOwn !== after?.isOwn ||
    before?.hasOnlyTypes !== after?.hasOnlyTypes
  );
}

/** Whether the name meant one package of the repository and now means another, or none, or the reverse. */
function swapsOwnPackage(folder: string, name: string, sides: Side[]): boolean {
  const [before, after] = sides.map(({ layout }) => layout.workspaces.lookUp(folder, name).target?.folder);
  return before !== after;
}

function isRelinked(name: string, sides: [Side, Side]): boolean {
  const { view, layout } = sides[1];
  // A version or an override bears only on those who ask for the name.
  const asks = ({ manifest }: Package): boolean =>
    (rangeOf(manifest.dependencies, name) ?? rangeOf(manifest.peers, name)) !== undefined;
  return view.snapshot
    .named('package.json')
    .map(folderOf)
    .some((folder) => layout.workspaces.around(folder).some(asks) && leadsElsewhere(folder, name, sides));
}

function changedDependencies(manifests: (ManifestSummary | undefined)[], matters: (name: string) => boolean): string[] {
  const [before = {}, after = {}] = manifests.map((manifest) => ({ ...manifest?.peers, ...manifest?.dependencies }));
  const names = differingNames(before, after).filter((name) => !(name in before && name in after) || matters(name));
  return names.flatMap((name) => [name, name.replace(/^@types\/(.*)__/, '@$1/').replace(/^@types\//, '')]);
}
