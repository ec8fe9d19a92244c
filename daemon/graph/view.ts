import { remember, unique } from '../../common/collections.ts';
import type { Unchecked } from '../../common/reports/check.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { LanguageView, type FactSource } from './language-view.ts';
import type { LinkContext, Linker, Language, Declaration, SymbolRef, OwnImport, PackageImport } from './language.ts';
import type { Languages } from './languages.ts';
import type { Problem } from './problem.ts';
import { pooledKnowledge } from './project-knowledge.ts';
import type { Section } from './usage.ts';

export interface ViewContext extends Omit<LinkContext, 'previous' | 'project'> {
  languages: Languages;
}

/** One language's share of a view. */
interface Part {
  facts: LanguageView;
  linker: Linker;
}

/** A snapshot whose facts are loaded. What it says of a file comes from all the languages that read it. */
export class View {
  readonly languages: Languages;
  private readonly parts = new Map<Language, Part>();
  private readonly knownDependencies = new Map<string, string[]>();

  constructor(
    readonly snapshot: Snapshot,
    source: FactSource,
    context: ViewContext,
    previous?: { view: View; changed: readonly string[] },
  ) {
    this.languages = context.languages;
    const project = pooledKnowledge(() => [...this.parts.values()].flatMap(({ linker }) => linker.knowledge ?? []));
    for (const language of this.languages.all) {
      const facts = new LanguageView(snapshot, source, language);
      const nearby = previous && { linker: previous.view.linker(language), changed: previous.changed };
      this.parts.set(language, { facts, linker: language.link(facts, { ...context, project, previous: nearby }) });
    }
  }

  linker(language: Language): Linker {
    return this.part(language).linker;
  }

  /** The linkers that read `path`, if the snapshot has it. */
  linkersOf(path: string): Linker[] {
    return this.partsOf(path).map(({ linker }) => linker);
  }

  whyUnreadable(path: string): Unchecked | undefined {
    return this.partsOf(path).flatMap(({ facts }) => facts.whyUnreadable(path) ?? [])[0];
  }

  declarations(path: string): readonly Declaration[] {
    return this.partsOf(path).flatMap(({ facts }) => facts.declarations(path));
  }

  /** The files that `path` refers to directly. */
  dependencies(path: string): readonly string[] {
    return remember(this.knownDependencies, path, () =>
      unique(this.linkersOf(path).flatMap((linker) => linker.references(path).map(({ file }) => file))),
    );
  }

  watches(path: string): string[] {
    return this.linkersOf(path).flatMap((linker) => [...linker.watches(path)]);
  }

  uses(symbol: SymbolRef): SymbolRef[] {
    return this.linkersOf(symbol.file).flatMap((linker) => linker.uses?.(symbol) ?? []);
  }

  /** The parts of a declaration that run apart from each other. None if the snapshot lacks it. */
  sections(at: SymbolRef): Section[] {
    return this.partsOf(at.file).flatMap(({ facts, linker }) => {
      if (linker.usage) {
        // Another language may know of further uses, such as a test's snapshot.
        const further = this.linkersOf(at.file).flatMap((other) => (other === linker ? [] : (other.uses?.(at) ?? [])));
        const sections = linker.usage.sections(at);
        if (further.length === 0) return sections;
        return sections.map((section) => Object.assign({}, section, { uses: [...section.uses, ...further] }));
      }
      const own = facts.declarations(at.file).filter(({ name }) => name === at.symbol);
      return own.map(({ line, hash }) => ({ line, hash, uses: linker.uses?.(at) ?? [], listed: [], reads: [] }));
    });
  }

  /** Whether `other` can alter the meaning of `path` without being referred to. */
  influences(other: string, path: string): boolean {
    return this.languages.of(path).some((language) => this.linker(language).influences?.(other, path));
  }

  /** `base` is the view that says which references are known to have worked. */
  problems(path: string, base: View, languages = this.languagesOf(path)): Problem[] {
    return languages.flatMap((language) => this.linker(language).problems(path, base.linker(language)));
  }

  ownImports(path: string): OwnImport[] {
    return this.linkersOf(path).flatMap((linker) => linker.ownImports?.(path) ?? []);
  }

  packageImports(path: string): PackageImport[] {
    return this.linkersOf(path).flatMap((linker) => linker.packageImports?.(path) ?? []);
  }

  /** Each exported name, with a hash that changes when what its users see does. */
  exports(path: string): Map<string, number | undefined> {
    const exportsOf = ({ facts, linker }: Part): Iterable<readonly [string, number | undefined]> =>
      linker.exports?.(path) ??
      facts.declarations(path).flatMap(({ name, exported, hash }) => (exported ? [[name, hash] as const] : []));
    return new Map(this.partsOf(path).flatMap((part) => [...exportsOf(part)]));
  }

  languagesOf(path: string): readonly Language[] {
    return this.snapshot.has(path) ? this.languages.of(path) : [];
  }

  private partsOf(path: string): Part[] {
    return this.languagesOf(path).map((language) => this.part(language));
  }

  private part(language: Language): Part {
    const part = this.parts.get(language);
    if (!part) throw new Error(`${language.name} is not a registered language`);
    return part;
  }
}
