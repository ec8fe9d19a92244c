import { remember } from '../../common/collections.ts';
import { FileKinds } from './file-kinds.ts';
import { gitattributes } from './gitattributes.ts';
import { gitignore } from './gitignore.ts';
import type { Reader, Language } from './language.ts';

const MAX_PATHS = 500_000;

interface Readers {
  languages: readonly Language[];
  readers: readonly { reader: Reader; dialect: string }[];
}

/** The languages that the engine has handed down, and who reads which file. */
export class Languages {
  readonly kinds: FileKinds;
  private readonly readers: readonly Reader[];
  /** Asking every language is slow, and each question about a file begins with it. Files of one kind share the answer. */
  private readonly byPath = new Map<string, Readers>();
  private readonly byDialects = new Map<string, Readers>();

  constructor(readonly all: readonly Language[]) {
    this.readers = [...all, gitignore, gitattributes];
    this.kinds = new FileKinds(all.map(({ files = {} }) => files));
  }

  /** The languages that read the file at `path`. */
  of(path: string): readonly Language[] {
    return this.answerFor(path).languages;
  }

  /** All that have facts about it, each with the dialect in which it reads the file. */
  readersOf(path: string): Readers['readers'] {
    return this.answerFor(path).readers;
  }

  readerNamed(name: string): Reader | undefined {
    return this.readers.find((reader) => reader.name === name);
  }

  private answerFor(path: string): Readers {
    const known = this.byPath.get(path);
    if (known) return known;
    if (this.byPath.size >= MAX_PATHS) this.byPath.clear();
    const dialects = this.readers.map((reader) => reader.dialectOf(path));
    const shared = remember(this.byDialects, dialects.join(), () => ({
      languages: this.all.filter((_, at) => dialects[at]),
      readers: this.readers.flatMap((reader, at) => (dialects[at] ? { reader, dialect: dialects[at] } : [])),
    }));
    this.byPath.set(path, shared);
    return shared;
  }
}
