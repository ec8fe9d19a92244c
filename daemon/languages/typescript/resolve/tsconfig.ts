import { remember } from '../../../../common/collections.ts';
import { parseJson } from '../../../../common/json.ts';
import { ancestorsOf, childOf, folderOf, joinPath, nameOf } from '../../../../common/paths.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import type { Disk } from '../../../repo/disk.ts';
import { isInstalled } from '../dialects.ts';
import { configSummaryOf } from '../facts/tsconfig.ts';
import type { ConfigSummary } from '../facts/types.ts';
import { asRecord, asText, asTexts, mapValues } from '../facts/values.ts';
import { fileLister } from './file-lists.ts';
import { ANY_CONDITION, exportTargets } from './package-entries.ts';
import { isRelative, splitBare, withSlashes } from './specifiers.ts';
import type { Workspaces } from './workspaces.ts';

/** A config with its bases applied. All its paths start at the repository's root. */
export interface Project {
  path: string;
  options: Record<string, unknown>;
  /** Its `vueCompilerOptions`. */
  vueOptions: Record<string, unknown>;
  paths: Record<string, string[]>;
  references: string[];
  /** The config itself and its bases. */
  sources: string[];
  /** A base could not be read, so options may be missing. */
  isIncomplete: boolean;
  /** A base or a project that it refers to could not be read, and a framework may define aliases there. */
  mayHideAliases: boolean;
  namesItsFiles: boolean;
  /** The folders and files from which its file list starts. */
  roots: string[];
  lists(path: string): boolean;
}

export type BaseConfig =
  { kind: 'found'; path: string } | { kind: 'missing'; lookedFor: string[] } | { kind: 'unavailable' };

interface Layer {
  options: Record<string, unknown>;
  vueOptions?: Record<string, unknown>;
  /** The folder of the config that set `paths`. */
  pathsFolder?: string;
  files?: string[];
  include?: string[];
  exclude?: string[];
  sources: string[];
  isIncomplete: boolean;
}

export const PATH_OPTIONS = ['baseUrl', 'outDir', 'rootDir', 'declarationDir'];
export const PATH_LIST_OPTIONS = ['rootDirs', 'typeRoots'];

/** Reads tsconfig files from a snapshot, and from the disk those that are installed or generated. */
export class ConfigLoader {
  private readonly projects = new Map<string, Project | undefined>();
  private readonly fromDisk = new Map<string, ConfigSummary['config']>();

  constructor(
    private readonly view: LanguageView,
    private readonly disk: Disk,
    private readonly workspaces: Workspaces,
  ) {}

  project(path: string): Project | undefined {
    return remember(this.projects, path, () => {
      const config = this.read(path);
      if (!config) return undefined;
      const folder = folderOf(path);
      const layer = this.merge(path, folder, []);
      const options = { ...(nameOf(path) === 'jsconfig.json' && { allowJs: true }), ...layer.options };
      const pathsFolder = asText(layer.options.baseUrl) ?? layer.pathsFolder ?? folder;
      const include = layer.include ?? (layer.files ? [] : [folder]);
      const exclude = layer.exclude ?? asTexts([layer.options.outDir, layer.options.declarationDir]) ?? [];
      const references = config.references.map((reference) => referencedConfig(path, reference));
      return {
        path,
        options,
        vueOptions: layer.vueOptions ?? {},
        paths: mapValues(layer.options.paths, (targets) =>
          asTexts(targets)?.map((target) => anchor(target, pathsFolder, folder)),
        ),
        references,
        sources: layer.sources,
        isIncomplete: layer.isIncomplete,
        mayHideAliases: layer.isIncomplete || references.some((reference) => !this.read(reference)),
        namesItsFiles: Boolean(config.include ?? config.files),
        ...fileLister({ files: layer.files ?? [], include, exclude, options }),
      };
    });
  }

  /** Where an `extends` of the config at `from` leads. */
  base(from: string, written: string): BaseConfig {
    const specifier = withSlashes(written);
    const folder = folderOf(from);
    const own = isRelative(specifier) ? withJson(joinPath(folder, specifier)) : this.inWorkspace(from, specifier);
    const installed = (): string[] => {
      const { name, subpath } = splitBare(specifier);
      return ancestorsOf(folder).flatMap((outer) => this.inInstalled(childOf(outer, `node_modules/${name}`), subpath));
    };
    const path = (own ?? installed()).find((candidate) => this.view.snapshot.has(candidate) || this.read(candidate));
    if (path) return { kind: 'found', path };
    return own ? { kind: 'missing', lookedFor: own } : { kind: 'unavailable' };
  }

  private inWorkspace(from: string, specifier: string): string[] | undefined {
    const { name, subpath } = splitBare(specifier);
    const { target } = this.workspaces.lookUp(folderOf(from), name);
    return target && configsIn(target.folder, subpath, target.manifest);
  }

  private inInstalled(folder: string, subpath: string): string[] {
    const manifest = this.disk.read(`${folder}/package.json`);
    return manifest === undefined ? [] : configsIn(folder, subpath, asRecord(parseJson(manifest).value));
  }

  private read(path: string): ConfigSummary['config'] {
    if (this.view.snapshot.has(path) && !isInstalled(path)) return this.view.summary<ConfigSummary>(path)?.config;
    return remember(this.fromDisk, path, () => {
      const text =
        isInstalled(path) || path.startsWith('../') || this.view.isIgnored(path) ? this.disk.read(path) : undefined;
      return text === undefined ? undefined : configSummaryOf(text).config;
    });
  }

  private merge(path: string, leafFolder: string, chain: string[]): Layer {
    const config = chain.includes(path) ? undefined : this.read(path);
    let layer: Layer = {
      options: {},
      sources: [path],
      isIncomplete: !config || !!this.view.summary<ConfigSummary>(path)?.syntaxError,
    };
    for (const specifier of config?.extends ?? []) {
      const base = this.base(path, specifier);
      if (base.kind === 'found') layer = overlay(layer, this.merge(base.path, leafFolder, [...chain, path]));
      else layer.isIncomplete = true;
    }
    if (!config) return layer;
    const rooted = (relative: string): string => anchor(relative, folderOf(path), leafFolder);
    const options = { ...config.compilerOptions };
    for (const name of PATH_OPTIONS) if (typeof options[name] === 'string') options[name] = rooted(options[name]);
    for (const name of PATH_LIST_OPTIONS) if (name in options) options[name] = asTexts(options[name])?.map(rooted);
    return overlay(layer, {
      options,
      vueOptions: config.vueOptions,
      pathsFolder: 'paths' in options ? folderOf(path) : undefined,
      files: config.files?.map(rooted),
      include: config.include?.map(rooted),
      exclude: config.exclude?.map(rooted),
      sources: [],
      isIncomplete: false,
    });
  }
}

export function referencedConfig(from: string, reference: string): string {
  const path = joinPath(folderOf(from), withSlashes(reference));
  return path.endsWith('.json') ? path : childOf(path, 'tsconfig.json');
}

function overlay(under: Layer, over: Layer): Layer {
  return {
    options: { ...under.options, ...over.options },
    vueOptions: { ...under.vueOptions, ...over.vueOptions },
    pathsFolder: over.pathsFolder ?? under.pathsFolder,
    files: over.files ?? under.files,
    include: over.include ?? under.include,
    exclude: over.exclude ?? under.exclude,
    sources: [...under.sources, ...over.sources],
    isIncomplete: under.isIncomplete || over.isIncomplete,
  };
}

function anchor(path: string, folder: string, leafFolder: string): string {
  const portable = withSlashes(path);
  const variable = '${configDir}';
  return portable.startsWith(variable)
    ? joinPath(leafFolder, `.${portable.slice(variable.length)}`)
    : joinPath(folder, portable);
}

function withJson(path: string): string[] {
  return path.endsWith('.json') ? [path] : [`${path}.json`, childOf(path, 'tsconfig.json')];
}

function configsIn(folder: string, subpath: string, manifest: { exports?: unknown; tsconfig?: unknown }): string[] {
  const holds = (condition: string): boolean => ['types', 'require', 'node'].includes(condition);
  const exported = [holds, ANY_CONDITION]
    .flatMap((conditions) => exportTargets(manifest.exports, subpath, conditions))
    .filter((target) => target.endsWith('.json'));
  const named = subpath ? undefined : asText(manifest.tsconfig);
  return [
    ...exported.map((target) => joinPath(folder, target)),
    ...(named === undefined ? [] : withJson(joinPath(folder, withSlashes(named)))),
    ...withJson(joinPath(folder, subpath || 'tsconfig.json')),
  ];
}
