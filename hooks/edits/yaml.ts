// The parser finds the place and the text is spliced, because printing a document anew would change its other lines.
import { isDeepStrictEqual } from 'node:util';
import {
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  Document,
  type Node,
  type Pair,
} from 'yaml';
import { isRecord } from '../../common/collections.ts';
import { CannotEdit } from './cannot-edit.ts';
import { afterLine, insertLines, lineStart, removeLines } from './lines.ts';

/** Marks a key that we added, so that it can be removed along with its last child. */
const ADDED = ' # added by intact';

/** Undefined for a text that is not YAML. */
export function yamlValue(text: string): unknown {
  const document = parseDocument(text, { merge: true });
  try {
    return document.errors.length > 0 ? undefined : document.toJS();
  } catch {
    return undefined;
  }
}

export function valueAt(value: unknown, path: string[]): unknown {
  return path.reduce((parent, key) => (isRecord(parent) ? parent[key] : undefined), value);
}

/** Adds the entries of a map, or the items of a list, to the end of the one at `path`, which is made if need be. */
export function appendYaml(text: string, path: string[], addition: object): string {
  const document = parseDocument(text);
  if (document.errors[0]) throw new CannotEdit(`line ${document.errors[0].linePos?.[0].line} is not valid YAML`);
  let node: unknown = document.contents;
  let [at, indent, depth] = [text.length, 0, 0];
  for (; isCollection(node) && !node.flow; depth++) {
    [at, indent] = [afterLine(text, contentEnd(node)), columnOf(text, node)];
    const pair = pairOf(node, path[depth]);
    if (!pair) break;
    [at, indent, node] = [afterLine(text, contentEnd(pair.key)), indent + 2, pair.value];
  }
  const missing = path.slice(depth);
  const body = linesOf(addition);
  const lines = [
    ...missing.map((key, level) => `${'  '.repeat(level)}${key}:${ADDED}`),
    ...body.map((line) => '  '.repeat(missing.length) + line),
  ];
  const edited = insertLines(
    text,
    at,
    lines.map((line) => ' '.repeat(indent) + line),
  );

  // Flow style, anchors and merge keys can make the same lines mean something else.
  const expected = withAddition(yamlValue(text), path, addition);
  if (!isDeepStrictEqual(yamlValue(edited), expected)) {
    throw new CannotEdit(`\`${path.join('.')}\` is not a plain block that lines can be added to`);
  }
  return edited;
}

/** Removes the first entry or item at `path` that `isOurs`, and the keys above it that we added and that hold no more. */
export function removeYaml(text: string, path: string[], isOurs: (source: string) => boolean): string {
  const document = parseDocument(text);
  const collection: unknown = document.getIn(path, true);
  if (document.errors.length > 0 || !isCollection(collection) || collection.flow) return text;
  const ranges = isMap(collection)
    ? collection.items.map(({ key, value }) => [startOf(key), contentEnd(value)] as const)
    : collection.items.map((item) => [startOf(item), contentEnd(item)] as const);
  const range = ranges.find(([start, end]) => isOurs(text.slice(start, end)));
  if (!range) return text;

  let [start] = range;
  for (let depth = path.length, count = ranges.length; depth > 0 && count === 1; depth--) {
    const parent: unknown = document.getIn(path.slice(0, depth - 1), true);
    const key = startOf(pairOf(parent, path[depth - 1])?.key);
    if (!isMap(parent) || !text.slice(key, start).trimEnd().replace(/\s+-$/, '').endsWith(ADDED)) break;
    [start, count] = [key, parent.items.length];
  }
  return removeLines(text, start, range[1]);
}

/** Each string stays on one line, so that it can be found and replaced whatever its indentation. */
function linesOf(value: object): string[] {
  const document = new Document(value);
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'string' && node.value.includes('\n')) node.type = 'QUOTE_DOUBLE';
    },
  });
  return document.toString({ lineWidth: 0, singleQuote: true, doubleQuotedAsJSON: true }).trimEnd().split('\n');
}

function withAddition(value: unknown, [key, ...rest]: string[], addition: object): unknown {
  const entries = isRecord(value) ? value : {};
  if (key !== undefined) return { ...entries, [key]: withAddition(entries[key], rest, addition) };
  return Array.isArray(addition) ? [value ?? [], addition].flat() : { ...entries, ...addition };
}

function pairOf(node: unknown, key: string | undefined): Pair | undefined {
  return isMap(node) ? node.items.find((pair) => isScalar(pair.key) && pair.key.value === key) : undefined;
}

function startOf(node: unknown): number {
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}

function columnOf(text: string, node: Node): number {
  return startOf(node) - lineStart(text, startOf(node));
}

/** Where the last value ends, without the comments and blank lines that follow it. */
function contentEnd(node: unknown): number {
  if (isSeq(node) && !node.flow) return contentEnd(node.items.at(-1));
  if (isMap(node) && !node.flow) {
    const last = node.items.at(-1);
    return Math.max(contentEnd(last?.key), contentEnd(last?.value));
  }
  return isNode(node) ? (node.range?.[1] ?? 0) : 0;
}
