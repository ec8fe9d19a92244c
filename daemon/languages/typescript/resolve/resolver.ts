import { isBuiltin } from 'node:module';
import { remember, unique } from '../../../../common/collections.ts';
import { isFile } from '../../../../common/git/entry.ts';
import {
  ancestorsOf,
  childOf,
  folderOf,
  isInside,
  joinPath,
  leavesRepository,
  relativeTo,
} from '../../../../common/paths.ts';
import type { Settings } from '../../../../common/settings/schema.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import { isInstalled, isTypeScript } from '../dialects.ts';
import { asText, asTexts } from '../facts/values.ts';
import { FileProbe } from './file-probe.ts';
import type { Layout } from './layout.ts';
import { exportTargets, importTargets, offersSubpath } from './package-entries.ts';
import type { ResolutionCache, Resolutions } from './resolution-cache.ts';
import { applyPaths, isRelative, matchStar, splitBare } from './specifiers.ts';
import type { Project } from './tsconfig.ts';
import { packageKey, SUBPATH_IMPORTS_KEY } from './watch-keys.ts';
import type { Package } from './workspaces.ts';

export type Target =
  /** `isGuess`: it may stand for something else, such as build output. `undeclared`: a package that no manifest lists. */
  | { kind: 'file'; path: string; isGuess?: boolean; undeclared?: string }
  | { kind: 'package'; name: string; isDeclared: boolean; lookedFor?: string[] }
  /** Built in, in a submodule, outside the repository, or ignored by the settings. */
  | { kind: 'foreign' }
  /** `source`: the file from which a config would build this output. */
  | { kind: 'missing'; lookedFor: string[]; isDoubtful?: boolean; isOutput?: boolean; source?: string };

export interface Resolution {
  target: Target;
  keys: readonly string[];
}

interface Request {
  folder: string;
  project: Project | undefined;
  probe: FileProbe;
  /** The importer is TypeScript. */
  prefersTypes: boolean;
}

interface Importer extends Omit<Request, 'probe'> {
  path: string;
  known: Resolutions;
}

const FOREIGN: Target = { kind: 'foreign' };
const CUSTOMARY_ALIAS = /^(@|~|\$lib)\/(.+)/;

/** Says what an import means in one snapshot, as TypeScript, Node and the common bundlers would. */
export class Resolver {
  /** The file that was asked about last. Its imports come in a row. */
  private importer?: Importer;

  constructor(
    private readonly view: LanguageView,
    private readonly layout: Layout,
    private readonly settings: Settings,
    readonly cache: ResolutionCache,
  ) {}

  resolve(from: string, specifier: string): Resolution {
    if (this.importer?.path !== from) this.importer = this.importerAt(from);
    const { folder, project, prefersTypes, known } = this.importer;
    return remember(known, specifier, () => {
      const suffixes = asTexts(project?.options.moduleSuffixes) ?? [];
      const probe = new FileProbe(this.view.snapshot, this.layout.workspaces, prefersTypes, suffixes);
      const target = this.targetOf(specifier, { folder, project, probe, prefersTypes });
      const isLink = target.kind === 'file' && !isFile(this.view.snapshot.get(target.path) ?? '');
      return { target: isLink ? FOREIGN : target, keys: [...probe.keys] };
    });
  }

  private importerAt(path: string): Importer {
    const folder = folderOf(path);
    const project = this.layout.projects.governing(path);
    const prefersTypes = isTypeScript(path);
    const known = this.cache.of(`${folder}\0${project?.path}\0${prefersTypes}`);
    return { path, folder, project, prefersTypes, known };
  }

  private targetOf(written: string, request: Request): Target {
    if (this.settings.ignoreSpecifiers.some((pattern) => matchStar(pattern, written) !== undefined)) return FOREIGN;
    // Bundlers allow loaders before the path, and a query or a fragment after it.
    const specifier = written.slice(written.lastIndexOf('!') + 1).replace(/(?<=.)\?.*$|(?<=\.\w+)#.*$/, '');
    if (isRelative(specifier)) return this.relative(specifier, request);
    const aliased = this.aliased(specifier, request);
    if (aliased?.kind === 'file' || aliased?.kind === 'foreign') return aliased;
    if (isBuiltin(specifier) || /^(node|bun|npm|jsr|https?|data|file):|^\/|^$/.test(specifier)) return FOREIGN;
    const bare = specifier.startsWith('#') ? this.subpathImport(specifier, request) : this.bare(specifier, request);
    if (bare.kind !== 'package' || bare.isDeclared) return bare;
    const { firstTried } = request.probe;
    return (
      aliased ??
      this.byCustom(specifier, request) ?? {
        ...bare,
        lookedFor: firstTried === undefined ? undefined : request.probe.spellings(firstTried),
      }
    );
  }

  private relative(specifier: string, request: Request): Target {
    const { folder, project, probe } = request;
    const path = joinPath(folder, specifier);
    if (leavesRepository(path) || isInstalled(`${path}/`)) return FOREIGN;
    const found = probe.find(path, { folderOnly: /(^|\/)\.{0,2}$/.test(specifier) });
    if (found) return { kind: 'file', path: found };
    const rootDirs = asTexts(project?.options.rootDirs) ?? [];
    const merged = rootDirs
      .filter((own) => isInside(own, path))
      .flatMap((own) => rootDirs.map((other) => childOf(other, relativeTo(own, path))));
    const elsewhere = this.firstOf(merged, probe);
    if (elsewhere) return elsewhere;
    // A folder that is a package has its entry in its manifest, perhaps unbuilt.
    const asPackage = this.layout.workspaces.packageAt(path);
    if (asPackage?.manifest.entries.length) return this.inPackage(asPackage, '', request);
    return this.missing(path, probe);
  }

  /** By the settings, `paths` or `baseUrl`. `missing` means that an alias surely meant a file of the repository. */
  private aliased(specifier: string, { folder, project, probe, prefersTypes }: Request): Target | undefined {
    for (const [prefix, replacement] of Object.entries(this.settings.aliases).toSorted(
      ([a], [b]) => b.length - a.length,
    )) {
      const bare = prefix.replace(/\/?\*?$/, '');
      if (specifier !== bare && !specifier.startsWith(`${bare}/`)) continue;
      const path = joinPath(replacement.replace(/\*$/, ''), `.${specifier.slice(bare.length)}`);
      return this.firstOf([path], probe) ?? this.missing(path, probe);
    }
    const match = project && applyPaths(project.paths, specifier);
    const baseUrl = asText(project?.options.baseUrl);
    const targets = [
      ...(match?.targets.map((target) => joinPath(target)) ?? []),
      ...(baseUrl === undefined ? [] : [joinPath(baseUrl, specifier)]),
    ];
    const found = this.firstOf(targets, probe);
    const [first] = targets;
    if (found?.kind === 'file' && (!match || match.pattern === '*')) {
      // A folder may be named after a package that it uses, and be built by a config without `baseUrl`.
      const { name } = splitBare(specifier);
      probe.keys.add(packageKey(name));
      if (this.layout.workspaces.lookUp(folder, name).isDeclared) return { ...found, isGuess: true };
    }
    // No package is called src.
    const isOwnSource =
      prefersTypes && specifier.startsWith('src/') && isInside(joinPath(baseUrl ?? '', 'src'), `${folder}/`);
    if (!found && !match && first !== undefined && isOwnSource) return this.missing(first, probe);
    if (found || !match || match.pattern === '*' || first === undefined) return found;
    if (leavesRepository(first) || isInstalled(`${first}/`)) return FOREIGN;
    const missing = this.missing(first, probe);
    // An alias for a whole scope also matches the published packages of that scope.
    const mayBePackage =
      /^@[\w-]+\/\*$/.test(match.pattern) && this.layout.workspaces.workspaceOf(folder) !== undefined;
    return missing.kind === 'missing' && mayBePackage ? { ...missing, isDoubtful: true } : missing;
  }

  /** An alias that only a bundler's config defines. It is followed where just one file of the package can be meant. */
  private byCustom(specifier: string, { folder, project, probe, prefersTypes }: Request): Target | undefined {
    const [, alias, rest] = CUSTOMARY_ALIAS.exec(specifier) ?? [];
    // Where a config could have named the alias, it has to.
    if (rest === undefined || (project ? !project.isIncomplete : prefersTypes)) return undefined;
    const home = this.layout.workspaces.around(folder)[0]?.folder ?? '';
    const bases =
      alias === '$lib'
        ? [childOf(home, 'src/lib')]
        : [childOf(home, 'src'), home, ...ancestorsOf(folder).filter((outer) => isInside(home, outer))];
    const [path, other] = unique(bases.flatMap((base) => probe.find(joinPath(base, rest)) ?? []));
    if (path === undefined) return undefined;
    return other === undefined ? { kind: 'file', path, isGuess: true } : FOREIGN;
  }

  private subpathImport(specifier: string, request: Request): Target {
    request.probe.keys.add(SUBPATH_IMPORTS_KEY);
    const [owner] = this.layout.workspaces.around(request.folder);
    const targets = owner?.manifest.imports
      ? importTargets(owner.manifest.imports, specifier, conditionsOf(request))
      : [];
    const [first] = targets;
    if (!owner || first === undefined) return { kind: 'missing', lookedFor: [], isDoubtful: true };
    return isRelative(first) ? this.entry(owner, targets.filter(isRelative), request.probe) : this.bare(first, request);
  }

  private bare(specifier: string, request: Request): Target {
    if (isBuiltin(specifier)) return FOREIGN;
    const { name, subpath } = splitBare(specifier);
    request.probe.keys.add(packageKey(name));
    const { target, isDeclared, isOwn } = this.layout.workspaces.lookUp(request.folder, name);
    if (!target)
      return isOwn ? { kind: 'missing', lookedFor: [], isDoubtful: true } : { kind: 'package', name, isDeclared };
    request.probe.keys.add(packageKey(target.manifest.name ?? ''));
    const found = this.inPackage(target, subpath, request);
    if (isDeclared) return found;
    return found.kind === 'file' ? { ...found, undeclared: name } : { kind: 'package', name, isDeclared };
  }

  private inPackage(owner: Package, subpath: string, request: Request): Target {
    const { exports, entries } = owner.manifest;
    const { probe } = request;
    if (exports) {
      const targets = exportTargets(exports, subpath, conditionsOf(request));
      if (targets.length > 0) return this.entry(owner, targets, probe, subpath || 'index');
      // Older resolvers pass over `exports`, and reach any file that is there.
      const mayResolve =
        offersSubpath(exports, subpath) || (!readsExports(request) && probe.find(joinPath(owner.folder, subpath)));
      return mayResolve ? FOREIGN : { kind: 'missing', lookedFor: [], isDoubtful: owner.manifest.isRearranged };
    }
    return this.entry(owner, subpath ? [subpath] : [...entries, 'index'], probe, subpath || 'index');
  }

  /** The first of a package's `targets` that is source, or that is built from some. */
  private entry(owner: Package, targets: string[], probe: FileProbe, entryName?: string): Target {
    const paths = targets.map((target) => joinPath(owner.folder, target));
    for (const path of paths) {
      const sources = this.layout.output.sourcesOf(owner.folder, path);
      // Output that lies about may be stale, so a source that a config names comes before it.
      const guesses = [
        ...sources.filter(({ isGuess }) => !isGuess),
        { stem: path, isGuess: false },
        ...sources.filter(({ isGuess }) => isGuess),
      ];
      // A bundle is named after its package or its format, and seldom after its source.
      if (entryName) guesses.push({ stem: joinPath(owner.folder, 'src', entryName), isGuess: true });
      for (const { stem, isGuess } of guesses) {
        const source = probe.find(stem);
        if (source) return { kind: 'file', path: source, isGuess };
      }
    }
    const [first = owner.folder] = paths;
    const isSource = /(?<!\.d)\.([cm]?ts|tsx|vue|svelte)$/.test(first);
    const missing = this.missing(first, probe);
    if (missing.kind !== 'missing' || isSource) return missing;
    // A bundler may make a main entry from any file, and other tools make what is no script.
    const isCompiled = entryName !== 'index' && /\.[cm]?[jt]s$/.test(first);
    const configured = this.layout.output.sourcesOf(owner.folder, first).find(({ isGuess }) => !isGuess);
    const source = isCompiled && configured ? `${configured.stem}.ts` : undefined;
    return { ...missing, isDoubtful: true, isOutput: true, source };
  }

  private firstOf(paths: string[], probe: FileProbe): Target | undefined {
    for (const path of paths) {
      const found = probe.find(path);
      if (found) return isInstalled(found) ? FOREIGN : { kind: 'file', path: found };
    }
    return undefined;
  }

  private missing(path: string, probe: FileProbe): Target {
    return probe.isOpaque(path) ? FOREIGN : { kind: 'missing', lookedFor: probe.spellings(path) };
  }
}

function conditionsOf({ project }: Request): string[] {
  return asTexts(project?.options.customConditions) ?? [];
}

function readsExports({ project }: Request): boolean {
  return /^(bundler|node1[68]|node2\d|nodenext|preserve)$/i.test(
    asText(project?.options.moduleResolution ?? project?.options.module) ?? '',
  );
}
