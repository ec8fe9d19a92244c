import type { Nodes, Root } from 'mdast';
import { markdownTree, whyTooComplex } from '../markdown-tree.ts';
import type { Pointer } from './pointers.ts';

export interface Markdown {
  /** The text between the fences, which starts on line 2. */
  frontMatter?: string;
  /** What follows the front matter. */
  body: string;
  /** Its positions count the lines of the whole file. */
  tree: Root;
}

const FRONT_MATTER = /^---[ \t]*\n((?:[^\n]*\n)*?)---[ \t]*(?:\n|$)/;
const PATH = /^[\p{L}\p{N}_.@+/()[\]-]+$/u;
const FILE_NAME = /\.[A-Za-z]\w*$|^[A-Z]\w+file$/;

export function parseMarkdown(source: string): Markdown {
  const text = source.replace(/\r\n?/g, '\n');
  const [fenced = '', frontMatter] = FRONT_MATTER.exec(text) ?? [];
  const body = text.slice(fenced.length);
  return { frontMatter, body, tree: markdownTree(fenced.replace(/[^\n]/g, '') + body) };
}

export function pointersIn(node: Nodes): Pointer[] {
  const line = node.position?.start.line ?? 1;
  if (node.type === 'link' || node.type === 'image' || node.type === 'definition') {
    const target = targetOfUrl(node.url);
    return target ? [{ target, line, form: 'link' }] : [];
  }
  if (node.type === 'inlineCode') {
    const target = asPath(node.value.trim());
    return target ? [{ target, line, form: 'code' }] : wordPointers(node.value, line, false);
  }
  if (node.type === 'text') return wordPointers(node.value, line, true);
  if (node.type === 'code') {
    const fenceLines = (node.position?.end.line ?? line) - line >= node.value.split('\n').length ? 1 : 0;
    return wordPointers(node.value, line + fenceLines, false);
  }
  // Markdown inside tags such as <rules> is one HTML node to the parser, but plain instructions to an agent.
  if (node.type === 'html') return pointersInTags(node.value, line);
  return 'children' in node ? node.children.flatMap(pointersIn) : [];
}

function pointersInTags(html: string, line: number): Pointer[] {
  const text = html
    .replace(/<!--[^]*?-->|<\/?[A-Za-z][^<>]*>/g, (tag) => tag.replace(/[^\n]/g, ''))
    .replaceAll('<', '‹');
  const inner = whyTooComplex(text) ? [] : pointersIn(markdownTree(text));
  return inner.map(({ target, form, line: own }) => ({ target, line: line + own - 1, form }));
}

function targetOfUrl(url: string): string | undefined {
  if (/^([a-z][\w+.-]*:|\/\/|[#~])/i.test(url)) return undefined;
  const path = url.replace(/[#?].*/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function wordPointers(text: string, firstLine: number, isProse: boolean): Pointer[] {
  return text.split('\n').flatMap((row, index) =>
    row.split(/[\s"'`,;=|]+/).flatMap((word): Pointer[] => {
      const bare = word.replace(/^\(+/, '').replace(/(?<![.:!?)])[.:!?)]+$/, '');
      const imported = isProse ? /^(?:@|#file:)(.+)/.exec(bare)?.[1] : undefined;
      const target = asPath(imported ?? bare);
      if (!target) return [];
      const line = firstLine + index;
      if (imported && FILE_NAME.test(target)) return [{ target, line, form: 'import' }];
      // "and/or" and "Node.js" are words.
      const isPath = target.includes('/') ? !isProse || FILE_NAME.test(target) || target.endsWith('/') : !isProse;
      return isPath ? [{ target, line, form: 'word' }] : [];
    }),
  );
}

/** `text` without a line or symbol at its end, if it has the shape of a path. */
function asPath(text: string): string | undefined {
  const path = text.length > 300 ? '' : text.replace(/(:\d[\d:-]*|:[A-Za-z_]\w*|#[\w-]+)$/, '');
  const isPath = PATH.test(path) && /[\p{L}]/u.test(path) && !path.startsWith('//');
  return isPath && (path.includes('/') || FILE_NAME.test(path)) ? path : undefined;
}
