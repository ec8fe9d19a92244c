// The packages of a snapshot, and what each import refers to.
import { reachable, remember } from '../../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf, isInside, nameOf, relativeTo, joinPath } from '../../../../common/paths.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import type { LinkContext } from '../../../graph/language.ts';
import { isSource } from '../dialects.ts';
import type { Requirement } from '../facts/types.ts';
import { Folder, type SourceFile } from './folder.ts';
import { Modules, type Setting } from './modules.ts';

export type Target =
  | { kind: 'own'; folder: Folder }
  | { kind: 'standard' }
  | { kind: 'required'; requirement: Requirement }
  /** Behind a submodule or a link, or imported from outside any module. */
  | { kind: 'unknown' }
  | { kind: 'missing'; folder: string; isVendored: boolean }
  | { kind: 'unprovided' };

export class Packages {
  readonly modules: Modules;
  private readonly folders = new Map<string, Folder>();
  private readonly targets = new Map<string, Target>();
  private readonly generatedFolders = new Map<string, boolean>();
  private mayLackSources = true;

  constructor(
    readonly view: LanguageView,
    private readonly deferred: LinkContext['deferred'],
  ) {
    this.modules = new Modules(view);
  }

  /** Whether a cold hook has left Go unparsed. */
  get lacksSources(): boolean {
    // Files are only ever loaded, so a no stays a no.
    return (this.mayLackSources &&= [...this.deferred.paths].some(isSource));
  }

  /** Makes such a hook load all files and start again, with a fresh budget for the compilers. */
  requireSources(): void {
    if (this.lacksSources) this.deferred.requireAll();
  }

  folder(path: string): Folder {
    // A name may lead into any package, and working it out must not be broken off halfway.
    this.requireSources();
    return remember(this.folders, path, () => new Folder(this.view, path));
  }

  file(path: string): SourceFile | undefined {
    return this.folder(folderOf(path)).file(path);
  }

  settingOf(folder: string): Setting | undefined {
    const module = this.modules.around(folder);
    return module && this.modules.settingOf(module);
  }

  /** The folders in which an import is looked for. */
  foldersFor(setting: Setting | undefined, importPath: string): string[] {
    return setting ? this.modules.providersOf(setting, importPath).flatMap(({ folder }) => folder ?? []) : [];
  }

  target(setting: Setting | undefined, importPath: string): Target {
    return remember(this.targets, `${setting?.main.file}\0${importPath}`, () => this.resolve(setting, importPath));
  }

  /** The folders that `files` import, directly or not, missing ones included. `includes` picks the files that count. */
  importedBy(setting: Setting, files: readonly SourceFile[], includes: (file: SourceFile) => boolean): Set<string> {
    const importsOf = (importers: readonly SourceFile[]): string[] =>
      importers.flatMap(({ summary }) => summary.imports.flatMap(({ path }) => this.foldersFor(setting, path)));
    return reachable(importsOf(files), (folder) => importsOf(this.folder(folder).importable.filter(includes)));
  }

  /** Whether `go build ./...` leaves the folder out, as it does samples and test input. */
  isAside(folder: string): boolean {
    const module = this.modules.around(folder);
    const inModule = relativeTo(module?.folder ?? '', folder);
    // `ignore ./a` means one folder, and `ignore a` every folder of that name.
    const isIgnored = module?.summary.ignores?.some((path) =>
      path.startsWith('./')
        ? `/${inModule}/`.startsWith(`/${joinPath(path)}/`)
        : `/${inModule}/`.includes(`/${joinPath(path)}/`),
    );
    return isIgnored === true || /(^|\/)[._]/.test(inModule) || /(^|\/)(testdata|node_modules)(\/|$)/.test(folder);
  }

  /** Whether some `go build ./...` or `go test ./...` takes the file for its own sake. */
  isBuilt({ isStandalone, folder }: SourceFile): boolean {
    return !isStandalone && !this.isAside(folder) && !this.isVendored(folder);
  }

  isVendored(folder: string): boolean {
    return /(^|\/)vendor\//.test(relativeTo(this.modules.around(folder)?.folder ?? '', folder));
  }

  /** Whether an ignore rule is meant for Go files in this folder, so that a generator may add to the package. */
  mayBeGenerated(folder: string): boolean {
    return remember(this.generatedFolders, folder, () => {
      const rules = ancestorsOf(folder).flatMap((above) => this.view.ignoreFileIn(above)?.rules.split('\n') ?? []);
      const samples = rules
        .map((rule) => nameOf(rule.trim()))
        .filter((name) => /\.go$|(gen|mock|pb|bindata).*\*$/.test(name))
        // The usual template for Go lists what cgo and `go test` once left behind.
        .filter((name) => !/^[._!#]|\.cgo\d/.test(name))
        .map((name) =>
          name
            .replace(/\*$/, '*.go')
            .replace(/\*+|\?/g, 'x')
            .replace(/\[(.).*?\]/g, '$1'),
        );
      return ['x.go', ...samples].some((name) => this.view.isIgnored(childOf(folder, name)));
    });
  }

  private resolve(setting: Setting | undefined, importPath: string): Target {
    const looksStandard = !importPath.split('/', 1)[0]?.includes('.');
    if (!setting?.main.path || importPath.startsWith('.')) return { kind: looksStandard ? 'standard' : 'unknown' };
    const providers = this.modules.providersOf(setting, importPath);
    for (const { folder, moduleFolder } of providers) {
      if (folder === undefined) continue;
      // A snapshot has an entry for a folder only if that is a submodule or a link.
      if (ancestorsOf(folder).some((above) => this.view.snapshot.has(above))) return { kind: 'unknown' };
      const isOfModule = moduleFolder === undefined || this.modules.around(folder)?.folder === moduleFolder;
      if (isOfModule && this.folder(folder).isPackage) return { kind: 'own', folder: this.folder(folder) };
    }
    const [nearest] = providers;
    if (!nearest) return { kind: looksStandard ? 'standard' : setting.isIncomplete ? 'unknown' : 'unprovided' };
    // A module may be named like a folder of the standard library.
    if (STANDARD_ROOTS.has(importPath.split('/', 1)[0] ?? '')) return { kind: 'standard' };
    const outside = providers.find(({ folder }) => folder === undefined)?.requirement;
    if (outside) return { kind: 'required', requirement: outside };
    const folder = nearest.folder ?? '';
    const owner = this.modules.around(folder)?.folder ?? '';
    const isNested = nearest.moduleFolder !== undefined && owner !== '' && isInside(nearest.moduleFolder, owner);
    if (isNested) return { kind: 'unprovided' };
    return { kind: 'missing', folder, isVendored: nearest.moduleFolder === undefined };
  }
}

const STANDARD_ROOTS = new Set(
  (
    'archive compress container crypto database debug encoding go hash html image index io log math mime net os ' +
    'path regexp runtime sync testing text time unicode'
  ).split(' '),
);
