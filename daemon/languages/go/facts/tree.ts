// Parses Go, and copies the tree out of WebAssembly, where each look at a node is a costly call.
import { readFile } from 'node:fs/promises';
import { Language, Parser, type Node, type Tree, type TreeCursor } from 'web-tree-sitter';
import { builtFile } from '../../../../common/build.ts';

/** A named node. Comments are left out. */
export interface Syntax {
  type: string;
  field: string | undefined;
  start: number;
  end: number;
  children: Syntax[];
}

export interface Parsed {
  root: Syntax;
  /** The offset of the first thing that the grammar does not accept. */
  errorAt: number | undefined;
}

const GRAMMAR = builtFile('vendor/tree-sitter-go.wasm');
/** The grammar knows `new` only with a type, where Go 1.26 allows any expression. */
const NEW_OF_VALUE = /\bnew\((?!\**(?:\[|map\b|chan\b|struct\b|interface\b|func\b|<-)[^{\n]*(?:\{\s*\})?\))/g;

export async function loadParser(): Promise<(text: string) => Parsed> {
  await Parser.init();
  const grammar = await Language.load(await readFile(GRAMMAR));
  const parser = new Parser().setLanguage(grammar);
  const typeNames = grammar.types.map((name, id) => (grammar.nodeTypeIsNamed(id) && name !== 'comment' ? name : ''));

  const copy = (cursor: TreeCursor, type: string): Syntax => {
    const field = grammar.fields[cursor.currentFieldId] ?? undefined;
    const node: Syntax = { type, field, start: cursor.startIndex, end: cursor.endIndex, children: [] };
    if (/identifier$|string_literal$/.test(type) || !cursor.gotoFirstChild()) return node;
    do {
      const childType = typeNames[cursor.nodeTypeId] ?? 'ERROR';
      if (childType) node.children.push(copy(cursor, childType));
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
    if (type === 'parameter_list') node.children = regrouped(node.children);
    return node;
  };

  const parse = (text: string): Parsed => {
    const tree = parser.parse(text) as Tree;
    const cursor = tree.walk();
    try {
      const { rootNode } = tree;
      return { root: copy(cursor, 'source_file'), errorAt: rootNode.hasError ? firstError(rootNode) : undefined };
    } finally {
      cursor.delete();
      tree.delete();
    }
  };

  return (text) => {
    const parsed = parse(text);
    if (parsed.errorAt === undefined || !text.includes('new(')) return parsed;
    // Another built-in of the same length keeps every offset.
    return parse(text.replace(NEW_OF_VALUE, 'len('));
  };
}

/** In a long list such as `(a, b, …, k int)`, the grammar takes the first names for types. Go never mixes the two. */
function regrouped(parameters: Syntax[]): Syntax[] {
  const isNamed = (parameter: Syntax): boolean => child(parameter, 'name') !== undefined;
  if (!parameters.some(isNamed)) return parameters;
  const names: Syntax[] = [];
  for (const parameter of parameters) {
    if (isNamed(parameter)) parameter.children.unshift(...names.splice(0));
    else names.push({ ...parameter, type: 'identifier', field: 'name', children: [] });
  }
  return parameters.filter(isNamed);
}

function firstError(node: Node): number {
  const faulty = node.children.find((inner) => inner.hasError || inner.isMissing);
  return faulty ? firstError(faulty) : node.startIndex;
}

export function child(node: Syntax | undefined, field: string): Syntax | undefined {
  return node?.children.find((inner) => inner.field === field);
}

export function childrenIn(node: Syntax, field: string): Syntax[] {
  return node.children.filter((inner) => inner.field === field);
}

/** The specs of a `var`, `const`, `type` or `import` declaration, grouped or not. */
export function specsOf(declaration: Syntax): Syntax[] {
  return declaration.children.flatMap((inner) => (inner.type.endsWith('_list') ? inner.children : [inner]));
}

/** The node that names a type, behind pointers, brackets, a package and type arguments. */
export function baseNameOf(type: Syntax | undefined): Syntax | undefined {
  if (!type || type.type === 'type_identifier') return type;
  return baseNameOf(type.type === 'qualified_type' ? child(type, 'name') : type.children[0]);
}
