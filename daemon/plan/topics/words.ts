// The words of an edit, for telling which edits speak of the same thing.
import { remember, unique } from '../../../common/collections.ts';
import { KEYWORDS, MAX_LINE_LENGTH, STRING } from '../code-clues.ts';
import { openersOf, type Edit, type Version } from '../edits.ts';
import { testTitles } from '../messages/wording.ts';
import { isImport } from '../pieces.ts';
import { stemOf } from '../stems.ts';

/** A name, a word with hyphens such as `aria-label`, or the number of an issue. */
const NAME = /[\p{L}_$][\p{L}\d_$]*(?:-[\p{L}\d]+)*|#\d{3,}/gu;
const PART = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu;
const IMPORT_LINE = /^import\b|\bfrom ['"]|^(\w+ )?"\S+"$/;
/** The start of a larger edit tells enough of what it is about. */
export const MAX_LINES = 400;
const MIN_LENGTH = 3;
const CONTEXT_LINES = 3;
const SMALL_WORDS = new Set('the and not with when that are was has its should test expect'.split(' '));

export function namesIn(text: string): string[] {
  return text.match(NAME) ?? [];
}

export function changedNames({ ownLines }: Version): string[] {
  return ownLines.slice(0, MAX_LINES).flatMap(({ text }) => (text.length > MAX_LINE_LENGTH ? [] : namesIn(text)));
}

/** The plain words of a name, without their endings: "pars", "header" for `parseHeaders`. */
export function partsOf(name: string): string[] {
  return (name.match(PART) ?? [])
    .filter((part) => part.length >= MIN_LENGTH)
    .map((part) => part.toLowerCase().replace(/(?<=...)(ation|ion|ing|ate[sd]?|e[sd]?|(?<!s)s)$/, ''));
}

/** Each two words that follow each other in quotes. A test repeats the wording of the message that it expects. */
export function quotedPairs({ before, after }: Edit): string[] {
  const lines = [before, after].flatMap(({ ownLines }) => ownLines.slice(0, MAX_LINES));
  const quotes = lines.flatMap(({ text }) =>
    IMPORT_LINE.test(text) ? [] : (text.slice(0, MAX_LINE_LENGTH).match(STRING) ?? []),
  );
  const sentences = quotes.map((quote) => quote.toLowerCase().match(/[a-z]{2,}/g) ?? []);
  return unique(sentences.flatMap((words) => words.slice(1).map((word, at) => `${words[at]} ${word}`)));
}

/** Knows how common each word was in the edited files, so that `const` counts for nothing and `etag` for much. */
export class Vocabulary {
  private readonly counts = new Map<string, number>();
  private readonly terms = new Map<string, string[]>();
  private readonly namesByText = new Map<string, Set<string>>();
  private readonly linesByText = new Map<string, string[]>();
  private total = 0;

  constructor(edits: readonly Edit[]) {
    const texts = unique(edits.map(({ before, after, status }) => (status === 'added' ? after : before).text));
    for (const text of texts) {
      const names = namesIn(text);
      this.namesByText.set(text, new Set(names));
      this.total += names.length;
      for (const name of names)
        for (const term of this.termsOf(name)) this.counts.set(term, (this.counts.get(term) ?? 0) + 1);
    }
  }

  /** The names that the edit brings into its file, or takes out of it for good. */
  newAndGone({ before, after }: Edit): string[] {
    const beyond = (version: Version, { text }: Version): string[] => {
      const known = remember(this.namesByText, text, () => new Set(namesIn(text)));
      return changedNames(version).filter((name) => !known.has(name));
    };
    return unique([...beyond(after, before), ...beyond(before, after)]);
  }

  /** The weight of each word of an edit. The product of two profiles is between 0 and 1. */
  profileOf(edit: Edit): Map<string, number> {
    const { added, changed, removed } = edit.symbols;
    const places = [stemOf(edit.path), ...[...added, ...changed, ...removed].map(({ name }) => name)].flatMap(namesIn);
    const uses = new Map<string, number>();
    const count = (names: readonly string[], weight: number): void => {
      for (const term of names.flatMap((name) => this.termsOf(name))) uses.set(term, (uses.get(term) ?? 0) + weight);
    };
    count([...changedNames(edit.before), ...changedNames(edit.after)], 1);
    count([...places, ...testTitles(edit.after.ownLines).flatMap(namesIn)], 2);
    count(unique(this.surroundingsOf(edit).flatMap(namesIn)), 1);
    const weights = Array.from(uses, ([term, n]) => [term, Math.log(1 + n) * this.rarityOf(term) ** 1.5] as const);
    const length = Math.sqrt(weights.reduce((sum, [, weight]) => sum + weight ** 2, 0)) || 1;
    return new Map(weights.map(([term, weight]) => [term, weight / length]));
  }

  /** From 0 for a word that is everywhere to 1 for one that was nowhere. */
  rarityOf(term: string): number {
    // The constant keeps a handful of short files from making every word look common.
    const size = Math.log(this.total / 50 + 20);
    return Math.max(0, 1 - Math.log((this.counts.get(term) ?? 0) + 1) / size);
  }

  /** All pieces of a file share its text, which is split only once. */
  linesOf(text: string): readonly string[] {
    return remember(this.linesByText, text, () => text.split('\n'));
  }

  /** The lines around an edit, and those that open the blocks it lies in. They tell what a tiny edit is about. */
  private surroundingsOf(edit: Edit): string[] {
    const { before, after, status } = edit;
    const { text, ownLines } = after.ownLines.length > 0 ? after : before;
    const [first] = status === 'changed' && !isImport(edit) ? ownLines : [];
    if (!first) return [];
    const lines = this.linesOf(text);
    const near = lines.slice(Math.max(0, first.number - 1 - CONTEXT_LINES), first.number + CONTEXT_LINES);
    return [...near, ...openersOf(lines, first.number)].filter(
      (line) => line.length <= MAX_LINE_LENGTH && !line.startsWith('import '),
    );
  }

  private termsOf(name: string): string[] {
    return remember(this.terms, name, () => {
      const parts = KEYWORDS.has(name) || SMALL_WORDS.has(name.toLowerCase()) ? [] : partsOf(name);
      return parts.length > 1 || name.startsWith('#') ? [name, ...parts] : parts;
    });
  }
}
