// The Go files of one folder: a package, its tests, and any programs that are run by name.
import { groupBy, unique } from '../../../../common/collections.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import { TOP_LEVEL } from '../../../graph/language.ts';
import { isSource, isTest } from '../dialects.ts';
import type { GoDeclaration, SourceSummary } from '../facts/types.ts';
import {
  allOf,
  buildFor,
  constraintOfName,
  customTagsOf,
  holds,
  HOST,
  HOST_BUILD,
  isOnByDefault,
  type Build,
  type Constraint,
} from './constraints.ts';

/** Tags by which tools pick files of their own, and those that are never set. */
const TOOL_TAG = /^(mage|generate|ruleguard|ignored?|never|none|exclude)$/;

export interface SourceFile {
  path: string;
  folder: string;
  summary: SourceSummary;
  constraint: Constraint;
  isTest: boolean;
  /** No build of its package includes it, as under `//go:build ignore`. */
  isStandalone: boolean;
  usesCgo: boolean;
}

export interface GoSymbol {
  file: SourceFile;
  declaration: GoDeclaration;
}

export class Folder {
  readonly files: readonly SourceFile[];
  /** The files that an import of it can bring. */
  readonly importable: readonly SourceFile[];
  /** Links and unreadable files, which may declare anything. */
  readonly opaque: readonly string[];
  private readonly byPath: Map<string, SourceFile>;
  private byName?: Map<string, GoSymbol[]>;
  private byMember?: Map<string, GoSymbol[]>;
  private alternatives?: Build[];
  private knownAliases?: Set<string>;
  private innerMembers?: Set<string>;

  constructor(
    private readonly view: LanguageView,
    readonly path: string,
  ) {
    const paths = view.snapshot.filesIn(path).filter(isSource);
    this.files = paths.flatMap((file) => {
      const summary = view.summary<SourceSummary>(file);
      return summary ? [sourceFileOf(file, path, summary)] : [];
    });
    for (const file of this.files) file.isStandalone ||= this.standsApart(file);
    this.byPath = new Map(this.files.map((file) => [file.path, file]));
    this.opaque = paths.filter((file) => !this.byPath.has(file));
    this.importable = this.files.filter((file) => !file.isTest && !file.isStandalone);
  }

  get isPackage(): boolean {
    return this.importable.length > 0 || this.opaque.length > 0;
  }

  /** More than one only where the package is broken. */
  get packageNames(): string[] {
    return unique(this.importable.map(({ summary }) => summary.package));
  }

  file(path: string): SourceFile | undefined {
    return this.byPath.get(path);
  }

  declarationsOf({ path }: SourceFile): readonly GoDeclaration[] {
    return this.view.declarations(path) as readonly GoDeclaration[];
  }

  /** The declarations of `name` or `Type.member`, in all builds. */
  named(name: string): readonly GoSymbol[] {
    return (this.byName ??= groupBy(this.symbols(), ({ declaration }) => declaration.name)).get(name) ?? [];
  }

  /** The fields and methods of this name, whatever their type. */
  members(name: string): readonly GoSymbol[] {
    this.byMember ??= groupBy(this.symbols(), ({ declaration }) => declaration.name.split('.')[1] ?? '');
    return this.byMember.get(name) ?? [];
  }

  /** The names of its types that stand for another type. */
  get aliases(): ReadonlySet<string> {
    return (this.knownAliases ??= new Set(
      this.symbols().flatMap(({ declaration: { form, name } }) => (form === 'alias' ? name : [])),
    ));
  }

  hasInnerMember(name: string): boolean {
    this.innerMembers ??= new Set(this.symbols().flatMap(({ declaration }) => declaration.innerMembers ?? []));
    return this.innerMembers.has(name);
  }

  /** Whether a file that could not be read in full may declare `name`. */
  mayHide(name: string): boolean {
    return this.opaque.length > 0 || this.files.some(({ summary }) => summary.syntaxError?.words.includes(name));
  }

  /**
   * The builds that swap some of the package's files for others, as `-tags pro` does where one file is under `pro` and
   * another, which declares the same names, under `!pro`.
   */
  get alternativeBuilds(): readonly Build[] {
    return (this.alternatives ??= unique(this.importable.flatMap(({ constraint }) => customTagsOf(constraint)))
      .map((tag) => ({ ...HOST, flipped: [tag] }))
      .filter((build) => this.swapsDeclarations(build)));
  }

  private swapsDeclarations(build: Build): boolean {
    const namesOnlyIn = (one: Build, other: Build): string[] =>
      this.importable
        .filter(({ constraint }) => holds(constraint, one) && !holds(constraint, other))
        .flatMap((file) => this.declarationsOf(file).map(({ name }) => name));
    const usual = new Set(namesOnlyIn(HOST_BUILD, build));
    return namesOnlyIn(build, HOST_BUILD).some((name) => name !== TOP_LEVEL && usual.has(name));
  }

  /** Whether a tag keeps the file out of its folder's package for good, as with tools.go, a magefile or a generator. */
  private standsApart(file: SourceFile): boolean {
    const build = buildFor(file.constraint);
    const tags = build?.flipped.filter((tag) => !isOnByDefault(tag)) ?? [];
    if (!build || tags.length === 0) return false;
    const { imports, package: name } = file.summary;
    const onlyPins =
      imports.length > 0 && imports.every(({ alias }) => alias === '_') && this.declarationsOf(file).length === 0;
    if (tags.some((tag) => TOOL_TAG.test(tag) || (onlyPins && /tool|dep/.test(tag)))) return true;
    const usual = this.files.filter(
      ({ constraint, isTest: isForTests }) =>
        !isForTests && holds(constraint, build) && holds(constraint, { ...build, flipped: [] }),
    );
    const isProgram = (other: SourceFile): boolean => this.declarationsOf(other).some((each) => each.name === 'main');
    if (usual.some(({ summary }) => summary.package === name.replace(/_test$/, '')))
      return name === 'main' && isProgram(file) && usual.some(isProgram);
    return usual.length > 0 && !file.isTest;
  }

  private symbols(): GoSymbol[] {
    return this.files.flatMap((file) => this.declarationsOf(file).map((declaration) => ({ file, declaration })));
  }
}

function sourceFileOf(path: string, folder: string, summary: SourceSummary): SourceFile {
  const usesCgo = summary.imports.some((entry) => entry.path === 'C');
  const constraint = allOf(constraintOfName(path), summary.constraint, usesCgo ? 'cgo' : '');
  const isStandalone = buildFor(constraint) === undefined || summary.package === 'documentation';
  return { path, folder, summary, constraint, isTest: isTest(path), isStandalone, usesCgo };
}
