import { remember } from '../../../../common/collections.ts';
import { countUpTo } from '../../../../common/lines.ts';
import type { Syntax } from './parser.ts';

/** Where inner declarations reuse a top-level name. A generated class may do so with one name in thousands of methods. */
export class Shadows {
  private readonly scopes = new Map<string, Syntax.Node[]>();
  /** For each name, the starts and ends of its outermost scopes, in order. */
  private readonly outermost = new Map<string, { starts: number[]; ends: number[] }>();

  add(name: string, scope: Syntax.Node): void {
    remember(this.scopes, name, () => []).push(scope);
  }

  /** Whether an inner declaration hides the name at this place. To be asked once all are added. */
  covers({ text, pos, end }: Syntax.Identifier): boolean {
    const scopes = this.scopes.get(text);
    if (!scopes) return false;
    const { starts, ends } = remember(this.outermost, text, () => outermostOf(scopes));
    return end <= (ends[countUpTo(starts, pos) - 1] ?? -1);
  }
}

function outermostOf(scopes: readonly Syntax.Node[]): { starts: number[]; ends: number[] } {
  const starts: number[] = [];
  const ends: number[] = [];
  for (const { pos, end } of scopes.toSorted((a, b) => a.pos - b.pos)) {
    if (end <= (ends.at(-1) ?? -1)) continue;
    starts.push(pos);
    ends.push(end);
  }
  return { starts, ends };
}
