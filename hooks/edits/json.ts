// jsonc-parser's own `modify` lays out the neighbours anew, and could not be undone byte for byte.
import { findNodeAtLocation, getNodeValue, parseTree, type Node } from 'jsonc-parser';
import { parseJson } from '../../common/json.ts';
import { CannotEdit } from './cannot-edit.ts';

export function jsonValueAt(text: string, path: string[]): unknown {
  const node = nodeAt(text, path);
  return node && getNodeValue(node);
}

/** Sets a property, and makes the objects on the way to it. */
export function setJson(text: string, path: string[], value: unknown): string {
  const { error } = parseJson(text);
  if (error) throw new CannotEdit(`line ${error.line} is ${error.message}`);
  const node = nodeAt(text, path);
  if (node?.type === 'string' && typeof value === 'string') return changeString(text, node, value);
  if (node) return splice(text, node.offset, endOf(node), JSON.stringify(value));

  const key = path.at(-1);
  if (key === undefined) throw new CannotEdit('it is empty');
  const parent = nodeAt(text, path.slice(0, -1));
  if (!parent) return setJson(text, path.slice(0, -1), { [key]: value });
  if (parent.type !== 'object') throw new CannotEdit(`the place for "${key}" is not an object`);
  const property = `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
  const last = parent.children?.at(-1);
  if (!last) return splice(text, parent.offset + 1, parent.offset + 1, property);
  const gap = text.slice(text.slice(0, last.offset).trimEnd().length, last.offset);
  return splice(text, endOf(last), endOf(last), `,${gap}${property}`);
}

/** Removes a property, and up to `levels` objects above it that hold nothing else. */
export function removeJson(text: string, path: string[], levels = 0): string {
  const property = nodeAt(text, path)?.parent;
  const siblings = property?.parent?.children;
  if (!property || !siblings) return text;
  if (siblings.length === 1 && levels > 0) return removeJson(text, path.slice(0, -1), levels - 1);
  const at = siblings.indexOf(property);
  const [previous, next] = [siblings[at - 1], siblings[at + 1]];
  if (previous) return splice(text, endOf(previous), endOf(property), '');
  return splice(text, property.offset, next?.offset ?? endOf(property), '');
}

/** Rewrites only the part that differs, so that the rest keeps its escapes. */
function changeString(text: string, node: Node, value: string): string {
  const old = String(node.value);
  const spellings = text.slice(node.offset + 1, endOf(node) - 1).match(/\\u.{4}|\\.|[^]/g) ?? [];
  const shortest = Math.min(old.length, value.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === value[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === value.at(-1 - tail)) tail++;
  const middle = JSON.stringify(value.slice(head, value.length - tail)).slice(1, -1);
  const source = [...spellings.slice(0, head), middle, ...spellings.slice(old.length - tail)].join('');
  return splice(text, node.offset, endOf(node), `"${source}"`);
}

function nodeAt(text: string, path: string[]): Node | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  return root && findNodeAtLocation(root, path);
}

function endOf(node: Node): number {
  return node.offset + node.length;
}

function splice(text: string, start: number, end: number, inserted: string): string {
  return text.slice(0, start) + inserted + text.slice(end);
}
