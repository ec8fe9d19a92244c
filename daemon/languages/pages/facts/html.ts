import { tagsIn, type Tag } from '../../../../common/html-tags.ts';
import { pathInUrl } from '../../../graph/pointers/urls.ts';
import type { Found } from './types.ts';

/** The attributes that Vue's compiler turns into imports. */
const MEDIA = new Map([
  ['img', ['src', 'srcset']],
  ['source', ['src', 'srcset']],
  ['video', ['src', 'poster']],
  ['image', ['href', 'xlink:href']],
  ['use', ['href', 'xlink:href']],
]);
const URL_ATTRIBUTES = ['src', 'srcset', 'poster', 'href', 'xlink:href', 'ngsrc', 'data'];
const IMPORT = /^[ \t]*(?:import|export)\s(?:[\w\s{},*$]{1,2000}?\bfrom\s*)?["']([^"'\n]+)["']/gm;

export function findInHtml(text: string, dialect: string): Found[] {
  return tagsIn(text).flatMap((tag) => {
    // The scripts of components are TypeScript's to read.
    if (tag.name === 'script' && dialect !== 'html' && tag.attributes.get('src')?.value.startsWith('.')) return [];
    const inline = dialect === 'html' && isModule(tag) && tag.body ? importsIn(tag.body.value, tag.body.offset) : [];
    return [...inline, ...URL_ATTRIBUTES.flatMap((name) => inAttribute(tag, name, dialect))];
  });
}

/** The static imports that start a line of `code`, which stands at `start` in its file. */
export function importsIn(code: string, start: number): Found[] {
  const uncommented = code.replace(/\/\*[^]*?(\*\/|$)|`[^`]*`/g, (passage) => passage.replace(/[^\n]/g, ' '));
  return [...uncommented.matchAll(IMPORT)]
    .map(({ 1: target = '', index }): Found => ({
      kind: 'import',
      target: target.replace(/\?.*/, ''),
      offset: start + index,
    }))
    .filter(({ target }) => !/[:{<]|^\/\//.test(target));
}

function inAttribute(tag: Tag, name: string, dialect: string): Found[] {
  const attribute = tag.attributes.get(name);
  if (!attribute || tag.name === 'base' || (name === 'data' && tag.name !== 'object')) return [];
  const { value, offset } = attribute;
  const urls =
    name === 'srcset' && !value.includes('data:')
      ? value.split(',').map((choice) => choice.trim().split(/\s/, 1).join(''))
      : [value];
  const kind = kindOf(tag, name, dialect);
  return urls.flatMap((url) => pathInUrl(url) ?? []).map((target) => ({ kind, target, offset }));
}

function kindOf(tag: Tag, attribute: string, dialect: string): Found['kind'] {
  const { name } = tag;
  const isVues = MEDIA.get(name)?.includes(attribute) ?? (name === 'style' || name === 'template');
  if (name === 'enhanced:img' || (dialect === 'vue-template' && isVues)) return 'bundled';
  if (dialect === 'html' && isModule(tag)) return 'module';
  return attribute === 'href' && !MEDIA.has(name) && name !== 'link' ? 'link' : 'asset';
}

function isModule({ name, attributes }: Tag): boolean {
  return name === 'script' && attributes.get('type')?.value === 'module';
}
