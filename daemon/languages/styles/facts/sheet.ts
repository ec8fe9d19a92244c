import { CssSyntaxError, parse as parseCss, type AtRule, type Declaration, type Root } from 'postcss';
import less from 'postcss-less';
import scss from 'postcss-scss';
import parseValue from 'postcss-value-parser';
import { pathInUrl } from '../../../graph/pointers/urls.ts';
import { indentedAsScss } from './indented.ts';
import { importedBySass, textsIn } from './params.ts';
import { sassFactsOf } from './sass.ts';
import type { StylePointer, StyleSummary, Syntax } from './types.ts';

type Found = Omit<StylePointer, 'line'>;

/** Another host, a module of Sass itself, or a name with a variable in it. */
const NOT_A_FILE = /^([a-z][a-z\d+.-]*:|\/\/|$)|[{}*]/i;
/** Without this, the parser would read the source map that a comment names. */
const OPTIONS = { map: { prev: false } } as const;

const PARSERS: Record<Syntax, (text: string) => Root> = {
  css: (text) => parseCss(text, OPTIONS),
  scss: (text) => scss.parse(text, OPTIONS),
  sass: (text) => scss.parse(indentedAsScss(text), OPTIONS),
  less: (text) => less.parse(text, OPTIONS) as Root,
};

export function readSheet(text: string, syntax: Syntax): StyleSummary {
  let root: Root;
  try {
    // Jekyll compiles the stylesheets that start with front matter.
    root = PARSERS[syntax](text.replace(/^---\r?\n([^]*?\n)??---/, (matter) => matter.replace(/[^\n]/g, '')));
  } catch (error) {
    // The parsers trip over some input without saying where, which proves nothing.
    if (!(error instanceof CssSyntaxError))
      return { pointers: [], fault: { line: 1, message: 'the parser failed', syntax, isCrash: true } };
    return { pointers: [], fault: { line: error.line ?? 1, message: error.reason.slice(0, 80), syntax } };
  }
  const pointers: StylePointer[] = [];
  root.walk((node) => {
    const found = node.type === 'atrule' ? inAtRule(node, syntax) : node.type === 'decl' ? inDeclaration(node) : [];
    for (const pointer of found) pointers.push({ ...pointer, line: node.source?.start?.line ?? 1 });
  });
  return syntax === 'scss' || syntax === 'sass' ? { pointers, sass: sassFactsOf(root) } : { pointers };
}

function inAtRule({ name, params }: AtRule, syntax: Syntax): Found[] {
  const isSass = syntax === 'scss' || syntax === 'sass';
  if (name === 'import') return imported(params, syntax);
  if (name === 'use' || name === 'forward') return isSass ? pointing('sass', textsIn(params).slice(0, 1)) : [];
  if (name === 'value') return composed(params);
  // Less has plugins too, by other rules.
  const isTailwind = /^(reference|config|plugin)$/.test(name) && syntax !== 'less';
  return isTailwind ? pointing('module', textsIn(params).slice(0, 1)) : [];
}

function imported(params: string, syntax: Syntax): Found[] {
  const { nodes } = parseValue(params);
  if (syntax === 'less' && /^\([^)]*\boptional\b/.test(params)) return [];
  const url = nodes.find(({ type, value }) => type === 'function' && value.toLowerCase() === 'url');
  if (url?.type === 'function') return pointing(syntax === 'less' ? 'less' : 'css', [url.nodes[0]?.value ?? '']);
  if (syntax === 'css' || syntax === 'less') return pointing(syntax, textsIn(params).slice(0, 1));
  return importedBySass(params).flatMap((target) => pointing(target.endsWith('.css') ? 'css' : 'sass', [target]));
}

function inDeclaration({ prop, value }: Declaration): Found[] {
  if (prop === 'composes') return composed(value);
  if (!/url\(|image-set\(/i.test(value)) return [];
  const urls: string[] = [];
  parseValue(value).walk((node) => {
    if (node.type !== 'function') return;
    const name = node.value.toLowerCase();
    if (name === 'url' && node.nodes.length === 1) urls.push(node.nodes[0]?.value ?? '');
    if (name.endsWith('image-set'))
      for (const { type, value: url } of node.nodes) if (type === 'string') urls.push(url);
  });
  return urls.flatMap((url) => pathInUrl(url) ?? []).map((target) => ({ kind: 'url', target }));
}

function composed(value: string): Found[] {
  return pointing('module', /\sfrom\s+["']([^"']+)["']\s*$/.exec(value)?.slice(1) ?? []);
}

function pointing(kind: Found['kind'], targets: string[]): Found[] {
  return targets
    .filter((target) => !NOT_A_FILE.test(target))
    .map((target) => ({ kind, target: target.replace(/\?.*/s, '') }));
}
