// A cold hook cannot wait until a large repository is parsed. So the graph may start with its configuration alone.
// Whatever reads facts that are not loaded gets a `NotLoaded`, and the checker loads them and asks again. The users
// of a file, which the reverse edges would name, are found by a search of the text instead.
import { blobOf } from '../../common/git/entry.ts';
import { decodeText } from '../../common/text.ts';
import type { BlobSource } from '../repo/blobs.ts';
import type { Snapshot } from '../repo/snapshot.ts';

/** Not a failure: the question must be asked again once the graph has supplied what it needs. */
export class NotLoaded extends Error {
  constructor(
    what: string,
    readonly need:
      | { snapshot: Snapshot; path: string }
      | { matching: TextTest; keys: string[] }
      | { declarationsOf: string; within: Snapshot }
      | 'everything',
  ) {
    super(`the facts of ${what} were not loaded`);
  }
}

/** What a question that allows parsing on demand is about. */
export interface OnDemand {
  /** Staged or not. */
  edited: readonly string[];
}

export type TextTest = (path: string, text: string) => boolean;

/** The files of the graph's base whose facts are not loaded yet. Usually there are none. */
export class DeferredFiles {
  paths = new Set<string>();
  private readonly searched = new Set<string>();
  private texts?: Promise<Map<string, string | undefined>>;

  constructor(private readonly blobs: BlobSource) {}

  has(path: string): boolean {
    return this.paths.has(path);
  }

  requireAll(): void {
    if (this.paths.size > 0) throw new NotLoaded('all files', 'everything');
  }

  /** Has the files loaded whose text passes a test. Each of a language's `keys` is looked for only once. */
  requireMatching(language: string, keys: readonly string[], testFor: (keys: string[]) => TextTest | undefined): void {
    const fresh = this.paths.size > 0 ? keys.filter((key) => !this.searched.has(`${language} ${key}`)) : [];
    const matching = fresh.length > 0 && testFor(fresh);
    if (matching) throw new NotLoaded('some users', { matching, keys: fresh.map((key) => `${language} ${key}`) });
  }

  /** A file that cannot be read passes every test. */
  async search(snapshot: Snapshot, test: TextTest, keys: readonly string[]): Promise<string[]> {
    const texts = await this.textsIn(snapshot);
    const matching = [...this.paths].filter((path) => {
      const text = texts.get(path);
      return text === undefined || test(path, text);
    });
    for (const key of keys) this.searched.add(key);
    return matching;
  }

  /** Has git read the texts for a search that is to come, while other work goes on. */
  readAhead(snapshot: Snapshot): void {
    // A failure is reported by the search.
    this.textsIn(snapshot).catch(() => {});
  }

  /** Searches are not kept beyond one question: their texts are large, and their tests depend on the configuration. */
  forgetSearches(): void {
    this.searched.clear();
    this.texts = undefined;
  }

  private textsIn(snapshot: Snapshot): Promise<Map<string, string | undefined>> {
    const read = async (path: string): Promise<[string, string | undefined]> => {
      const content = await this.blobs.read(blobOf(snapshot.get(path) ?? ''));
      return [path, typeof content === 'string' ? undefined : decodeText(content)];
    };
    return (this.texts ??= Promise.all(Array.from(this.paths, read)).then((texts) => new Map(texts)));
  }
}
