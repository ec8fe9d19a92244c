// For `why`: what one file needs and what needs it, where only their text shows it. The graph has no such edges.
import { unique } from '../../../common/collections.ts';
import type { Place } from '../../../common/reports/why.ts';
import { lastPart } from '../../graph/language.ts';
import type { View } from '../../graph/view.ts';
import type { TextRelations } from '../../graph/why.ts';
import type { BlobSource } from '../../repo/blobs.ts';
import { Snapshot } from '../../repo/snapshot.ts';
import { changedTexts, type ChangedText } from './changed-lines.ts';
import { allUses, inputsAmong, mayUseOutputOf } from './generator-inputs.ts';
import { mayBeNeeded, mayNeedOthers, neededIn } from './mentioned-files.ts';
import { Mentions } from './mentions.ts';

export interface TextSource {
  blobs: BlobSource;
  /** The files that hold one of the words, in any case. */
  search(words: readonly string[]): Promise<string[]>;
}

interface Edge {
  line: number;
  to: Place;
  via: 'mention' | 'generator';
}

export async function findTextRelations(view: View, target: Place, source: TextSource): Promise<TextRelations> {
  const { snapshot, languages } = view;
  const { file, symbol } = target;
  const textsOf = (paths: readonly string[]): AsyncGenerator<ChangedText> =>
    changedTexts(source.blobs, { snapshot, other: Snapshot.of(), paths }, (_, path) =>
      mayNeedOthers(path, languages.kinds),
    );
  const symbolAt = (path: string, at: number): string | undefined =>
    view.declarations(path).findLast(({ line }) => line <= at)?.name;
  const relations: TextRelations = { needs: [], neededBy: [] };

  const edgesToAny = edgeFinder(view, snapshot.paths());
  for await (const text of textsOf([file])) {
    for (const { line, to, via } of edgesToAny(text)) {
      if (symbol === undefined) relations.needs.push({ file: to.file, via });
      else if (symbolAt(file, line) === symbol) relations.needs.push({ ...to, via });
    }
  }

  const isInput = inputsAmong([file], view).length > 0;
  const names = !isInput ? [] : symbol === undefined ? ownersIn(view, file) : [symbol];
  const words = [
    ...(symbol === undefined ? new Mentions([file], snapshot, languages.kinds).words : []),
    ...names.map(lastPart),
  ];
  const edgesToTarget = edgeFinder(view, [file], names);
  for await (const text of textsOf(words.length > 0 ? await source.search(unique(words)) : [])) {
    for (const { line, to, via } of edgesToTarget(text)) {
      if (symbol === undefined) relations.neededBy.push({ file: text.file, via });
      else if (to.symbol === symbol)
        relations.neededBy.push({ file: text.file, symbol: symbolAt(text.file, line), via });
    }
  }
  return relations;
}

/** Finds the lines of a text that name one of `paths`, or that use what is generated from one of them. */
function edgeFinder(view: View, paths: readonly string[], names?: readonly string[]): (text: ChangedText) => Edge[] {
  const { snapshot, languages } = view;
  const mentions = new Mentions(paths, snapshot, languages.kinds);
  const inputs = inputsAmong(paths, view);
  return ({ file, text, lines }) => [
    ...[...neededIn(mentions, file, text, lines)]
      .filter(({ path }) => mayBeNeeded(path, snapshot, snapshot, languages.kinds))
      .map(({ path, line }): Edge => ({ line, to: { file: path }, via: 'mention' })),
    ...inputs
      .filter((input) => mayUseOutputOf(view, input, file, text))
      .flatMap((input) =>
        Array.from(allUses(names ?? ownersIn(view, input), text, lines), ({ line, symbol }): Edge => ({
          line,
          to: { file: input, symbol },
          via: 'generator',
        })),
      ),
  ];
}

/** The declarations that are no members, such as a schema's models. */
function ownersIn(view: View, input: string): string[] {
  return view.declarations(input).flatMap(({ name }) => (name.includes('.') ? [] : name));
}
