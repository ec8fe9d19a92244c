import { doesWithout, Mentions } from '../check/text/mentions.ts';
import { firstUse, inputsAmong, mayUseOutputOf } from '../check/text/generator-inputs.ts';
import type { View } from '../graph/view.ts';
import type { Edit } from './edits.ts';
import type { Link } from './links.ts';

/** The links that only the text of the changed lines shows: to a new file by its name, and to a generator's input. */
export function findTextLinks(edits: readonly Edit[], after: View): Link[] {
  return [...mentionLinks(edits, after), ...edits.flatMap((edit) => generatorLinks(edit, edits, after))];
}

function mentionLinks(edits: readonly Edit[], after: View): Link[] {
  const added = new Map(edits.filter(({ status }) => status === 'added').map((edit) => [edit.path, edit]));
  const mentions = new Mentions([...added.keys()], after.snapshot, after.languages.kinds);
  // Prose that tells of a new file is seldom part of the same work.
  return edits
    .filter(({ kind, after: { text } }) => kind !== 'docs' && mentions.mayBeIn(text))
    .flatMap((later) =>
      later.after.ownLines
        .flatMap(({ text }) => mentions.inLine(later.path, text))
        .flatMap(({ path, written }): Link[] => {
          const earlier = added.get(path);
          return earlier && !doesWithout(later.after.text, written) ? [{ later, earlier, kind: 'added' }] : [];
        }),
    );
}

function generatorLinks(input: Edit, edits: readonly Edit[], after: View): Link[] {
  if (inputsAmong([input.path], after).length === 0) return [];
  return edits.flatMap((user): Link[] => {
    const used = (side: 'before' | 'after', how: 'added' | 'removed'): string | undefined => {
      const { text, ownLines } = user[side];
      const names = input.symbols[how].map(({ name }) => name);
      return mayUseOutputOf(after, input.path, user.path, text) ? firstUse(names, text, ownLines)?.symbol : undefined;
    };
    const [gained, lost] = [used('after', 'added'), used('before', 'removed')];
    return [
      ...(gained ? [{ later: user, earlier: input, kind: 'added' as const, symbol: gained }] : []),
      ...(lost ? [{ later: input, earlier: user, kind: 'removed' as const, symbol: lost }] : []),
    ];
  });
}
