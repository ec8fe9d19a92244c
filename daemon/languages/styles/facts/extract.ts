import type { Facts } from '../../../graph/language.ts';
import { distinct, lineFinder, refuseIfLong } from '../../../graph/pointers/pointer.ts';
import type { StyleSummary, Syntax } from './types.ts';

/** Most CSS names no file, and is never parsed. */
const MAY_NAME_A_FILE =
  /@(import|value|reference|config|plugin)\b|\bcomposes\b|image-set\(|url\(\s*['"]?(?![\s'"]|data:|https?:|\/\/|#)/i;
const SYNTAXES = new Map<string, Syntax>([
  ['css', 'css'],
  ['postcss', 'css'],
  ['pcss', 'css'],
  ['scss', 'scss'],
  ['sass', 'sass'],
  ['less', 'less'],
]);

/** Each block costs as much as the lines before it. */
const MAX_BLOCKS = 100;

interface Sheet {
  text: string;
  syntax: Syntax;
}

export async function extract(text: string, dialect: string): Promise<Facts> {
  const syntax = SYNTAXES.get(dialect);
  const sheets = (syntax ? [{ text, syntax }] : await blocksOf(text)).filter(needsParsing);
  const summary: StyleSummary = { pointers: [] };
  if (sheets.length > 0) {
    refuseIfLong(text);
    const { readSheet } = await import('./sheet.ts');
    for (const sheet of sheets) merge(summary, readSheet(sheet.text, sheet.syntax));
  }
  return { summary: { ...summary, pointers: distinct(summary.pointers) }, declarations: [] };
}

function needsParsing({ text, syntax }: Sheet): boolean {
  return MAY_NAME_A_FILE.test(text) || syntax === 'sass' || (syntax === 'scss' && /[$@]/.test(text));
}

/** Each block comes after as many empty lines as stand before it, so that its line numbers are the page's. */
async function blocksOf(page: string): Promise<Sheet[]> {
  if (!page.includes('<style') || !(MAY_NAME_A_FILE.test(page) || /lang=["']?s[ac]ss/.test(page))) return [];
  refuseIfLong(page);
  const { tagsIn } = await import('../../../../common/html-tags.ts');
  const lineAt = lineFinder(page);
  return tagsIn(page)
    .filter(({ name }) => name === 'style')
    .slice(0, MAX_BLOCKS)
    .flatMap(({ attributes, body }) => {
      const syntax = SYNTAXES.get(attributes.get('lang')?.value ?? 'css');
      return body && syntax ? [{ text: '\n'.repeat(lineAt(body.offset) - 1) + body.value, syntax }] : [];
    });
}

function merge(summary: StyleSummary, { pointers, sass, fault }: StyleSummary): void {
  summary.pointers = summary.pointers.concat(pointers);
  summary.fault ??= fault;
  const earlier = summary.sass;
  summary.sass =
    earlier && sass
      ? {
          loads: earlier.loads.concat(sass.loads),
          defines: earlier.defines.concat(sass.defines),
          uses: earlier.uses.concat(sass.uses),
          // No other file can load a block, so its signatures are of no use.
          signatures: {},
          calls: earlier.calls.concat(sass.calls),
        }
      : (earlier ?? sass);
}
