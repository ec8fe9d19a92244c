// What the languages share whose files only name other files: stylesheets, pages, Dockerfiles and the like.
import { IntactError } from '../../../common/errors.ts';
import { countUpTo, lineStartsOf } from '../../../common/lines.ts';
import type { Facts } from '../language.ts';

/** Text that names a file. Each language has its own kinds. */
export interface Pointer<Kind extends string = string> {
  kind: Kind;
  target: string;
  line: number;
}

export interface PointerSummary<P extends Pointer = Pointer> {
  pointers: P[];
}

/** Where a pointer's file may be, and what it means if it is not. */
export interface Search {
  /** Likeliest first. */
  paths: readonly string[];
  /** What the file does with it, as in "imports". */
  verb: string;
  cost: 'build' | 'link';
  /** No server or tool could supply the file, so it is missing even if it never existed. */
  isSure?: boolean;
  /** Its compiler also tries folders that only a bundler's config names. */
  hasLoadPaths?: boolean;
  /** Only what few people run breaks with it, so its removal merely warns unless staging cures it. */
  isOptional?: boolean;
  /** People write such files by hand, so finding it ignored is worth a warning. */
  isSource?: boolean;
  acceptsFolder?: boolean;
}

/** Larger files are bundles or reports, which nobody edits. */
const MAX_CHARACTERS = 1_000_000;

/** Makes a file `unchecked` if it is too long to be handed to a parser. */
export function refuseIfLong(text: string): void {
  if (text.length > MAX_CHARACTERS) throw new IntactError('it has more than a million characters');
}

/** Gives the line of an offset in `text`. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: number[] | undefined;
  return (offset) => countUpTo((starts ??= lineStartsOf(text)), offset);
}

/** Keeps the first pointer of each kind to each target, so that repeating a broken one is no new problem. */
export function distinct<P extends Pointer>(pointers: readonly P[]): P[] {
  const seen = new Set<string>();
  return pointers.filter(({ kind, target }) => seen.size < seen.add(`${kind} ${target}`).size);
}

export function factsOf(pointers: readonly Pointer[]): Facts {
  return { summary: { pointers: distinct(pointers) } satisfies PointerSummary, declarations: [] };
}
