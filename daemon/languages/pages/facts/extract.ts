import type { Facts } from '../../../graph/language.ts';
import { factsOf, lineFinder, refuseIfLong } from '../../../graph/pointers/pointer.ts';
import { pathInUrl } from '../../../graph/pointers/urls.ts';
import type { Found } from './types.ts';

// Most files name no file of their own site. These tests spare them the parsers, which load only when they are needed.
const LOCAL_ATTRIBUTE =
  /\b(?:src|ngsrc|srcset|href|poster|data)\s*=\s*["']?(?!https?:|\/\/|data:|mailto:|#)[^"'>=]{0,1000}?\.[a-z]/i;
const MODULE_SCRIPT = /type=["']?module/;
const MAY_LOAD_IN_MARKDOWN =
  /!\[[^\]]{0,1000}\](?!\(\s*<?(?:https?:|\/\/|data:))|\b(?:src|srcset|poster)=["'](?!https?:|\/\/)|^(?:import|export) /m;
/** In JSX, only an attribute that starts at the site's root surely names a file. */
const JSX_ATTRIBUTE = /\b(?:src|href|poster)=\{?["'](\/[^"'\n]{1,500})["']/g;

export async function extract(text: string, dialect: string): Promise<Facts> {
  const lineAt = lineFinder(text);
  const found = await find(text, dialect);
  return factsOf(found.map(({ kind, target, offset }) => ({ kind, target, line: lineAt(offset) })));
}

async function find(text: string, dialect: string): Promise<Found[]> {
  if (dialect === 'jsx-markup') {
    return [...text.matchAll(JSX_ATTRIBUTE)].flatMap(({ 1: url = '', index: offset }) => {
      const target = pathInUrl(url);
      return target === undefined ? [] : [{ kind: 'asset', target, offset }];
    });
  }
  if (dialect === 'markdown')
    return MAY_LOAD_IN_MARKDOWN.test(text)
      ? (await import('./markdown.ts')).findInMarkdown(text, MAY_LOAD_IN_MARKDOWN)
      : [];
  if (!LOCAL_ATTRIBUTE.test(text) && !(dialect === 'html' && MODULE_SCRIPT.test(text))) return [];
  refuseIfLong(text);
  return (await import('./html.ts')).findInHtml(text, dialect);
}
