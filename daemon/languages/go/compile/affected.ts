// The files in which a change can cause a compiler error.
import { folderOf, nameOf } from '../../../../common/paths.ts';
import type { Change } from '../../../graph/change.ts';
import type { View } from '../../../graph/view.ts';
import { isExported, isForeignSource, isHeader, isModuleFile, isSource } from '../dialects.ts';
import type { GoDeclaration } from '../facts/types.ts';
import { language } from '../language.ts';
import { GoLinker } from '../linker.ts';
import { buildFor, HOST, MAJOR_SYSTEMS } from '../resolve/constraints.ts';
import type { GoSymbol, SourceFile } from '../resolve/folder.ts';
import { ownerOf } from '../resolve/names.ts';
import { alteredDeclarations, frameOf, HEADERS_KEY, importersKey } from '../watch-keys.ts';
import { isHostFile, moduleFilesOf, roleOf } from './units.ts';

export function linkerOf(view: View): GoLinker {
  const linker = view.linker(language);
  if (!(linker instanceof GoLinker)) throw new Error('Go is linked by another language');
  return linker;
}

/** The changed files come first. */
export function affectedFiles(change: Change): string[] {
  const [before, after] = [linkerOf(change.base), linkerOf(change.candidate)];
  const changed = change.paths.filter(isSource);
  const affected = new Set(changed);
  const spread = new Spread(change, before, affected);
  for (const path of changed) {
    const [old, current] = [before.packages.file(path), after.packages.file(path)];
    const isReframed = JSON.stringify(frameOf(old?.summary)) !== JSON.stringify(frameOf(current?.summary));
    const seeds = old ? seedsOf(old, current, isReframed, before, after) : [];
    for (const symbol of seeds) spread.taint(symbol);
    if (current) for (const symbol of typesWithNewMethods(current, before, after)) spread.taint(symbol);

    // The package is compiled as a whole in any case. Its tests can only mind what they can see.
    const isVisible = isReframed || seeds.length > 0 || old?.summary.surface !== current?.summary.surface;
    for (const file of after.packages.folder(folderOf(path)).files.filter(isHostFile)) {
      const role = roleOf(file);
      if (role === 'package' || (isVisible && (role === 'test' || isReframed))) affected.add(file.path);
    }
  }
  // A function may go without a body only while its package has assembly or C.
  for (const path of change.paths.filter(isForeignSource)) {
    for (const file of after.packages.folder(folderOf(path)).importable.filter(isHostFile)) affected.add(file.path);
  }
  if (change.paths.some(isHeader))
    for (const path of change.watchersInBase([HEADERS_KEY], language)) affected.add(path);
  spread.run();
  if (change.paths.some(isModuleFile)) {
    for (const path of change.candidate.snapshot.paths().filter(isSource).toSorted())
      if (surroundingsOf(before, path) !== surroundingsOf(after, path)) affected.add(path);
  }
  const staged = new Set(changed);
  const sources = [...affected].filter((path) => {
    const file = after.packages.file(path);
    return file !== undefined && (staged.has(path) || isForUsualPlatform(file));
  });
  return [...affectedModules(change, after), ...sources];
}

/** The go.mod of each module for which the toolchain reads a changed module file. */
function affectedModules({ paths, relinked }: Change, { packages }: GoLinker): string[] {
  const changed = new Set(paths.filter(isModuleFile));
  if (changed.size === 0) return [];
  return [...relinked].toSorted().filter((path) => {
    const module = nameOf(path) === 'go.mod' ? packages.modules.at(folderOf(path)) : undefined;
    return module && moduleFilesOf(packages, packages.modules.settingOf(module)).some((file) => changed.has(file));
  });
}

/** Each further platform means compiling Go's library once more, which only an edit of its own files is worth. */
function isForUsualPlatform({ constraint }: SourceFile): boolean {
  const build = buildFor(constraint);
  return build?.arch === HOST.arch && (build.os === HOST.os || MAJOR_SYSTEMS.includes(build.os));
}

/** The declarations of the old file on which others can no longer rely. */
function seedsOf(
  old: SourceFile,
  current: SourceFile | undefined,
  isReframed: boolean,
  before: GoLinker,
  after: GoLinker,
): GoSymbol[] {
  const all = before.packages.folder(old.folder).declarationsOf(old);
  const altered = new Set(isReframed ? all : alteredDeclarations(old.path, before.view, after.view));
  // The same words mean another type once an import is swapped for one of the same name.
  const dropped = old.summary.imports.filter(
    ({ path, alias }) => !current?.summary.imports.some((kept) => kept.path === path && kept.alias === alias),
  );
  const usesDropped = ({ uses, surfaceUses }: GoDeclaration): boolean =>
    uses.slice(0, surfaceUses).some(([chain]) => {
      const { meaning } = before.names.in(old).resolve(chain);
      return meaning?.kind === 'package' && dropped.includes(meaning.entry);
    });
  return all
    .filter((declaration) => altered.has(declaration) || (dropped.length > 0 && usesDropped(declaration)))
    .map((declaration) => ({ file: old, declaration }));
}

/** A new method can hide one that its type had from an embedded type. */
function typesWithNewMethods(file: SourceFile, before: GoLinker, after: GoLinker): GoSymbol[] {
  const earlier = before.packages.folder(file.folder);
  return after.packages
    .folder(file.folder)
    .declarationsOf(file)
    .filter(({ kind, name }) => kind === 'method' && earlier.named(name).length === 0)
    .flatMap((declaration) => earlier.named(ownerOf({ file, declaration })))
    .filter(({ declaration }) => declaration.embedded?.length);
}

/** All that the module files decide for a source file. */
function surroundingsOf({ packages }: GoLinker, path: string): string {
  const setting = packages.settingOf(folderOf(path));
  const targets = packages.file(path)?.summary.imports.map((entry) => {
    const target = packages.target(setting, entry.path);
    if (target.kind !== 'required' || !setting) return target.kind === 'own' ? target.folder.path : target.kind;
    const replacement = packages.modules.replacementOf(setting, target.requirement);
    return [target.requirement.version, replacement?.target, replacement?.targetVersion];
  });
  return JSON.stringify([setting?.main.path, setting?.main.summary.go, packages.isAside(folderOf(path)), targets]);
}

/**
 * Follows altered declarations through the base. A type can reach a file only through a name whose own declaration
 * shows it, so a body that uses a tainted name passes nothing on.
 */
class Spread {
  private readonly tainted = new Set<string>();
  private readonly pending = new Set<string>();

  constructor(
    private readonly change: Change,
    private readonly linker: GoLinker,
    private readonly affected: Set<string>,
  ) {}

  taint(symbol: GoSymbol): void {
    const { file, declaration } = symbol;
    if (this.tainted.has(keyOf(symbol))) return;
    this.tainted.add(keyOf(symbol));
    this.pending.add(file.folder);
    const folder = this.linker.packages.folder(file.folder);
    const [, member] = declaration.name.split('.');
    // A type's methods decide which interfaces it satisfies, and only its own package can ask for an unexported one.
    if (member && (isExported(member) || folder.members(member).length > 1 || folder.hasInnerMember(member)))
      for (const owner of folder.named(ownerOf(symbol))) this.taint(owner);
  }

  run(): void {
    const { packages } = this.linker;
    for (const folder of this.pending) {
      this.pending.delete(folder);
      for (const file of [...packages.folder(folder).files, ...this.importersOf(folder)]) this.visit(file);
    }
  }

  private visit(file: SourceFile): void {
    const scope = this.linker.names.in(file);
    for (const declaration of this.linker.packages.folder(file.folder).declarationsOf(file)) {
      const first = declaration.uses.findIndex(([chain]) =>
        scope.resolve(chain).symbols?.some((used) => this.tainted.has(keyOf(used))),
      );
      if (first >= 0) this.affected.add(file.path);
      if (first >= 0 && first < declaration.surfaceUses) this.taint({ file, declaration });
    }
  }

  private importersOf(folder: string): SourceFile[] {
    const importers = [...this.change.watchersInBase([importersKey(folder)], language)].filter(isSource).toSorted();
    return importers.flatMap((path) => this.linker.packages.file(path) ?? []);
  }
}

function keyOf({ file, declaration }: GoSymbol): string {
  return `${file.path}\0${declaration.name}`;
}
