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
import { isInstalled, isScript, isTypeScript } from '../dialects.ts';
import { asText, asTexts } from '../facts/values.ts';
import { consumerOf, otherConsumers, type Consumer } from './conditions.ts';
import { FileProbe } from './file-probe.ts';
import type { Layout } from './layout.ts';
import { PackageResolver } from './package-resolver.ts';
import type { ResolutionCache, Resolutions } from './resolution-cache.ts';
import { applyPaths, isRelative, matchStar, splitBare, unescaped, withSlashes } from './specifiers.ts';
import { FOREIGN, missingAt, type Request, type Target } from './target.ts';
import { packageKey, SUBPATH_IMPORTS_KEY } from './watch-keys.ts';

export type { Target } from './target.ts';

export interface Resolution {
  target: Target;
  keys: readonly string[];
}

interface Importer {
  folder: string;
  prefersTypes: boolean;
  usual: Consumer;
  /** By specifier, for the imports that are loaded in another way. */
  others: Map<string, Consumer>;
  known: Resolutions;
}

/** In Nuxt, a doubled sign means the package's own folder. */
const CUSTOMARY_ALIAS = /^(@@?|~~?|\$lib)\/(.+)/;

/** Says what an import means in one snapshot, as TypeScript, Node and the common bundlers would. */
export class Resolver {
  private readonly importers = new Map<string, Importer>();

  constructor(
    private readonly view: LanguageView,
    private readonly layout: Layout,
    private readonly settings: Settings,
    readonly cache: ResolutionCache,
  ) {}

  resolve(from: string, specifier: string): Resolution {
    const { folder, prefersTypes, usual, others, known } = remember(this.importers, from, () => this.importerAt(from));
    const consumer = others.get(specifier) ?? usual;
    const answers = consumer === usual ? known : this.answersFor(folder, prefersTypes, consumer);
    return this.resolveAs(consumer, specifier, folder, prefersTypes, answers);
  }

  /** For a script that is not parsed yet, so that nobody knows whether it imports or requires. */
  keysOfAnyImport(from: string, specifier: string): string[] {
    const [folder, prefersTypes, usual] = [folderOf(from), isTypeScript(from), consumerOf(from, this.layout)];
    return (['import', 'require'] as const).flatMap((mode) => {
      const consumer = { ...usual, mode };
      return this.resolveAs(consumer, specifier, folder, prefersTypes, this.answersFor(folder, prefersTypes, consumer))
        .keys;
    });
  }

  private resolveAs(
    consumer: Consumer,
    specifier: string,
    folder: string,
    prefersTypes: boolean,
    answers: Resolutions,
  ): Resolution {
    return remember(answers, specifier, () => {
      const probe = new FileProbe(this.view.snapshot, this.layout.workspaces, {
        prefersTypes,
        suffixes: asTexts(consumer.project?.options.moduleSuffixes),
        typesFirst: prefersTypes && consumer.strategy === 'node10',
      });
      // Spelled out, because spreading an object takes longer than most of a resolution.
      const { project, strategy, mode, readsExports, isKnown } = consumer;
      const request = { project, strategy, mode, readsExports, isKnown, folder, probe, prefersTypes };
      const target = this.targetOf(specifier, request);
      const isLink = target.kind === 'file' && !isFile(this.view.snapshot.get(target.path) ?? '');
      return { target: isLink ? FOREIGN : target, keys: [...probe.keys] };
    });
  }

  private importerAt(path: string): Importer {
    const folder = folderOf(path);
    const prefersTypes = isTypeScript(path);
    const usual = consumerOf(path, this.layout);
    const others = otherConsumers(isScript(path) ? this.view.summary(path) : undefined, usual);
    return { folder, prefersTypes, usual, others, known: this.answersFor(folder, prefersTypes, usual) };
  }

  private answersFor(folder: string, prefersTypes: boolean, consumer: Consumer): Resolutions {
    const { project, strategy, mode, readsExports, isKnown } = consumer;
    return this.cache.of(folder, `${project?.path}\0${strategy}${mode}${+prefersTypes}${+readsExports}${+isKnown}`);
  }

  private targetOf(written: string, request: Request): Target {
    if (this.settings.ignoreSpecifiers.some((pattern) => matchStar(pattern, written) !== undefined)) return FOREIGN;
    // Bundlers allow loaders before the path, and a query or a fragment after it.
    const specifier = withSlashes(
      written.slice(written.lastIndexOf('!') + 1).replace(/(?<=.)\?.*$|(?<=\.\w+)#.*$/, ''),
    );
    const target = this.plainTargetOf(specifier, request);
    if (target.kind === 'file' || target.kind === 'foreign') return target;
    // A file's name may hold those marks itself, and an ES module's specifier is a URL, with escapes.
    for (const other of [withSlashes(written), unescaped(specifier)]) {
      const found = other === specifier ? undefined : this.plainTargetOf(other, request);
      if (found?.kind === 'file') return found;
    }
    return target;
  }

  private plainTargetOf(specifier: string, request: Request): Target {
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
    if (asPackage?.manifest.entries.length) return new PackageResolver(this.layout, asPackage, request).exported('');
    return missingAt(path, probe);
  }

  /** By the settings, `paths` or `baseUrl`. `missing` means that an alias surely meant a file of the repository. */
  private aliased(specifier: string, { folder, project, probe, prefersTypes }: Request): Target | undefined {
    for (const [prefix, replacement] of Object.entries(this.settings.aliases).toSorted(
      ([a], [b]) => b.length - a.length,
    )) {
      const bare = prefix.replace(/\/?\*?$/, '');
      if (specifier !== bare && !specifier.startsWith(`${bare}/`)) continue;
      const path = joinPath(replacement.replace(/\*$/, ''), `.${specifier.slice(bare.length)}`);
      return this.firstOf([path], probe) ?? missingAt(path, probe);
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
      if (this.layout.workspaces.lookUp(folder, name).isDeclared) {
        // A script that runs a tool is often named after it, and Node takes the name for the package.
        const isNamedAfter =
          specifier === name && !isTypeScript(found.path) && folderOf(found.path) === joinPath(baseUrl ?? '');
        return isNamedAfter ? undefined : { ...found, isGuess: true };
      }
    }
    // No package is called src.
    const isOwnSource =
      prefersTypes && specifier.startsWith('src/') && isInside(joinPath(baseUrl ?? '', 'src'), `${folder}/`);
    if (!found && !match && first !== undefined && isOwnSource) return missingAt(first, probe);
    if (found || !match || match.pattern === '*' || first === undefined) return found;
    if (leavesRepository(first) || isInstalled(`${first}/`)) return FOREIGN;
    const missing = missingAt(first, probe);
    // An alias for a whole scope also matches the published packages of that scope.
    const mayBePackage =
      /^@[\w-]+\/\*$/.test(match.pattern) && this.layout.workspaces.workspaceOf(folder) !== undefined;
    return missing.kind === 'missing' && mayBePackage ? { ...missing, isDoubtful: true } : missing;
  }

  /** An alias that only a bundler's config defines. It is followed where just one file of the package can be meant. */
  private byCustom(specifier: string, { folder, project, probe, prefersTypes }: Request): Target | undefined {
    const [, alias, rest] = CUSTOMARY_ALIAS.exec(specifier) ?? [];
    // Where a config could have named the alias, it has to.
    if (rest === undefined || (project ? !project.mayHideAliases : prefersTypes)) return undefined;
    const home = this.layout.workspaces.around(folder)[0]?.folder ?? '';
    const only = alias === '$lib' ? childOf(home, 'src/lib') : alias?.length === 2 ? home : undefined;
    // Since Nuxt 4 the source lies in app/, also for the modules and the server beside it.
    const usual = [
      childOf(home, 'src'),
      childOf(home, 'app'),
      home,
      ...ancestorsOf(folder).filter((outer) => isInside(home, outer)),
    ];
    const [path, other] = unique(
      (only === undefined ? usual : [only]).flatMap((base) => probe.find(joinPath(base, rest)) ?? []),
    );
    if (path === undefined) return undefined;
    return other === undefined ? { kind: 'file', path, isGuess: true } : FOREIGN;
  }

  private subpathImport(specifier: string, request: Request): Target {
    request.probe.keys.add(SUBPATH_IMPORTS_KEY);
    const [owner] = this.layout.workspaces.around(request.folder);
    const found = owner && new PackageResolver(this.layout, owner, request).imported(specifier);
    if (found === undefined) return { kind: 'missing', lookedFor: [], isDoubtful: true };
    return typeof found === 'string' ? this.bare(found, request) : found;
  }

  private bare(specifier: string, request: Request): Target {
    if (isBuiltin(specifier)) return FOREIGN;
    const { name, subpath } = splitBare(specifier);
    request.probe.keys.add(packageKey(name));
    const { target, isDeclared, isOwn } = this.layout.workspaces.lookUp(request.folder, name);
    if (!target)
      return isOwn ? { kind: 'missing', lookedFor: [], isDoubtful: true } : { kind: 'package', name, isDeclared };
    request.probe.keys.add(packageKey(target.manifest.name ?? ''));
    const found = new PackageResolver(this.layout, target, request).exported(subpath);
    if (isDeclared) return found;
    return found.kind === 'file' ? { ...found, undeclared: name } : { kind: 'package', name, isDeclared };
  }

  private firstOf(paths: string[], probe: FileProbe): Target | undefined {
    for (const path of paths) {
      const found = probe.find(path);
      if (found) return isInstalled(found) ? FOREIGN : { kind: 'file', path: found };
    }
    return undefined;
  }
}
