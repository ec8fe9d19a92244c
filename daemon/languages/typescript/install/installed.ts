// Code is compiled against the packages on the disk, and a fresh clone gets those of the commit. These are the gaps.
import isGreater from 'semver/functions/gt.js';
import validVersion from 'semver/functions/valid.js';
import isAbove from 'semver/ranges/gtr.js';
import { remember } from '../../../../common/collections.ts';
import { parseJson } from '../../../../common/json.ts';
import { ancestorsOf, childOf, folderOf } from '../../../../common/paths.ts';
import { commandIn, shellQuote } from '../../../../common/terminal-text.ts';
import type { Problem } from '../../../graph/problem.ts';
import { NO_DISK } from '../../../repo/disk.ts';
import { isScript, isTypeScript } from '../dialects.ts';
import { WHOLE, type Import, type ScriptSummary } from '../facts/types.ts';
import { asRecord, asText } from '../facts/values.ts';
import type { TypeScriptLinker } from '../linker.ts';
import type { Layout } from '../resolve/layout.ts';
import { typesPackageOf } from '../resolve/specifiers.ts';
import { rangeOf } from '../resolve/workspaces.ts';
import { isListed, isOutside, outOfCatalog, overridesOf } from './install.ts';
import { installsOf, memberOf } from './locate.ts';

interface Installed {
  version?: string;
  hasTypes: boolean;
}

/** A layout lives no longer than the disk stays as it was. */
const installedPackages = new WeakMap<Layout, Map<string, Installed | undefined>>();
const usedNames = new WeakMap<TypeScriptLinker, Map<string, Set<string>>>();

/** Where Node looks for the manifest of a package that `file` imports. */
export function installedManifests(file: string, name: string): string[] {
  return ancestorsOf(folderOf(file)).map((folder) => childOf(folder, `node_modules/${name}/package.json`));
}

/** The command that lists a package in the manifest nearest to `file`. */
export function addCommand(linker: TypeScriptLinker, file: string, name: string): string | undefined {
  const [owner] = linker.layout.workspaces.around(folderOf(file));
  if (!owner) return undefined;
  const [install] = installsOf(linker, linker.view, owner.folder);
  const declared = /^(npm|pnpm|yarn|bun)@/.exec((install?.root ?? owner.manifest).install.packageManager ?? '')?.[1];
  const program = declared ?? install?.manager.program ?? 'npm';
  const isWorkspaceRoot = install?.workspace?.folder === owner.folder && install.workspace.members.size > 1;
  // These two refuse to add to the root of a workspace unless they are told so.
  const flag = !isWorkspaceRoot ? '' : program === 'pnpm' ? ' -w' : install.lock.format === 'yarn' ? ' -W' : '';
  return commandIn(owner.folder, `${program} ${program === 'npm' ? 'install' : 'add'}${flag} ${shellQuote(name)}`);
}

/** None of these is told unless staging cures it: the disk may just as well be stale. */
export function installedProblems(
  linker: TypeScriptLinker,
  before: TypeScriptLinker,
  file: string,
  script: ScriptSummary,
): Problem[] {
  if (linker.layout.disk === NO_DISK) return [];
  return script.imports.flatMap((entry) => {
    if (entry.optional || entry.doubtful || entry.specifier.startsWith('.')) return [];
    const target = linker.modules.target(file, entry.specifier);
    if (target.kind === 'foreign' && entry.specifier.startsWith('node:'))
      return lackingTypes(linker, file, entry, 'node');
    if (target.kind !== 'package' || !target.isDeclared) return [];
    return [
      ...lackingTypes(linker, file, entry, target.name),
      ...newerVersion(linker, before, file, entry, target.name),
    ];
  });
}

function lackingTypes(linker: TypeScriptLinker, file: string, entry: Import, name: string): Problem[] {
  const { layout, view } = linker;
  const types = typesPackageOf(name);
  if (!isTypeScript(file) || entry.kind === 'require' || entry.names.length === 0) return [];
  if (layout.workspaces.lookUp(folderOf(file), types).isDeclared || !installedFor(layout, file, types)) return [];
  const { strict, noImplicitAny = strict } = layout.projects.governing(file)?.options ?? {};
  if (name !== 'node' && (noImplicitAny !== true || installedFor(layout, file, name)?.hasTypes !== false)) return [];
  const installs = installsOf(linker, view, layout.workspaces.around(folderOf(file))[0]?.folder ?? '');
  const isDescribed = linker.augmentingFiles.some((path) =>
    linker.modules.script(path)?.augments?.some(([each]) => each === entry.specifier),
  );
  // Another package may bring the types along.
  if (isDescribed || installs.some(({ lock }) => isListed(lock.names, types))) return [];
  return [
    {
      ...placeOf(file, entry, name),
      message: `imports '${entry.specifier}', whose types come from ${types}, which no package.json in this commit lists`,
      identities: [`types ${types}`],
      cost: 'harmless',
    },
  ];
}

/**
 * The version that the commit asks for is not on the disk, so what it lacks cannot be known. A name that the base
 * imports anywhere is taken to be in it, and any other to have come with the upgrade.
 */
function newerVersion(
  linker: TypeScriptLinker,
  before: TypeScriptLinker,
  file: string,
  entry: Import,
  name: string,
): Problem[] {
  const { layout } = linker;
  const owner = layout.workspaces
    .around(folderOf(file))
    .find(({ manifest }) => rangeOf(manifest.dependencies, name) !== undefined);
  const { version } = (owner && linker !== before && installedFor(layout, file, name)) || {};
  if (!owner || version === undefined || !validVersion(version)) return [];
  const workspace = layout.workspaces.workspaceOf(owner.folder);
  if (overridesOf(workspace?.overrides ?? owner.manifest.overrides, name).length > 0) return [];
  const range = outOfCatalog(workspace?.catalogs, name, rangeOf(owner.manifest.dependencies, name) ?? '') ?? '';
  const isBeyondRange = !range.startsWith('npm:') && isOutside(version, range) && isAbove(version, range, true);
  const [install] = isBeyondRange ? [] : installsOf(linker, before.view, owner.folder);
  const locked = validVersion(install?.manager.versionOf(install, memberOf(install, owner), name));
  if (!isBeyondRange && !(locked && isGreater(version, locked))) return [];

  const known = namesUsedIn(before, name);
  const fresh = usesOf(entry).filter((use) => !known.has(`${entry.specifier} ${use}`));
  const named = fresh.find((use) => use !== WHOLE && use !== 'default');
  if (fresh.length === 0) return [];
  return [
    {
      ...placeOf(file, entry, name),
      message: `uses ${named ? `${named} from ` : ''}'${entry.specifier}' as installed here, at ${version}, and this commit installs ${isBeyondRange ? range : locked}`,
      identities: [`version ${name} ${isBeyondRange ? 'range' : 'lockfile'}`],
      cost: isBeyondRange && named ? 'harmless' : 'link',
    },
  ];
}

function placeOf(
  file: string,
  { line }: Import,
  name: string,
): Pick<Problem, 'rule' | 'file' | 'line' | 'symbol' | 'certainty'> {
  return { rule: 'missing-dependency', file, line, symbol: name, certainty: 'doubtful' };
}

function usesOf({ names }: Import): string[] {
  return names.length > 0 ? names.map(([imported]) => imported) : [WHOLE];
}

/** Each as `specifier name`. It reads every script's summary, so it is asked only once an upgrade has been found. */
function namesUsedIn(linker: TypeScriptLinker, name: string): Set<string> {
  const known = remember(usedNames, linker, () => new Map<string, Set<string>>());
  return remember(known, name, () => {
    const { deferred } = linker;
    deferred.requireMatching('typescript', [`mention of ${name}`], () => (_path, text) => text.includes(name));
    const imports = linker.view.snapshot
      .paths()
      .flatMap((path) => (isScript(path) && !deferred.has(path) && linker.modules.script(path)?.imports) || []);
    const own = imports.filter(({ specifier }) => specifier === name || specifier.startsWith(`${name}/`));
    return new Set(own.flatMap((entry) => usesOf(entry).map((use) => `${entry.specifier} ${use}`)));
  });
}

function installedFor(layout: Layout, file: string, name: string): Installed | undefined {
  const known = remember(installedPackages, layout, () => new Map<string, Installed | undefined>());
  const { disk, workspaces } = layout;
  // Packages are installed beside manifests, so all files of one package share an answer.
  const packages = workspaces.around(folderOf(file));
  return remember(known, `${packages[0]?.folder}\0${name}`, () => {
    const home = packages
      .map(({ folder }) => childOf(folder, `node_modules/${name}`))
      .find((folder) => disk.isFile(`${folder}/package.json`));
    if (home === undefined) return undefined;
    const { version, types, typings, exports, main } = asRecord(
      parseJson(disk.read(`${home}/package.json`) ?? '').value,
    );
    const beside = `${home}/${(asText(main) ?? 'index').replace(/\.js$/, '')}.d.ts`;
    const hasTypes =
      (types ?? typings) !== undefined || JSON.stringify(exports ?? '').includes('"types"') || disk.isFile(beside);
    return { version: asText(version), hasTypes };
  });
}
