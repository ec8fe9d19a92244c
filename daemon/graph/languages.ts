import { FileKinds } from './file-kinds.ts';
import { gitattributes } from './gitattributes.ts';
import { gitignore } from './gitignore.ts';
import type { Reader, Language } from './language.ts';

/** The languages that the engine has handed down, and who reads which file. */
export class Languages {
  readonly kinds: FileKinds;
  private readonly readers: readonly Reader[];

  constructor(readonly all: readonly Language[]) {
    this.readers = [...all, gitignore, gitattributes];
    this.kinds = new FileKinds(all.map(({ files = {} }) => files));
  }

  /** The languages that read the file at `path`. */
  of(path: string): Language[] {
    return this.all.filter((language) => language.dialectOf(path));
  }

  /** All that have facts about it. */
  readersOf(path: string): Reader[] {
    return this.readers.filter((reader) => reader.dialectOf(path));
  }

  readerNamed(name: string): Reader | undefined {
    return this.readers.find((reader) => reader.name === name);
  }
}
