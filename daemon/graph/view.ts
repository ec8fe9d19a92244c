import { remember, unique } from '../../common/collections.ts';
import { languageOf, LANGUAGES } from '../engine/languages.ts';
import type { Declaration, Language, LinkContext, Linker, Reference } from './language.ts';
import type { Snapshot } from '../repo/snapshot.ts';

export interface FileFacts {
  /** The language's summary, or the reason why the file could not be read. */
  readonly summary: object | string;
  readonly declarations: readonly Declaration[];
}

export interface FactSource {
  /** Makes the facts of `paths` available to `get`. */
  load(snapshot: Snapshot, paths: Iterable<string>): Promise<void>;
  /** Undefined for a path that is absent or that no language reads. */
  get(snapshot: Snapshot, path: string): FileFacts | undefined;
  /** Allows the facts of every other snapshot to be dropped. */
  keepOnly(snapshot: Snapshot): void;
}

export type ViewContext = Omit<LinkContext, 'previous'>;

/** A snapshot whose facts are loaded, with what they mean in each language. */
export class View {
  private readonly linkers = new Map<Language, Linker>();
  private readonly known = new Map<string, FileFacts>();
  private readonly knownDependencies = new Map<string, string[]>();

  constructor(
    readonly snapshot: Snapshot,
    private readonly source: FactSource,
    context: ViewContext,
    previous?: { view: View; changed: readonly string[] },
  ) {
    for (const language of LANGUAGES) {
      const nearby = previous && { linker: previous.view.linker(language), changed: previous.changed };
      this.linkers.set(language, language.link(this, { ...context, previous: nearby }));
    }
  }

  /** The summary of a file, as the type that its language gives to that dialect. */
  summary<Summary extends object>(path: string): Summary | undefined {
    const summary = this.facts(path)?.summary;
    return typeof summary === 'object' ? (summary as Summary) : undefined;
  }

  /** Why a file that a language should read has no summary. */
  whyUnreadable(path: string): string | undefined {
    const summary = this.facts(path)?.summary;
    return typeof summary === 'string' ? summary : undefined;
  }

  declarations(path: string): readonly Declaration[] {
    return this.facts(path)?.declarations ?? [];
  }

  linker(language: Language): Linker {
    const linker = this.linkers.get(language);
    if (!linker) throw new Error(`${language.name} is not a registered language`);
    return linker;
  }

  /** The linker that reads `path`, if the snapshot has it. */
  linkerOf(path: string): Linker | undefined {
    const language = this.snapshot.has(path) ? languageOf(path) : undefined;
    return language && this.linker(language);
  }

  /** The files that `path` refers to directly. */
  dependencies(path: string): readonly string[] {
    const references = (): readonly Reference[] => this.linkerOf(path)?.references(path) ?? [];
    return remember(this.knownDependencies, path, () => unique(references().map(({ file }) => file)));
  }

  private facts(path: string): FileFacts | undefined {
    let facts = this.known.get(path);
    if (!facts && (facts = this.source.get(this.snapshot, path))) this.known.set(path, facts);
    return facts;
  }
}
