// What the chains of a file refer to. Where a type cannot be told for sure, nothing is concluded.
import { remember } from '../../../../common/collections.ts';
import { isExported } from '../dialects.ts';
import { STEP, type Chain, type GoDeclaration, type Import } from '../facts/types.ts';
import { canMeet } from './constraints.ts';
import type { Folder, GoSymbol, SourceFile } from './folder.ts';
import type { Packages, Target } from './packages.ts';

type Meaning =
  | { kind: 'package'; target: Target; entry: Import }
  /** More than one symbol where builds differ. A method that is not bound takes its receiver as an argument. */
  | { kind: 'named'; symbols: readonly GoSymbol[]; isUnbound?: boolean }
  | { kind: 'value'; types: readonly GoSymbol[] }
  | { kind: 'container'; element: Meaning | undefined };

export type Fault =
  /** `folders` are where it could be declared. `owner` is a type, or empty if that is not known. */
  | { kind: 'undeclared'; name: string; folders: readonly Folder[]; owner?: string; entry?: Import }
  | { kind: 'arguments'; given: number; callee: GoSymbol };

/** The outcome of a chain's last step. */
export interface Resolution {
  meaning?: Meaning;
  symbols?: readonly GoSymbol[];
  fault?: Fault;
}

const PREDECLARED = new Set(
  (
    'any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune string ' +
    'uint uint8 uint16 uint32 uint64 uintptr true false iota nil append cap clear close complex copy delete imag ' +
    'len make max min new panic print println real recover'
  ).split(' '),
);
const NOTHING: Resolution = {};
/** A file's declarations are one object in every snapshot that has this version of it. */
const selected = new WeakMap<readonly GoDeclaration[], Set<string>>();

export class Names {
  private readonly scopes = new Map<SourceFile, FileScope>();

  constructor(readonly packages: Packages) {}

  in(file: SourceFile): FileScope {
    return remember(this.scopes, file, () => new FileScope(this, file));
  }
}

export class FileScope {
  /** `names` are those under which the file may know the package. Unless `isSure`, they are a guess. */
  readonly imports: { entry: Import; target: Target; names: string[]; isSure: boolean }[];
  private readonly folder: Folder;
  /** Each file has its own, because copies of a file share their declarations and mean other things by them. */
  private readonly values = new Map<GoDeclaration, Meaning | undefined>();
  private readonly resolved = new Map<Chain, Resolution>();

  constructor(
    private readonly names: Names,
    private readonly file: SourceFile,
  ) {
    const { packages } = names;
    this.folder = packages.folder(file.folder);
    this.imports = file.summary.imports.map((entry) => {
      const target = packages.target(packages.settingOf(file.folder), entry.path);
      const known = entry.alias ? [entry.alias] : target.kind === 'own' ? target.folder.packageNames : [];
      const guess = entry.path.replace(/[/.]v\d+$/, '').replace(/.*\//, '');
      const isSure = known.length > 0 || target.kind === 'standard';
      return { entry, target, names: known.length > 0 ? known : [guess], isSure };
    });
  }

  resolve(chain: Chain): Resolution {
    const known = this.resolved.get(chain);
    if (known) return known;
    // A declaration may be defined in terms of itself.
    this.resolved.set(chain, NOTHING);
    const dot = chain.lastIndexOf('.');
    const resolution = dot < 0 ? this.root(chain) : this.step(this.resolve(chain.slice(0, dot)), chain.slice(dot + 1));
    this.resolved.set(chain, resolution);
    return resolution;
  }

  /** Whether the file selects anything from `name`, as it would from a package. */
  selectsFrom(name: string): boolean {
    const declarations = this.folder.declarationsOf(this.file);
    return remember(selected, declarations, () => selectedFrom(declarations)).has(name);
  }

  /** Those of `symbols` that some build of this file has as well. */
  visible(symbols: readonly GoSymbol[]): GoSymbol[] {
    const { file } = this;
    return symbols.filter(
      ({ file: other }) =>
        other === file ||
        ((!other.isTest || (file.isTest && other.folder === file.folder)) &&
          (!other.isStandalone || (file.isStandalone && other.folder === file.folder)) &&
          canMeet(file.constraint, other.constraint)),
    );
  }

  private root(name: string): Resolution {
    if (name === STEP.unknown) return NOTHING;
    const imported = this.imports.find(({ names }) => names.includes(name));
    const own = imported?.isSure ? [] : this.inPackage(this.folder.named(name), this.file);
    if (own.length > 0) return named(own);
    if (imported) return { meaning: { kind: 'package', target: imported.target, entry: imported.entry } };
    if (PREDECLARED.has(name)) return NOTHING;

    const folders = [this.folder];
    for (const { target } of isExported(name) ? this.imports.filter(({ entry }) => entry.alias === '.') : []) {
      if (target.kind === 'own') folders.push(target.folder);
    }
    const dotted = folders.slice(1).flatMap((folder) => this.exportedBy(folder, name));
    if (dotted.length > 0) return named(dotted);
    const mayBeImported = this.imports.some(({ entry, target, names, isSure }) =>
      entry.alias === '.'
        ? target.kind !== 'own' && isExported(name)
        : !isSure && this.selectsFrom(name) && !names.some((guess) => this.isPackageName(guess)),
    );
    return mayBeImported ? NOTHING : { fault: { kind: 'undeclared', name, folders } };
  }

  private isPackageName(guess: string): boolean {
    return this.selectsFrom(guess) && this.folder.named(guess).length === 0;
  }

  private step({ meaning }: Resolution, step: string): Resolution {
    if (step.startsWith('(')) return this.call(meaning, step);
    if (step.startsWith('=')) return this.key(meaning, step.slice(1));
    if (step === STEP.container) return { meaning: { kind: 'container', element: meaning } };
    if (step === STEP.element) return { meaning: this.elementOf(this.valueOf(meaning)) };
    if (step === STEP.valueOfType) return isType(meaning) ? { meaning: valueOfType(meaning.symbols) } : NOTHING;
    if (meaning?.kind === 'package') {
      const { target, entry } = meaning;
      if (target.kind !== 'own') return NOTHING;
      const symbols = this.exportedBy(target.folder, step);
      return symbols.length > 0
        ? named(symbols)
        : { fault: { kind: 'undeclared', name: step, folders: [target.folder], entry } };
    }
    const value = isType(meaning) ? valueOfType(meaning.symbols) : this.valueOf(meaning);
    return (value?.kind === 'value' && this.member(value.types, step, isType(meaning))) || this.anyMember(step);
  }

  private call(callee: Meaning | undefined, step: string): Resolution {
    if (isType(callee)) return { meaning: valueOfType(callee.symbols) };
    if (callee?.kind !== 'named') return NOTHING;
    const given = Number(step.slice(1, -1));
    const misfits = ({ declaration: { parameters = given, variadic } }: GoSymbol): boolean =>
      variadic ? given < parameters - 1 : given !== parameters;
    const misfit = step === STEP.call || callee.isUnbound ? undefined : callee.symbols.find(misfits);
    const symbol = soleSymbol(callee);
    return {
      meaning: symbol?.declaration.parameters === undefined ? undefined : this.declaredValue(symbol),
      fault: misfit && { kind: 'arguments', given, callee: misfit },
    };
  }

  private key(literal: Meaning | undefined, name: string): Resolution {
    const types = literal?.kind === 'value' ? literal.types : [];
    if (types.length > 0 && types.every(({ declaration }) => declaration.form === 'struct'))
      return this.member(types, name, false) ?? NOTHING;
    return { symbols: this.inPackage(this.folder.named(name), this.file) };
  }

  /** Looks through embedded types, the shallowest first. Undefined if one of them is not known. */
  private member(start: readonly GoSymbol[], name: string, isUnbound: boolean): Resolution | undefined {
    const seen = new Set<GoSymbol>();
    const folders = new Set<Folder>();
    for (let types = start; types.length > 0;) {
      const found = new Set<GoSymbol>();
      const embedded: (Meaning | undefined)[] = [];
      for (const type of types) {
        const folder = this.names.packages.folder(type.file.folder);
        seen.add(type);
        folders.add(folder);
        for (const symbol of this.inPackage(folder.named(`${type.declaration.name}.${name}`), type.file))
          if (isExported(name) || type.file.folder === this.file.folder) found.add(symbol);
        if (isDeclaredOnAlias(folder, name)) return undefined;
        for (const chain of type.declaration.embedded ?? []) embedded.push(this.meaningIn(type.file, chain));
      }
      // Where builds differ in the type, one of them may have the member from somewhere deeper.
      const isSure = start.length === 1;
      if (found.size > 0)
        return { symbols: [...found], meaning: isSure ? { kind: 'named', symbols: [...found], isUnbound } : undefined };
      if (embedded.some((value) => value?.kind !== 'value')) return undefined;
      types = embedded.flatMap((value) => (value?.kind === 'value' ? value.types : [])).filter((t) => !seen.has(t));
    }
    return { fault: { kind: 'undeclared', name, folders: [...folders], owner: start[0]?.declaration.name } };
  }

  /** An unexported member of an unknown type still has to be declared in this package, unless it comes from C. */
  private anyMember(name: string): Resolution {
    const { folder } = this;
    if (isExported(name) || folder.hasInnerMember(name) || folder.files.some(({ usesCgo }) => usesCgo)) return NOTHING;
    const symbols = this.inPackage(folder.members(name), this.file);
    if (symbols.length === 0) return { fault: { kind: 'undeclared', name, folders: [folder], owner: '' } };
    return symbols.length === 1 ? { symbols } : NOTHING;
  }

  private valueOf(meaning: Meaning | undefined): Meaning | undefined {
    if (meaning?.kind !== 'named') return meaning;
    const symbol = soleSymbol(meaning);
    const holdsValue = symbol && ['variable', 'constant', 'field'].includes(symbol.declaration.kind);
    return holdsValue ? this.declaredValue(symbol) : undefined;
  }

  private elementOf(value: Meaning | undefined): Meaning | undefined {
    const [type, other] = value?.kind === 'value' ? value.types : [];
    const container = type && !other ? this.declaredValue(type) : value;
    return container?.kind === 'container' ? container.element : undefined;
  }

  private declaredValue({ file, declaration }: GoSymbol): Meaning | undefined {
    const chain = declaration.value;
    if (!chain) return undefined;
    if (file !== this.file) return this.names.in(file).declaredValue({ file, declaration });
    if (!this.values.has(declaration)) {
      // `var a = b; var b = a` must come to an end.
      this.values.set(declaration, undefined);
      this.values.set(declaration, this.valueOf(this.resolve(chain).meaning));
    }
    return this.values.get(declaration);
  }

  private meaningIn(file: SourceFile, chain: Chain): Meaning | undefined {
    return this.names.in(file).resolve(chain).meaning;
  }

  private inPackage(symbols: readonly GoSymbol[], { summary }: SourceFile): GoSymbol[] {
    return this.visible(symbols.filter(({ file }) => file.summary.package === summary.package));
  }

  private exportedBy(folder: Folder, name: string): GoSymbol[] {
    const names = folder.packageNames;
    return isExported(name)
      ? this.visible(folder.named(name).filter(({ file }) => names.includes(file.summary.package)))
      : [];
  }
}

function selectedFrom(declarations: readonly GoDeclaration[]): Set<string> {
  const names = new Set<string>();
  for (const { uses } of declarations)
    for (const [chain] of uses) {
      const name = /^([^.]+)\.[\p{L}_]/u.exec(chain)?.[1];
      if (name !== undefined) names.add(name);
    }
  return names;
}

function named(symbols: readonly GoSymbol[]): Resolution {
  return { symbols, meaning: { kind: 'named', symbols } };
}

function valueOfType(types: readonly GoSymbol[]): Meaning {
  return { kind: 'value', types };
}

function isType(meaning: Meaning | undefined): meaning is Meaning & { kind: 'named'; isType: true } {
  return meaning?.kind === 'named' && meaning.symbols.every(({ declaration }) => declaration.kind === 'type');
}

function soleSymbol(meaning: Meaning | undefined): GoSymbol | undefined {
  return meaning?.kind === 'named' && meaning.symbols.length === 1 ? meaning.symbols[0] : undefined;
}

/** A method of an alias belongs to the type behind it, under whose name it would not be found. */
function isDeclaredOnAlias(folder: Folder, name: string): boolean {
  return folder.aliases.size > 0 && folder.members(name).some((member) => folder.aliases.has(ownerOf(member)));
}

/** The type that a member belongs to. Any other symbol is its own. */
export function ownerOf({ declaration }: GoSymbol): string {
  return declaration.name.split('.', 1)[0] ?? '';
}
