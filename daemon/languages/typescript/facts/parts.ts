import { unique } from '../../../../common/collections.ts';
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
  // Most declarations have one part, and a generated file has thousands of them.
  const { uses, shapeUses, sections } = first && parts.length === 1 ? first.code : joinedCode(parts);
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
    sections: storedSections(sections),
  };
}

function joinedCode(parts: readonly Part[]): Pick<Code, 'uses' | 'shapeUses' | 'sections'> {
  return {
    uses: unique(parts.flatMap(({ code }) => code.uses)),
    shapeUses: unique(parts.flatMap(({ code }) => code.shapeUses)),
    sections: parts.flatMap(({ code }) => code.sections),
  };
}
