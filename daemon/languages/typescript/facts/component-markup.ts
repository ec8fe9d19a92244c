// What a component's markup says about the names of its script.
import { hashText, mix } from '../../../graph/hash.ts';

/** A tag with its attributes, or an expression between tags. Svelte nests braces, so quotes and braces may hold a `>`. */
const OPENERS = /<[A-Za-z]|\{/g;
const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*(?:-[\p{ID_Continue}]+)*/gu;

/** The opening tags and the expressions of the markup, in order. Plain text is left out. */
export function codeIn(markup: string): string[] {
  const pieces: string[] = [];
  const opener = new RegExp(OPENERS);
  for (let match = opener.exec(markup); match; match = opener.exec(markup)) {
    opener.lastIndex = endOfPiece(markup, match.index);
    pieces.push(markup.slice(match.index, opener.lastIndex));
  }
  return pieces;
}

function endOfPiece(markup: string, start: number): number {
  const isTag = markup[start] === '<';
  let depth = 0;
  let quote = '';
  for (let at = start; at < markup.length; at++) {
    const character = markup[at];
    if (quote) quote = character === quote ? '' : quote;
    else if (character === '{') depth++;
    else if (character === '}') {
      if (--depth <= 0 && !isTag) return at + 1;
    } else if (depth <= 0 && character === '>') return at + 1;
    else if (depth <= 0 && (character === '"' || character === "'")) quote = character;
  }
  return markup.length;
}

/** Every name that a text may mean: `<app-button>` is `AppButton`, `v-focus` is `vFocus`, and `$cart` reads `cart`. */
export function namesIn(text: string): Set<string> {
  const names = new Set<string>();
  for (const [word] of text.matchAll(WORD)) {
    for (const part of word.split('-')) names.add(part).add(part.replace(/^\$/, ''));
    const camel = word.replace(/-(.)/g, (_dash, letter: string) => letter.toUpperCase());
    if (camel !== word) names.add(camel).add(camel.charAt(0).toUpperCase() + camel.slice(1));
  }
  return names;
}

/** For each of `names` that the pieces mention, a hash of all the pieces that do. */
export function mentionsOf(pieces: readonly string[], names: ReadonlySet<string>): [name: string, hash: number][] {
  const hashes = new Map<string, number>();
  for (const piece of pieces) {
    // Looks say nothing about how a name is used.
    const code = piece.replace(/\s(class|style)="[^"{]*"/g, '');
    const hash = hashCode(code);
    for (const name of namesIn(code)) if (names.has(name)) hashes.set(name, mix(hashes.get(name) ?? 0, hash));
  }
  return [...hashes];
}

/** A hash that formatting does not alter. */
export function hashCode(text: string): number {
  return hashText(text.replace(/\s+/g, ''));
}
