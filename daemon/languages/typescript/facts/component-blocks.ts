// Cuts a Vue, Svelte or Astro file into its scripts, its styles and its markup.
import { lineAt } from '../../../../common/text.ts';
import type { Framework } from '../dialects.ts';
import type { ComponentSummary, Import } from './types.ts';

// A block's tag starts its line or follows another block; elsewhere it is text of the template. Comments are passed over.
const TAG_OR_COMMENT =
  /<!--|(?:^|(?<=<\/(?:script|style|template)>))[ \t]*<(script|style)(?=[\s/>])((?:[^"'<>]|"[^"]*"|'[^']*'){0,2000})>/gm;

export type Range = [start: number, end: number];

export interface Blocks {
  scripts: Range[];
  styles: Range[];
  /** What all script and style tags hold, in any language. */
  contents: Range[];
  /** The style blocks with their tags, and the comments. */
  ignorable: Range[];
  /** The attributes of the script tags, where a generic component names its type parameters. */
  attributes: string;
  /** Scripts that lie in files of their own. */
  sources: Import[];
  language: ComponentSummary['language'] | undefined;
}

export function findBlocks(text: string, framework: Framework): Blocks {
  const language = framework === 'astro' ? 'ts' : undefined;
  const blocks: Blocks = {
    scripts: [],
    styles: [],
    contents: [],
    ignorable: [],
    attributes: '',
    sources: [],
    language,
  };
  const pattern = new RegExp(TAG_OR_COMMENT);
  const frontMatter = framework === 'astro' ? /^\s*---/.exec(text) : null;
  if (frontMatter) {
    pattern.lastIndex = endOf(text, '\n---', frontMatter[0].length);
    blocks.scripts.push([frontMatter[0].length, pattern.lastIndex]);
  }
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [tag, name, attributes = ''] = match;
    const start = match.index + tag.length;
    const closer = name ? `</${name}` : '-->';
    const end = attributes.endsWith('/') ? start : endOf(text, closer, start);
    pattern.lastIndex = end;
    if (name === 'script') addScript(blocks, text, [start, end], attributes, framework);
    else
      blocks.ignorable.push([match.index, end === start && attributes.endsWith('/') ? end : endOf(text, '>', end) + 1]);
    if (name) blocks.contents.push([start, end]);
    if (name === 'style') blocks.styles.push([start, end]);
  }
  return blocks;
}

function addScript(blocks: Blocks, text: string, range: Range, attributes: string, framework: Framework): void {
  const attribute = (name: string): string | undefined =>
    new RegExp(`\\s${name}=["']?([^"'\\s]*)`).exec(attributes)?.[1];
  const language = attribute('lang') ?? 'js';
  const isCode =
    /^(module|.*(java|type)script)$/.test(attribute('type') ?? 'module') && /^([jt]sx?|typescript)$/.test(language);
  if (!isCode || attributes.includes('is:inline')) return;
  const specifier = attribute('src');
  if (specifier?.startsWith('.')) {
    blocks.sources.push({
      specifier,
      line: lineAt(text, range[0]),
      kind: 'import',
      names: [],
      ...(framework === 'svelte' && { doubtful: true }),
    });
  }
  if (language.startsWith('t')) blocks.language = language === 'tsx' ? 'tsx' : 'ts';
  else blocks.language ??= 'js';
  blocks.attributes += attributes;
  blocks.scripts.push(range);
}

/** The text without the ranges. Their line breaks stay, so that line numbers stay true. */
export function without(text: string, ranges: readonly Range[]): string {
  let rest = '';
  let at = 0;
  for (const [start, end] of ranges.toSorted(([a], [b]) => a - b)) {
    rest += text.slice(at, start) + lineBreaksOf(text.slice(start, end));
    at = end;
  }
  return rest + text.slice(at);
}

/** The ranges alone, each on the lines that it has in the text. */
export function only(text: string, ranges: readonly Range[]): string {
  return ranges
    .map(([start, end], at) => `${lineBreaksOf(text.slice(ranges[at - 1]?.[1] ?? 0, start))};${text.slice(start, end)}`)
    .join('');
}

function lineBreaksOf(text: string): string {
  return text.replace(/[^\n]+/g, '');
}

function endOf(text: string, marker: string, from: number): number {
  const at = text.indexOf(marker, from);
  return at < 0 ? text.length : at;
}
