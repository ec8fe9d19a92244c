import { unique } from '../../../../common/collections.ts';
import { joinPath } from '../../../../common/paths.ts';
import { isTypeScript } from '../dialects.ts';
import { conditionsOf, otherConditions } from './conditions.ts';
import type { Layout } from './layout.ts';
import { ANY_CONDITION, exportTargets, mappedTargets, versionedTargets, type Conditions } from './package-entries.ts';
import { isRelative } from './specifiers.ts';
import { FOREIGN, missingAt, type Request, type Target } from './target.ts';
import { typeScriptVersionOf } from './typescript-version.ts';
import { packageKey } from './watch-keys.ts';
import type { Package } from './workspaces.ts';

const IN_OUTPUT_FOLDER = /^(\.\/)?(dist|build|out)\//;

/** Finds the source that one import reaches in a package of the repository, built or not. */
export class PackageResolver {
  constructor(
    private readonly layout: Layout,
    private readonly owner: Package,
    private readonly request: Request,
  ) {}

  /** `subpath` is '' for the package itself. */
  exported(subpath: string): Target {
    const { exports, isRearranged } = this.owner.manifest;
    const { request } = this;
    if (!exports) return this.byFields(subpath);
    // Older resolvers pass over `exports`, and reach any file that is there.
    const older = request.readsExports && request.project ? undefined : this.byFields(subpath);
    if (older?.kind === 'file' && !older.isGuess && request.isKnown) return older;
    const targetsFor = (holds: Conditions): string[] => exportTargets(exports, subpath, holds);
    const found = this.byConditions(targetsFor, { entryName: subpath || 'index', typesFirst: request.prefersTypes });
    if (found) return found;
    // To an older resolver, a path into the build's output leads somewhere once the package is built.
    if (older?.kind === 'missing' && IN_OUTPUT_FOLDER.test(subpath)) return older;
    const mayResolve = targetsFor(ANY_CONDITION).length > 0 || (older?.kind === 'file' && !older.isGuess);
    if (mayResolve) return FOREIGN;
    // Angular's build adds the entries of all scripts to a manifest that lists only stylesheets.
    const isCompletedByBuild =
      !/\.[cm]?[jt]sx?"/.test(JSON.stringify(exports)) && this.byFields(subpath).kind === 'file';
    return { kind: 'missing', lookedFor: [], isDoubtful: isRearranged ?? isCompletedByBuild };
  }

  /** What a `#name` leads to, or the bare specifier for which it stands. */
  imported(specifier: string): Target | string | undefined {
    const targetsFor = (holds: Conditions): string[] => mappedTargets(this.owner.manifest.imports, specifier, holds);
    const [first] = this.allConditions().flatMap(targetsFor);
    if (first === undefined || !isRelative(first)) return first;
    const typesFirst = this.request.prefersTypes && this.request.strategy === 'node10';
    return this.byConditions((holds) => targetsFor(holds).filter(isRelative), { typesFirst });
  }

  /** By `types`, `main`, `typesVersions` and their like. */
  byFields(subpath: string): Target {
    const { entries, typesEntry, typesVersions } = this.owner.manifest;
    const inner = joinPath(subpath || (typesEntry ?? 'index'));
    const versioned = this.request.prefersTypes ? versionedTargets(typesVersions, inner, this.version) : [];
    if (subpath) return this.entry([...versioned, subpath], subpath);
    // What the compiler reads comes before what bundlers read, unless it is build output.
    const isSource = this.request.prefersTypes && !IN_OUTPUT_FOLDER.test(inner);
    const found = isSource ? this.entry([...versioned, inner], 'index') : undefined;
    return found?.kind === 'file' && !found.isGuess ? found : this.entry([...versioned, ...entries, 'index'], 'index');
  }

  private readonly version = (): string => {
    this.request.probe.keys.add(packageKey('typescript'));
    return `${typeScriptVersionOf(this.request.project, this.layout).toFixed(1)}.0`;
  };

  private allConditions(): Conditions[] {
    return [conditionsOf(this.request, this.version), ...otherConditions(this.request, this.version)];
  }

  /** Undefined if the map has no target under any usual condition. */
  private byConditions(
    targetsFor: (holds: Conditions) => string[],
    { entryName, typesFirst }: { entryName?: string; typesFirst?: boolean },
  ): Target | undefined {
    const [own = [], ...others] = this.allConditions().map(targetsFor);
    const all = unique([...own, ...others.flat()]);
    if (all.length === 0) return undefined;
    const found = this.entry(all, entryName);
    if (found.kind !== 'file') return found;
    const fileOf = (targets: string[]): string | undefined => {
      const target = targets.length > 0 ? this.entry(targets, entryName) : undefined;
      return target?.kind === 'file' ? target.path : undefined;
    };
    // The compiler tries every target for declarations before it makes do with JavaScript.
    const isTyped = (target: string): boolean => isTypeScript(fileOf([target]) ?? '');
    const typed = typesFirst && !isTypeScript(found.path) ? own.find(isTyped) : undefined;
    if (typed !== undefined) return this.entry([typed], entryName);
    const isSure = this.request.isKnown
      ? fileOf(own) !== undefined
      : others.slice(0, -1).every((targets) => targets[0] === own[0] || (fileOf(targets) ?? found.path) === found.path);
    return isSure ? found : { ...found, isGuess: true };
  }

  /** The first of the package's `targets` that is source, or that is built from some. */
  private entry(targets: string[], entryName?: string): Target {
    const { folder } = this.owner;
    const { probe } = this.request;
    const paths = targets.map((target) => joinPath(folder, target));
    for (const path of paths) {
      const sources = this.layout.output.sourcesOf(folder, path);
      // Output that lies about may be stale, so a source that a config names comes before it.
      const guesses = [
        ...sources.filter(({ isGuess }) => !isGuess),
        { stem: path, isGuess: false },
        ...sources.filter(({ isGuess }) => isGuess),
      ];
      // A bundle is named after its package or its format, and seldom after its source.
      if (entryName) guesses.push({ stem: joinPath(folder, 'src', entryName), isGuess: true });
      for (const { stem, isGuess } of guesses) {
        const source = probe.find(stem);
        if (source) return { kind: 'file', path: source, isGuess };
      }
    }
    const [first = folder] = paths;
    const isSource = /(?<!\.d)\.([cm]?ts|tsx|vue|svelte)$/.test(first);
    const missing = missingAt(first, probe);
    if (missing.kind !== 'missing' || isSource) return missing;
    // A bundler may make a main entry from any file, and other tools make what is no script.
    const isCompiled = entryName !== 'index' && /\.[cm]?[jt]s$/.test(first);
    const configured = this.layout.output.sourcesOf(folder, first).find(({ isGuess }) => !isGuess);
    const source = isCompiled && configured ? `${configured.stem}.ts` : undefined;
    return { ...missing, isDoubtful: true, isOutput: true, source };
  }
}
