import { groupBy } from '../../../common/collections.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { linesBeyond, linesOf, textOf, type Edit, type Line } from '../edits.ts';

/** Up to this many staged edits look picked, however few are left. */
const MAX_PICKED = 8;

/** The edits that the user picked for the index. After `git add -A` nothing was picked, so there are none. */
export async function pickedEdits(
  edits: readonly Edit[],
  { head, index, goal }: Record<'head' | 'index' | 'goal', Snapshot>,
  blobs: BlobSource,
): Promise<Set<Edit>> {
  const staged: Edit[] = [];
  for (const [path, pieces] of groupBy(edits, (edit) => edit.path)) {
    const [first] = pieces;
    if (!first || index.get(path) === head.get(path)) continue;
    if (!first.whole || index.get(path) === goal.get(path)) staged.push(...pieces);
    else staged.push(...piecesIn(linesOf(await textOf(index, path, blobs)), linesOf(first.before.text), pieces));
  }
  const isPicked = staged.length < edits.length && staged.length <= Math.max(MAX_PICKED, edits.length / 2);
  return new Set(isPicked ? staged : []);
}

/** The pieces of which the staged version has most lines. */
function piecesIn(staged: Line[], old: Line[], pieces: Edit[]): Edit[] {
  const textsOf = (lines: Line[]): Set<string> => new Set(lines.map(({ text }) => text));
  const [added, removed] = [textsOf(linesBeyond(staged, old)), textsOf(linesBeyond(old, staged))];
  return pieces.filter(({ before, after }) => {
    const found = [
      ...after.ownLines.map(({ text }) => added.has(text)),
      ...before.ownLines.map(({ text }) => removed.has(text)),
    ];
    return found.filter(Boolean).length > found.length / 2;
  });
}
