import type { Nodes } from 'mdast';
import { IntactError } from '../errors.ts';
import { markdownTree, whyTooComplex } from '../markdown-tree.ts';
import { CONSTITUTION_FILE, type Constitution, type Retirement } from './conventions.ts';
import { parseLabel } from './format.ts';

const APPROVED = /approved scopes by commit type/i;
const DEPRECATED = /deprecated scopes/i;

/** Reads the approved and the retired scopes, from bullets or tables. Undefined when it has no chapter of scopes. */
export function parseConstitution(markdown: string): Constitution | undefined {
  const text = markdown.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  const reason = whyTooComplex(text);
  if (reason) throw new IntactError(`${CONSTITUTION_FILE} cannot be read: ${reason}`, 'Shorten it.');
  const sourceOf = (node: Nodes | undefined): string =>
    node ? text.slice(node.position?.start.offset, node.position?.end.offset) : '';
  const constitution: Constitution = { types: [], scopes: [], retired: [] };
  let hasScopes = false;
  let chapter = '';
  let types: string[] = [];
  for (const node of markdownTree(text).children) {
    const source = sourceOf(node);
    if (node.type === 'heading' && node.depth <= 2) {
      [chapter, types] = [source.replace(/\s+/g, ' '), []];
      hasScopes ||= APPROVED.test(chapter);
    } else if (DEPRECATED.test(chapter) && node.type === 'paragraph') {
      constitution.retired.push(...retirementsIn(rowsOf(source)));
    } else if (!APPROVED.test(chapter)) {
      continue;
    } else if (node.type === 'heading' && node.depth === 3) {
      types = codeIn(source).filter((word) => /^[a-z][a-z-]*$/.test(word));
      constitution.types.push(...types);
    } else if (node.type === 'blockquote' && /^>\s*(\*\*|__)deprecated type/i.test(source)) {
      constitution.retired.push(...types.map((type) => ({ type, replacement: replacementIn(source) })));
    } else if (node.type === 'list') {
      for (const item of node.children) readBullet(sourceOf(item.children[0]), types, constitution);
    } else if (node.type === 'paragraph') {
      for (const [name = '', description = '', patterns = ''] of rowsOf(source).slice(1))
        approve(codeIn(name)[0] ?? name, description, codeIn(patterns), types, constitution);
    }
  }
  return hasScopes ? constitution : undefined;
}

function readBullet(bullet: string, types: string[], constitution: Constitution): void {
  const [, scope, rest = ''] = /^~~`([^`]+)`~~(.*)/s.exec(bullet) ?? [];
  if (scope) constitution.retired.push(...types.map((type) => ({ type, scope, replacement: replacementIn(rest) })));
  const [, name, description = ''] = /^(?:\*\*)?`([^`]+)`(?:\*\*)?[\s:–—-]*(.*)/s.exec(bullet) ?? [];
  // A path that is given as an example does not claim all that lies there.
  const paths = codeIn(description.replace(/\(e\.g\.[^)]*\)/g, '')).filter(
    (code) => /[/*.]/.test(code) && !/[\s(]/.test(code),
  );
  if (name) approve(name, description, paths, types, constitution);
}

function approve(scope: string, description: string, paths: string[], types: string[], into: Constitution): void {
  const isPlaceholder = !/^\w/.test(scope);
  if (!isPlaceholder && types.length > 0)
    into.scopes.push({ types, scope, description: description.replace(/\s+/g, ' ').trim(), paths });
}

function retirementsIn([titles = [], ...rows]: string[][]): Retirement[] {
  const listsTypes = /type/i.test(titles[0] ?? '') && !/scope/i.test(titles[0] ?? '');
  const context = titles.findIndex((title, at) => at > 1 && /type/i.test(title));
  return rows.flatMap((row): Retirement[] => {
    const [old] = codeIn(row[0] ?? '');
    const replacement = replacementIn(row[1] ?? '');
    if (!old || old.startsWith('[')) return [];
    if (listsTypes) return [{ type: old, replacement }];
    const label = parseLabel(old);
    if (label?.scope) return [{ type: label.type, scope: label.scope, replacement }];
    const types = codeIn(row[context] ?? '');
    return types.length > 0 ? types.map((type) => ({ type, scope: old, replacement })) : [{ scope: old, replacement }];
  });
}

function replacementIn(text: string): string | undefined {
  return codeIn(text).find((code) => parseLabel(code));
}

function codeIn(text: string): string[] {
  return Array.from(text.matchAll(/`([^`]+)`/g), ([, code = '']) => code.trim());
}

/** The cells of a table, its titles first. CommonMark has no tables, so one arrives as a paragraph. */
function rowsOf(paragraph: string): string[][] {
  const lines = paragraph.split('\n').map((line) => line.trim());
  const ruler = lines.findIndex((line) => /^[|:\s-]+$/.test(line) && line.includes('|'));
  if (ruler < 1) return [];
  return [lines[ruler - 1] ?? '', ...lines.slice(ruler + 1)].map((line) =>
    line
      .replace(/^\||\|$/g, '')
      .split(/(?<!\\)\|/)
      .map((cell) => cell.trim()),
  );
}
