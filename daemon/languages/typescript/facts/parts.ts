import type { ts } from 'ts-morph';
import type { CodeWalker } from './code-walker.ts';
import type { Excerpt } from './excerpt.ts';
import type { Outliner, Part } from './outline.ts';
import type { TopLevel } from './top-level.ts';

/** The code of a file's declarations, in order: walked, or recalled where the parser did not get it. */
export function readParts(
  source: ts.SourceFile,
  excerpt: Excerpt,
  top: TopLevel,
  walker: CodeWalker,
  outliner: Outliner | undefined,
): Part[] {
  const parts: Part[] = [];
  for (const [at, { node, pieces, plain }] of top.statements.entries()) {
    const run = outliner?.enter(node, top.context);
    if (run) {
      for (const { declared, start } of run.passages)
        for (const part of declared?.parts ?? []) parts.push(moved(part, start));
      continue;
    }
    const { entanglements } = walker;
    const own = pieces.map(({ names, kind, variant, node: code }) => {
      return { names, kind, variant, start: excerpt.inWhole(code.getStart(source)), code: walker.read(code) };
    });
    for (const part of own) parts.push(part);
    if (!outliner) continue;
    const start = excerpt.inWhole(node.getStart(source));
    const isContained = plain && walker.entanglements === entanglements;
    const declared = isContained ? { ...plain, parts: own.map((part) => moved(part, -start)) } : undefined;
    outliner.leave(source.statements[at + 1] ?? source.endOfFileToken, undefined, declared);
  }
  return parts;
}

function moved({ names, kind, variant, start, code }: Part, distance: number): Part {
  return { names, kind, variant, start: start + distance, code };
}
