import type { Nodes } from 'mdast';
import { IntactError } from '../../../../common/errors.ts';
import { countUpTo } from '../../../../common/lines.ts';
import { markdownTree } from '../../../../common/markdown-tree.ts';
import { TextMemory } from '../../../../common/text-memory.ts';
import { pathInUrl } from '../../../graph/pointers/urls.ts';
import { findInHtml, importsIn } from './html.ts';
import type { Found } from './types.ts';

/** What decides how the paragraphs after it are read: fences, comments, raw blocks, and definitions of references. */
const STRUCTURE = /```|~~~|<!--|-->|<\/?(?:script|pre|style)\b|\]:/;
/** The parser's time grows faster than its input. */
const MAX_PARSED_CHARACTERS = 100_000;
const FENCED_BLOCK = /^(`{3,})[^`\n]*\n[^]*?(?:^\1|$(?![^]))/gm;
const FRONT_MATTER = /^---\r?\n[\w-]+:[^]*?\n(?:---|\.\.\.)[ \t]*\r?\n/;
const LIST_ITEM = /^ *(?:[-*+]|\d+[.)]) /;

/** Most edits of a page are to its prose, and leave the parser the same text as before. */
const FOUND = new TextMemory(1_000_000, findInEssence);

/** `mayLoad` tells the paragraphs that are worth parsing. */
export function findInMarkdown(text: string, mayLoad: RegExp): Found[] {
  const start = FRONT_MATTER.exec(text)?.[0].length ?? 0;
  const { kept, offsetOf } = essence(text.slice(start), mayLoad);
  return FOUND.of(kept).map(({ kind, target, offset }) => ({ kind, target, offset: start + offsetOf(offset) }));
}

function findInEssence(kept: string): Found[] {
  const found: Found[] = [];
  const definitions = new Map<string, string>();
  const references: { identifier: string; offset: number }[] = [];
  const addImage = (url: string | undefined, offset: number): void => {
    const target = pathInUrl(url ?? '');
    if (target !== undefined) found.push({ kind: 'image', target, offset });
  };
  const visit = (node: Nodes): void => {
    const { start, end } = node.position ?? {};
    const offset = start?.offset ?? 0;
    if (node.type === 'image') addImage(node.url, offset);
    else if (node.type === 'imageReference') references.push({ identifier: node.identifier, offset });
    else if (node.type === 'definition') definitions.set(node.identifier, node.url);
    else if (node.type === 'html') {
      for (const inner of findInHtml(node.value, 'markdown'))
        if (inner.kind !== 'link') found.push({ ...inner, offset: offset + inner.offset });
      if (node.value.startsWith('<script')) found.push(...importsIn(node.value, offset));
    } else if (
      node.type === 'paragraph' &&
      start?.column === 1 &&
      /^(import|export) /.test(kept.slice(offset, offset + 7))
    )
      found.push(...importsIn(kept.slice(offset, end?.offset), offset));
    else if ('children' in node) node.children.forEach(visit);
  };
  visit(markdownTree(kept));
  for (const { identifier, offset } of references) addImage(definitions.get(identifier), offset);
  return found;
}

/** The text without the paragraphs that cannot matter, since the parser is slow and most of a page is prose. */
function essence(text: string, mayLoad: RegExp): { kept: string; offsetOf: (offset: number) => number } {
  let kept = '';
  let at = 0;
  let lastStub = '';
  const starts: number[] = [];
  const origins: number[] = [];
  // MDX has comments of its own, which Markdown would take for text.
  const uncommented = text.replace(/^\{\/\*[^]*?(\*\/\}|$(?![^]))/gm, (comment) => comment.replace(/[^\n]/g, ' '));
  // Nothing after the last image, import or definition outside a code block matters.
  const prose = uncommented.replace(FENCED_BLOCK, (block) => ' '.repeat(block.length));
  const last = [...prose.matchAll(new RegExp(`${mayLoad.source}|\\]:`, 'gm'))].at(-1)?.index ?? -1;
  for (const paragraph of uncommented.split(/(?<=\n\r?\n)/)) {
    if (at > last) break;
    // A stub keeps the indentation and the list marker, which tell indented text from code.
    const stub = `${LIST_ITEM.exec(paragraph)?.[0] ?? /^[ \t]*/.exec(paragraph)?.[0]}x\n\n`;
    const piece = mayLoad.test(paragraph) || STRUCTURE.test(paragraph) ? paragraph : stub;
    if (piece !== lastStub && paragraph.trim()) {
      starts.push(kept.length);
      origins.push(at);
      kept += piece;
      lastStub = piece === stub ? stub : '';
    }
    at += paragraph.length;
  }
  if (kept.length > MAX_PARSED_CHARACTERS)
    throw new IntactError('it has more than 100,000 characters of code and images');
  const offsetOf = (offset: number): number => {
    const index = countUpTo(starts, offset) - 1;
    return (origins[index] ?? 0) + offset - (starts[index] ?? 0);
  };
  return { kept, offsetOf };
}
