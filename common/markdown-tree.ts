import type { Root } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { IntactError } from './errors.ts';

const MAX_CHARACTERS = 1_000_000;
const MAX_MARKS = 5000;
const TOO_DEEP = /^(?:[ \t]*(?:>|[-*+] |\d+\. )){100}/m;
const NEW_PARAGRAPH = /\n[ \t]*(?:\n|[-*+] |\d+\. )/;
const MARK = /[*[]|<!--|\b_|_\b/g;

/** Why the parser would take too long or run out of stack, if it would. */
export function whyTooComplex(text: string): string | undefined {
  if (text.length > MAX_CHARACTERS) return 'it has more than a million characters';
  if (TOO_DEEP.test(text)) return 'it is nested too deeply';
  // Its time grows with the square of the marks in a paragraph.
  const work = text
    .replaceAll('\r', '')
    .split(NEW_PARAGRAPH)
    .reduce((sum, paragraph) => sum + (paragraph.match(MARK)?.length ?? 0) ** 2, 0);
  return work > MAX_MARKS ** 2 ? 'it has paragraphs with thousands of Markdown marks' : undefined;
}

export function markdownTree(text: string): Root {
  const reason = whyTooComplex(text);
  if (reason) throw new IntactError(reason);
  return fromMarkdown(text);
}
