import { mix } from '../../../graph/hash.ts';
import type { Code, CodeWalker } from './code-walker.ts';
import type { ImportCollector } from './imports.ts';
import { storedSections } from './sections.ts';
import type { Piece } from './top-level.ts';
import type { ScriptDeclaration } from './types.ts';

/** A piece of a file after the walk. It holds no syntax tree, so it can outlive one. */
export interface Part extends Omit<Piece, 'node'> {
  line: number;
  endLine: number;
  code: Code;
}

export function partsOf(pieces: readonly Piece[], walker: CodeWalker, imports: ImportCollector): Part[] {
  return pieces.map(({ names, kind, variant, node }) => ({
    names,
    kind,
    variant,
    line: imports.lineOf(node),
    endLine: imports.endLineOf(node),
    code: walker.read(node),
  }));
}

/** Overloads, and a type and a value of one name, are one declaration. */
export function declarationOf(name: string, parts: readonly Part[], exported: boolean): ScriptDeclaration {
  const [first] = parts;
  const all = (pick: (code: Code) => readonly string[]): readonly string[] =>
    first && parts.length === 1 ? pick(first.code) : [...new Set(parts.flatMap(({ code }) => pick(code)))];
  const [uses, shapeUses] = [all((code) => code.uses), all((code) => code.shapeUses)];
  let [hash, shape] = [0, 0];
  for (const { code, variant = 0 } of parts) {
    hash = mix(hash, code.hash);
    shape = mix(shape, mix(code.shape, variant));
  }
  return {
    name,
    kind: first?.kind ?? '',
    line: first?.line ?? 1,
    endLine: parts.findLast(({ kind }) => kind === first?.kind)?.endLine,
    exported,
    hash,
    shape,
    uses: [...uses],
    shapeUses: shapeUses.length < uses.length ? [...shapeUses] : undefined,
    inferred: parts.some(({ code }) => code.inferred) ? true : undefined,
    sections: storedSections(
      first && parts.length === 1 ? first.code.sections : parts.flatMap(({ code }) => code.sections),
    ),
  };
}
