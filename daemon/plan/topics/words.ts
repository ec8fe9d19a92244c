// The words of an edit, for telling which edits speak of the same thing.
import { remember, unique } from '../../../common/collections.ts';
import { MAX_LINE_LENGTH } from '../code-clues.ts';
import type { Edit, Version } from '../edits.ts';
import { stemOf } from '../stems.ts';

/** A name, a word with hyphens such as `aria-label`, or the number of an issue. */
const NAME = /[\p{L}_$][\p{L}\d_$]*(?:-[\p{L}\d]+)*|#\d{3,}/gu;
const PART = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+/gu;
/** The start of a larger edit tells enough of what it is about. */
const MAX_LINES = 400;
const MIN_LENGTH = 3;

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

/** Knows how common each word was in the edited files, so that `const` counts for nothing and `etag` for much. */
export class Vocabulary {
  private readonly counts = new Map<string, number>();
  private readonly terms = new Map<string, string[]>();
  private readonly namesByText = new Map<string, Set<string>>();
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
    for (const name of [...changedNames(edit.before), ...changedNames(edit.after), ...places, ...places])
      for (const term of this.termsOf(name)) uses.set(term, (uses.get(term) ?? 0) + 1);
    const weights = Array.from(uses, ([term, n]) => [term, (1 + Math.log(n)) * this.rarityOf(term) ** 2] as const);
    const length = Math.sqrt(weights.reduce((sum, [, weight]) => sum + weight ** 2, 0)) || 1;
    return new Map(weights.map(([term, weight]) => [term, weight / length]));
  }

  /** From 0 for a word that is everywhere to 1 for one that was nowhere. */
  rarityOf(term: string): number {
    // The constant keeps a handful of short files from making every word look common.
    const size = Math.log(this.total / 50 + 20);
    return Math.max(0, 1 - Math.log((this.counts.get(term) ?? 0) + 1) / size);
  }

  private termsOf(name: string): string[] {
    return remember(this.terms, name, () => {
      const parts = partsOf(name);
      return parts.length > 1 || name.startsWith('#') ? [name, ...parts] : parts;
    });
  }
}
