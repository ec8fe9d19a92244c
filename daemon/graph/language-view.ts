import { childOf } from '../../common/paths.ts';
import type { Unchecked } from '../../common/reports/check.ts';
import type { Snapshot } from '../repo/snapshot.ts';
import { filterOf, gitattributes } from './gitattributes.ts';
import { isCovered, gitignore, type IgnoreSummary } from './gitignore.ts';
import type { Declaration, Reader } from './language.ts';
import { NotLoaded } from './on-demand.ts';

export interface FileFacts {
  /** The language's summary, or the reason why the file could not be read. */
  readonly summary: object | string;
  /** Undefined until brief facts are completed. */
  readonly declarations: readonly Declaration[] | undefined;
  /** Set if the file could not be read this time, and another try may do. */
  readonly obstacle?: Unchecked['kind'];
}

export interface FactSource {
  /** Makes the facts of `paths` available to `get`. */
  load(snapshot: Snapshot, paths: Iterable<string>, signal?: AbortSignal): Promise<void>;
  /** Gives the brief facts among those of `paths` their declarations. False if there were none. */
  complete(snapshot: Snapshot, paths: readonly string[], signal?: AbortSignal): Promise<boolean>;
  /** Undefined for a path that is absent or that this reader does not read. */
  get(snapshot: Snapshot, path: string, reader: Reader): FileFacts | undefined;
  /** Allows the facts of every other snapshot to be dropped. */
  keepOnly(snapshots: readonly Snapshot[]): void;
}

/** A snapshot with the facts that one language has about its files. */
export class LanguageView {
  constructor(
    readonly snapshot: Snapshot,
    private readonly source: FactSource,
    private readonly reader: Reader,
  ) {}

  /** The summary of a file, as the type that the language gives to that dialect. */
  summary<Summary extends object>(path: string): Summary | undefined {
    return summaryOf<Summary>(this.facts(path));
  }

  declarations(path: string): readonly Declaration[] {
    const facts = this.facts(path);
    if (facts && !facts.declarations) throw new NotLoaded(path, { declarationsOf: path, within: this.snapshot });
    return facts?.declarations ?? [];
  }

  isBrief(path: string): boolean {
    const facts = this.facts(path);
    return facts !== undefined && !facts.declarations;
  }

  /** Why a file that the language should read has no summary. */
  whyUnreadable(file: string): Unchecked | undefined {
    const { summary, obstacle } = this.facts(file) ?? {};
    return typeof summary === 'string' ? { file, reason: summary, ...(obstacle && { kind: obstacle }) } : undefined;
  }

  /** Whether the snapshot's own .gitignore files cover `path`. */
  isIgnored(path: string): boolean {
    return isCovered(path, (folder) => this.ignoreFileIn(folder));
  }

  ignoreFileIn(folder: string): IgnoreSummary | undefined {
    return summaryOf(this.source.get(this.snapshot, childOf(folder, '.gitignore'), gitignore));
  }

  private facts(path: string): FileFacts | undefined {
    const facts = this.source.get(this.snapshot, path, this.reader);
    if (typeof facts?.summary !== 'object' || !('syntaxError' in facts.summary)) return facts;
    // What a clean filter stores need not parse. Only its smudge command could tell what it means, and we run none.
    const filter = filterOf(path, (folder) =>
      summaryOf(this.source.get(this.snapshot, childOf(folder, '.gitattributes'), gitattributes)),
    );
    return filter === undefined ? facts : { summary: `it is stored through git's ${filter} filter`, declarations: [] };
  }
}

function summaryOf<Summary extends object>(facts: FileFacts | undefined): Summary | undefined {
  return typeof facts?.summary === 'object' ? (facts.summary as Summary) : undefined;
}
