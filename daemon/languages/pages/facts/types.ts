import type { Pointer } from '../../../graph/pointers/pointer.ts';

/**
 * - `import` is a script's import, and `module` the source of a module script.
 * - `bundled` is a file that a component's compiler turns into an import.
 * - `image` is an image in Markdown's own syntax, which some site generators turn into one.
 * - `asset` is any other file that the browser fetches, and `link` one that the reader may follow.
 */
export type PagePointer = Pointer<'import' | 'module' | 'bundled' | 'image' | 'asset' | 'link'>;

/** A pointer whose line is yet to be worked out. */
export interface Found extends Omit<PagePointer, 'line'> {
  offset: number;
}
