import { isBuiltin } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import { remember, unique } from '../../../common/collections.ts';
import { folderOf, isInside, nameOf } from '../../../common/paths.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import type { LinkContext, Linker, Reference, SymbolRef, OwnImport, PackageImport } from '../../graph/language.ts';
import type { TextTest } from '../../graph/on-demand.ts';
import type { Problem } from '../../graph/problem.ts';
import type { ProjectKnowledge } from '../../graph/project-knowledge.ts';
import type { Usage } from '../../graph/usage.ts';
import { dialectOf, isInstallInput, isManifest, isScript, LOCKFILES } from './dialects.ts';
import { disturbedKeys, shapesLayout, staleResolutionKeys } from './disturbance.ts';
import { exportsIn } from './facts/export-list.ts';
import { WHOLE, type ScriptSummary } from './facts/types.ts';
import { importerTest } from './importer-search.ts';
import { installedProblems } from './install/installed.ts';
import { lockfileProblems } from './install/lockfile-problems.ts';
import { knowledgeOf } from './knowledge.ts';
import { Modules } from './modules.ts';
import { configProblems } from './problems/config-problems.ts';
import { manifestProblems, mayStillBeInstalled } from './problems/dependency-problems.ts';
import { installInputsOf, installProblems } from './problems/install-problems.ts';
import { allowingForSamples } from './problems/samples.ts';
import { ScriptProblems } from './problems/script-problems.ts';
import { syntaxProblems } from './problems/syntax-problems.ts';
import { Layout } from './resolve/layout.ts';
import { ResolutionCache } from './resolve/resolution-cache.ts';
import { Resolver } from './resolve/resolver.ts';
import { splitBare } from './resolve/specifiers.ts';
import { CONFIG_KEY, fileKeys, INSTALL_KEY, MISSING_KEY, stemKey } from './resolve/watch-keys.ts';
import { keepsImports, lostExports } from './script-edits.ts';
import { ScriptUsage } from './usage.ts';

export class TypeScriptLinker implements Linker {
  readonly layout: Layout;
  readonly modules: Modules;
  readonly usage: Usage = new ScriptUsage(this);
  readonly deferred: LinkContext['deferred'];
  /** The ambient files, and those that are not parsed yet. */
  private readonly maybeAmbient: readonly string[];
  private readonly resolver: Resolver;
  private readonly moduleBlockEdits = new WeakMap<TypeScriptLinker, boolean>();

  constructor(
    readonly view: LanguageView,
    { disk, settings, deferred, previous }: LinkContext,
  ) {
    const nearby = previous?.linker instanceof TypeScriptLinker ? previous.linker : undefined;
    const changed = previous?.changed ?? view.snapshot.paths();
    const keepsLayout = nearby && !changed.some((path) => shapesLayout(path, nearby.view, view));
    this.layout = keepsLayout ? nearby.layout : new Layout(view, disk);
    const stale = nearby ? staleResolutionKeys(changed, nearby, this) : 'everything';
    const step = nearby && stale !== 'everything' ? { modules: nearby.modules, changed, stale } : undefined;
    const resolutions = nearby && step ? nearby.resolver.cache.after(step.stale) : new ResolutionCache();
    this.resolver = new Resolver(view, this.layout, settings, resolutions);
    this.modules = new Modules(view, this.resolver, step);
    this.deferred = deferred;
    this.maybeAmbient = unique([...(nearby?.maybeAmbient ?? []), ...changed]).filter(
      (path) => deferred.has(path) || this.isAmbient(path),
    );
  }

  /** The scripts that declare globals or add to other modules, and so act on files that do not import them. */
  get ambientFiles(): string[] {
    this.deferred.requireAll();
    return this.maybeAmbient.filter((path) => this.isAmbient(path));
  }

  /** Those of them that may have a `declare module` block. */
  get augmentingFiles(): string[] {
    this.deferred.requireMatching(
      'typescript',
      ['declare module'],
      () => (_path, text) => /declare\s+module/.test(text),
    );
    return this.maybeAmbient.filter((path) => !this.deferred.has(path) && this.isAmbient(path));
  }

  mayWatch(keys: string[]): TextTest | undefined {
    // No text shows whether a file is missing.
    if (keys.includes(MISSING_KEY)) return isScript;
    // Only manifests and configs watch these, and they are always loaded.
    return keys.every((key) => key === CONFIG_KEY || key === INSTALL_KEY)
      ? undefined
      : importerTest(keys, this.layout, this.resolver);
  }

  get knowledge(): ProjectKnowledge {
    return knowledgeOf(this.modules, this.layout);
  }

  watches(path: string): Iterable<string> {
    const script = this.modules.script(path);
    if (script) {
      const keys = new Set<string>();
      for (const specifier of specifiersOf(script)) {
        const { target, keys: own } = this.resolver.resolve(path, specifier);
        for (const key of own) keys.add(key);
        if (target.kind === 'missing') keys.add(MISSING_KEY);
      }
      return keys;
    }
    if (isManifest(path))
      return [CONFIG_KEY, INSTALL_KEY, ...installInputsOf(this, path).map(({ file }) => stemKey(file))];
    return shapesLayout(path, this.view) ? [CONFIG_KEY] : [];
  }

  keysOf(path: string): Iterable<string> {
    return fileKeys(path);
  }

  disturbs(path: string, before: TypeScriptLinker): Iterable<string> | 'everything' {
    const keys = disturbedKeys(path, before, this);
    return keys === 'everything' ? keys : [...keys, ...this.modulesLosingNames(path, before).flatMap(fileKeys)];
  }

  rechecks(path: string): string[] {
    return !isScript(path) && (isManifest(path) || isInstallInput(path)) ? [INSTALL_KEY] : [];
  }

  lostNames(path: string, before: TypeScriptLinker): string[] {
    return lostExports(before.modules.script(path), this.modules.script(path));
  }

  importsAny(path: string, names: ReadonlySet<string>): boolean {
    return this.modules.script(path)?.imports.some((entry) => entry.names.some(([name]) => names.has(name))) ?? false;
  }

  forwards(path: string): boolean {
    return this.modules.script(path)?.imports.some(({ star }) => star) ?? false;
  }

  references(path: string): Reference[] {
    const script = this.modules.script(path);
    if (script) {
      return [...script.imports, ...(script.augments ?? []).map(([specifier]) => ({ specifier, line: 1 }))].flatMap(
        ({ specifier, line }) => {
          const file = this.modules.file(path, specifier);
          return file === undefined ? [] : [{ file, line }];
        },
      );
    }
    const project = dialectOf(path) === 'tsconfig' ? this.layout.configs.project(path) : undefined;
    const configs = [...(project?.sources ?? []), ...(project?.references ?? [])];
    return [...configs.map((file) => ({ file, line: 1 })), ...installInputsOf(this, path)].filter(
      ({ file }) => file !== path && this.view.snapshot.has(file),
    );
  }

  influences(other: string, path: string): boolean {
    if (LOCKFILES.has(nameOf(other))) return isManifest(path) && isInside(folderOf(other), path);
    return shapesLayout(other, this.view) || (isScript(path) && this.isAmbient(other));
  }

  uses(symbol: SymbolRef): SymbolRef[] {
    return this.modules.uses(symbol);
  }

  problems(path: string, before: TypeScriptLinker): Problem[] {
    const problems = [...syntaxProblems(this, path), ...this.referenceProblems(path, before)];
    return allowingForSamples(this, path, problems);
  }

  keepsReferences(path: string, before: TypeScriptLinker): boolean {
    return !this.editsModuleBlock(before) && keepsImports(before.modules.script(path), this.modules.script(path));
  }

  ownImports(path: string): OwnImport[] {
    const references = this.modules.script(path) ? this.references(path) : [];
    return references.map(({ file, line }) => ({ target: file, files: [file], line }));
  }

  packageImports(path: string): PackageImport[] {
    return (this.modules.script(path)?.imports ?? []).flatMap(({ specifier: written, line }) => {
      const { kind } = this.modules.target(path, written);
      if (kind !== 'package' && !(kind === 'foreign' && isBuiltin(written))) return [];
      const specifier = kind === 'package' ? written : written.replace(/^(node:)?/, 'node:');
      return [{ name: splitBare(specifier).name, specifier, line }];
    });
  }

  exports(path: string): Map<string, number | undefined> {
    const { exports, imports = [] } = this.modules.script(path) ?? {};
    const shapes = new Map(this.modules.declarations(path).map(({ name, shape }) => [name, shape]));
    return new Map([
      ...exportsIn(exports).map(([name, local]) => [name, shapes.get(local)] as const),
      ...imports.filter(({ star }) => star).map(({ specifier }) => [`* from ${specifier}`, undefined] as const),
    ]);
  }

  mayWorkDespite({ rule, file, symbol = '' }: Problem): boolean {
    return rule === 'missing-dependency' && isScript(file) && mayStillBeInstalled(this.view, file, symbol);
  }

  /**
   * Whether some `declare module` block gives an export of this name to `provider`, which is imported as `written`.
   * A package's types may be one such block for its own name, which in their own project may lead elsewhere.
   */
  isAddedByAugmentation(written: string, provider: string, name: string): boolean {
    return this.augmentingFiles.some((path) =>
      this.modules
        .script(path)
        ?.augments?.some(
          ([specifier, names]) =>
            (names.includes(name) || names.includes(WHOLE)) &&
            ((path === provider && specifier === written) || this.modules.file(path, specifier) === provider),
        ),
    );
  }

  /** A `declare module` block excuses the imports of scripts that do not watch it. */
  private editsModuleBlock(before: TypeScriptLinker): boolean {
    return remember(this.moduleBlockEdits, before, () =>
      before.maybeAmbient.some((path) => {
        if (before.view.snapshot.get(path) === this.view.snapshot.get(path)) return false;
        const blocks = before.modules.script(path)?.augments;
        return blocks && !isDeepStrictEqual(blocks, this.modules.script(path)?.augments);
      }),
    );
  }

  /** The files to which the script's `declare module` blocks no longer add some name. The script may be one itself. */
  private modulesLosingNames(path: string, before: TypeScriptLinker): string[] {
    const blocks = this.modules.script(path)?.augments ?? [];
    return (before.modules.script(path)?.augments ?? []).flatMap(([specifier, names]) => {
      const isKept = (name: string): boolean =>
        blocks.some(([other, now]) => other === specifier && now.includes(name));
      return names.every(isKept) ? [] : [path, before.modules.file(path, specifier) ?? path];
    });
  }

  private referenceProblems(path: string, before: TypeScriptLinker): Problem[] {
    const script = this.modules.script(path);
    if (script)
      return [...new ScriptProblems(this, before, path).list(script), ...installedProblems(this, before, path, script)];
    const dialect = dialectOf(path);
    if (dialect === 'tsconfig') return configProblems(this, path);
    return [
      ...(dialect === 'package' ? manifestProblems(this, before, path) : []),
      ...(isManifest(path) ? lockfileProblems(this, before, path) : []),
      ...installProblems(this, before, path),
    ];
  }

  isAmbient(path: string): boolean {
    const script = this.modules.script(path);
    return Boolean(script?.global ?? script?.augments);
  }
}

export function specifiersOf({ imports, augments = [] }: ScriptSummary): string[] {
  return [...imports.map(({ specifier }) => specifier), ...augments.map(([specifier]) => specifier)];
}
