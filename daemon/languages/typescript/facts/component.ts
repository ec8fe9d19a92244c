import { lineAt } from '../../../../common/text.ts';
import { hashText } from '../../../graph/hash.ts';
import { extractScript } from './script.ts';
import type { Import, ScriptFacts } from './types.ts';

// A script tag starts its line; one in the middle of a line is text of the template. Comments are passed over.
const TAG_OR_COMMENT = /<!--|^[ \t]*<script((?:\s+[^\s"'>]+(?:"[^"]*"|'[^']*')?)*)\s*(\/?)>/gm;

interface Scripts {
  ranges: [start: number, end: number][];
  sources: Import[];
  dialect: 'ts' | 'tsx' | 'js';
}

/** The facts of a Vue, Svelte or Astro file: those of its scripts, and the component itself as the default export. */
export function extractComponent(text: string, framework: 'vue' | 'svelte' | 'astro'): ScriptFacts {
  const { ranges, sources, dialect } = findScripts(text, framework);
  let code = '';
  let markup = '';
  let at = 0;
  for (const [start, end] of ranges) {
    // Markup gives way to its line breaks, so that line numbers stay true.
    code += `${text.slice(at, start).replace(/[^\n]+/g, '')};${text.slice(start, end)}`;
    markup += text.slice(at, start);
    at = end;
  }
  const hash = hashText((markup + text.slice(at)).replace(/\s+/g, ''));
  const { summary, declarations } = extractScript(code, dialect);
  const parts = declarations.map((part) =>
    part.name === 'default' ? Object.assign(part, { name: 'options', exported: false }) : part,
  );
  const uses = [
    ...parts.map(({ name }) => name),
    ...summary.imports.flatMap(({ names }) => names.map(([, local]) => local)),
  ];
  return {
    summary: {
      imports: [...summary.imports, ...sources],
      exports: [...summary.exports.filter(([name]) => name !== 'default'), ['default', 'default']],
      format: 'esm',
      open: true,
      // A preprocessor may allow more than the parser does.
      syntaxError: summary.syntaxError && { ...summary.syntaxError, doubtful: true },
    },
    declarations: [
      ...parts,
      { name: 'default', kind: 'component', line: 1, exported: true, hash, shape: hash, uses: uses.filter(Boolean) },
    ],
  };
}

function findScripts(text: string, framework: string): Scripts {
  const scripts: Scripts = { ranges: [], sources: [], dialect: framework === 'astro' ? 'ts' : 'js' };
  const pattern = new RegExp(TAG_OR_COMMENT);
  const frontMatter = framework === 'astro' ? /^\s*---/.exec(text) : null;
  if (frontMatter) {
    pattern.lastIndex = endOf(text, '\n---', frontMatter[0].length);
    scripts.ranges.push([frontMatter[0].length, pattern.lastIndex]);
  }
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [tag, attributes = '', selfClosing] = match;
    const start = match.index + tag.length;
    const isEmpty = selfClosing || attributes.endsWith('/');
    pattern.lastIndex = isEmpty ? start : endOf(text, tag === '<!--' ? '-->' : '</script', start);
    const attribute = (name: string): string | undefined =>
      new RegExp(`\\s${name}=["']?([^"'\\s]*)`).exec(attributes)?.[1];
    const language = attribute('lang') ?? 'js';
    const isCode =
      /^(module|.*(java|type)script)$/.test(attribute('type') ?? 'module') && /^([jt]sx?|typescript)$/.test(language);
    if (tag === '<!--' || !isCode || attributes.includes('is:inline')) continue;
    const specifier = attribute('src');
    if (specifier?.startsWith('.')) {
      scripts.sources.push({
        specifier,
        line: lineAt(text, start),
        kind: 'import',
        names: [],
        ...(framework === 'svelte' && { doubtful: true }),
      });
    }
    if (language.startsWith('t')) scripts.dialect = language === 'tsx' ? 'tsx' : 'ts';
    scripts.ranges.push([start, pattern.lastIndex]);
  }
  return scripts;
}

function endOf(text: string, marker: string, from: number): number {
  const at = text.indexOf(marker, from);
  return at < 0 ? text.length : at;
}
