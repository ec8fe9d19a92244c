import { unique } from '../../../common/collections.ts';
import { childOf, folderOf, joinPath, nameOf } from '../../../common/paths.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import type { LinkContext, Linker, Reference, SymbolRef, OwnImport, PackageImport } from '../../graph/language.ts';
import type { TextTest } from '../../graph/on-demand.ts';
import { lessSure, type Problem } from '../../graph/problem.ts';
import { dependencyKeysOf } from './dependency-edits.ts';
import { dialectOf, isForeignSource, isModuleFile, isSource, isTestInput } from './dialects.ts';
import type { ModSummary, SourceSummary } from './facts/types.ts';
import { fileProblems } from './problems/file-problems.ts';
import { importProblems } from './problems/import-problems.ts';
import { localModules, moduleProblems } from './problems/module-problems.ts';
import { nameProblems } from './problems/name-problems.ts';
import { embeddedFiles, embedRoot } from './resolve/embeds.ts';
import type { SourceFile } from './resolve/folder.ts';
import { Names } from './resolve/names.ts';
import { Packages, type Target } from './resolve/packages.ts';
import { assetKey, disturbedKeys, HEADERS_KEY, importersKey, keysOf, MODULES_KEY, siblingsKey } from './watch-keys.ts';

/** Everything is worked out on demand, so a linker costs nothing for the packages that no question reaches. */
export class GoLinker implements Linker {
  readonly packages: Packages;
  readonly names: Names;

  constructor(
    readonly view: LanguageView,
    deferred: LinkContext['deferred'],
  ) {
    this.packages = new Packages(view, deferred);
    this.names = new Names(this.packages);
  }

  watches(path: string): Iterable<string> {
    if (!isSource(path)) return [MODULES_KEY, ...this.toolFolders(path).map(importersKey)];
    const folder = folderOf(path);
    const { imports = [], embeds = [], includes = [] } = this.view.summary<SourceSummary>(path) ?? {};
    const setting = this.packages.settingOf(folder);
    return new Set([
      siblingsKey(folder),
      ...imports.flatMap((entry) => this.packages.foldersFor(setting, entry.path)).map(importersKey),
      ...imports.flatMap((entry) => dependencyKeysOf(entry.path)),
      ...embeds.map(([pattern]) => assetKey(embedRoot(folder, pattern))),
      ...includes.map(([header]) => assetKey(joinPath(folder, header))),
      ...(imports.some((entry) => entry.path === 'C') ? [HEADERS_KEY] : []),
      ...(setting ? [assetKey(setting.main.file)] : []),
    ]);
  }

  mayWatch(keys: string[]): TextTest | undefined {
    if (!this.packages.lacksSources) return undefined;
    const isOfAsset = (key: string): boolean => key.startsWith(assetKey('')) && !key.endsWith('go.mod');
    if (!keys.every(isOfAsset)) this.packages.requireSources();
    return (_path, text) => /\/\/go:embed|#\s*include/.test(text);
  }

  keysOf(path: string): Iterable<string> {
    return keysOf(path);
  }

  disturbs(path: string, before: GoLinker): Iterable<string> | 'everything' {
    const keys = disturbedKeys(path, before.view, this.view);
    if (keys === 'everything') this.packages.requireSources();
    return keys;
  }

  references(path: string): Reference[] {
    const file = isSource(path) ? this.packages.file(path) : undefined;
    const references = file ? this.sourceReferences(file) : this.moduleReferences(path);
    const firsts = new Map(references.toReversed().map((reference) => [reference.file, reference]));
    return [...firsts.values()]
      .toReversed()
      .filter(({ file: other }) => other !== path && this.view.snapshot.has(other));
  }

  influences(other: string, path: string): boolean {
    return isModuleFile(other) || ((isSource(other) || isForeignSource(other)) && folderOf(other) === folderOf(path));
  }

  uses({ file: path, symbol }: SymbolRef): SymbolRef[] {
    const file = this.packages.file(path);
    const own =
      file &&
      this.packages
        .folder(file.folder)
        .named(symbol)
        .find((found) => found.file === file);
    if (!own) return [];
    const scope = this.names.in(own.file);
    return unique(own.declaration.uses.flatMap(([chain]) => scope.resolve(chain).symbols ?? []))
      .filter((used) => used !== own)
      .map((used) => ({ file: used.file.path, symbol: used.declaration.name }));
  }

  problems(path: string, before: GoLinker): Problem[] {
    if (isTestInput(path)) return [];
    const file = isSource(path) ? this.packages.file(path) : undefined;
    if (!file) return dialectOf(path) === 'go-mod' ? moduleProblems(this, before, path) : [];
    const problems = [
      ...importProblems(this, before, file),
      ...fileProblems(this, before, file),
      ...(file.summary.syntaxError ? [] : nameProblems(this, before, file)),
    ];
    // What `go build ./...` leaves out blocks only when something unstaged cures it.
    return this.packages.isBuilt(file) ? problems : problems.map((problem) => ({ ...lessSure(problem), cost: 'slip' }));
  }

  ownImports(path: string): OwnImport[] {
    return this.importsOf(path).flatMap(({ target, line }) => {
      const files = target.kind === 'own' ? target.folder.importable.map((file) => file.path) : [];
      return files[0] ? [{ target: folderOf(files[0]) || '.', files, line }] : [];
    });
  }

  packageImports(path: string): PackageImport[] {
    return this.importsOf(path)
      .filter(({ target }) => target.kind !== 'own' && target.kind !== 'missing')
      .map(({ specifier, line }) => ({ name: specifier, specifier, line }));
  }

  /** Where the `tool` lines of a go.mod lead. */
  private toolFolders(path: string): string[] {
    const tools = this.view.summary<ModSummary>(path)?.tools ?? [];
    return tools.flatMap(([tool]) => this.packages.foldersFor(this.packages.settingOf(folderOf(path)), tool));
  }

  private importsOf(path: string): { specifier: string; line: number; target: Target }[] {
    const imports = isSource(path) ? (this.view.summary<SourceSummary>(path)?.imports ?? []) : [];
    return imports.map(({ path: specifier, line }) => ({
      specifier,
      line,
      target: this.packages.target(this.packages.settingOf(folderOf(path)), specifier),
    }));
  }

  private sourceReferences(file: SourceFile): Reference[] {
    const { folder, summary } = file;
    const scope = this.names.in(file);
    const references: Reference[] = [];
    const add = (paths: readonly string[], line: number): void => {
      for (const path of paths) references.push({ file: path, line });
    };
    for (const { uses } of this.packages.folder(folder).declarationsOf(file)) {
      for (const [chain, line] of uses) add(scope.resolve(chain).symbols?.map((used) => used.file.path) ?? [], line);
    }
    for (const { entry, target } of scope.imports) {
      if (target.kind === 'required') add([this.packages.settingOf(folder)?.main.file ?? ''], entry.line);
      else if (target.kind === 'own' && entry.alias === '_')
        add(
          target.folder.importable.map(({ path }) => path),
          entry.line,
        );
    }
    for (const [pattern, line] of summary.embeds ?? []) add(embeddedFiles(this.view.snapshot, folder, pattern), line);
    for (const [header, line] of summary.includes ?? []) add([joinPath(folder, header)], line);
    return references;
  }

  private moduleReferences(path: string): Reference[] {
    const summary = dialectOf(path) === 'go-mod' ? this.view.summary<ModSummary>(path) : undefined;
    if (!summary) return [];
    const lists = [nameOf(path) === 'go.mod' ? 'go.sum' : 'go.work.sum', 'vendor/modules.txt'];
    return [
      ...lists.map((name) => ({ file: childOf(folderOf(path), name), line: 1 })),
      ...localModules(path, summary).map(({ folder, line }) => ({ file: childOf(folder, 'go.mod'), line })),
    ];
  }
}
