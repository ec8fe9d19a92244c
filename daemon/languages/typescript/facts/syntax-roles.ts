// What a node is to its surroundings. `ancestors` always ends with the node's parent.
import { ts, type Syntax } from './parser.ts';

const Kind = ts.SyntaxKind;

const BINDERS = new Set([
  Kind.VariableDeclaration,
  Kind.Parameter,
  Kind.BindingElement,
  Kind.FunctionDeclaration,
  Kind.FunctionExpression,
  Kind.ClassDeclaration,
  Kind.ClassExpression,
  Kind.InterfaceDeclaration,
  Kind.TypeAliasDeclaration,
  Kind.EnumDeclaration,
]);

const BLOCKS = new Set([
  Kind.Block,
  Kind.ModuleBlock,
  Kind.CaseBlock,
  Kind.CatchClause,
  Kind.ForStatement,
  Kind.ForInStatement,
  Kind.ForOfStatement,
]);

type Slots = Partial<
  Record<'name' | 'propertyName' | 'label' | 'qualifier' | 'body' | 'initializer' | 'type', Syntax.Node>
>;

/** Whether an identifier declares a name, refers to one, or is only a label such as a property's name. */
export function roleOf(node: Syntax.Identifier, parent: Syntax.Node): 'binding' | 'reference' | 'label' {
  const { name, propertyName, label, qualifier } = parent as Slots;
  if (name === node)
    return BINDERS.has(parent.kind) ? 'binding' : ts.isShorthandPropertyAssignment(parent) ? 'reference' : 'label';
  const isLabel =
    propertyName === node ||
    label === node ||
    qualifier === node ||
    (ts.isQualifiedName(parent) && parent.right === node);
  return isLabel ? 'label' : 'reference';
}

/** The node in which a name bound by the last of `ancestors` is in scope; undefined at the top level. */
export function scopeOf(ancestors: readonly Syntax.Node[]): Syntax.Node | undefined {
  const binder = ancestors.at(-1);
  if (binder && (ts.isFunctionExpression(binder) || ts.isClassExpression(binder))) return binder;
  let isHoisted = false;
  for (const node of ancestors.slice(0, -1).toReversed()) {
    if (ts.isVariableDeclarationList(node)) isHoisted = (node.flags & ts.NodeFlags.BlockScoped) === 0;
    if (ts.isFunctionLike(node) || (BLOCKS.has(node.kind) && !isHoisted)) return node;
  }
  return undefined;
}

/** For a body or an initializer, whether a written type stands in for it. Undefined for any other node. */
export function hidesFromShape(node: Syntax.Node, ancestors: readonly Syntax.Node[]): boolean | undefined {
  const parent = ancestors.at(-1);
  if (!parent) return undefined;
  if (parent.kind === Kind.ExportAssignment) return false;
  const { body, initializer, type } = parent as Slots;
  if (initializer === node) return type !== undefined;
  if (body !== node || parent.kind === Kind.ModuleDeclaration) return undefined;
  if (parent.kind === Kind.Constructor) return !infersFromConstructor(ancestors.at(-2));
  return type !== undefined || parent.kind === Kind.SetAccessor || parent.kind === Kind.ClassStaticBlockDeclaration;
}

function infersFromConstructor(owner: Syntax.Node | undefined): boolean {
  if (!owner || !ts.isClassLike(owner)) return true;
  return owner.members.some((member) => ts.isPropertyDeclaration(member) && !member.type && !member.initializer);
}

/**
 * For the body of a function that returns nothing, or only JSX and `null`: a number that says which of those. Its type
 * then follows from that number, whatever else the body does. Undefined for any other node. This keeps a change from
 * seeming to reach the users of every React component and hook that it touches.
 */
export function plainResultOf(body: Syntax.Node, owner: Syntax.Node | undefined): number | undefined {
  if (!owner || !ts.isFunctionLike(owner) || owner.kind === Kind.Constructor) return undefined;
  const { body: ownBody, asteriskToken } = owner as Syntax.FunctionLikeDeclaration;
  if (ownBody !== body || asteriskToken) return undefined;
  if (!ts.isBlock(body)) return resultsOf(body);

  const returned: (number | undefined)[] = [];
  let mayThrow = false;
  const visit = (node: Syntax.Node): void => {
    if (ts.isReturnStatement(node)) returned.push(node.expression ? resultsOf(node.expression) : RESULT.nothing);
    else if (node.kind === Kind.ThrowStatement) mayThrow = true;
    else if (!ts.isFunctionLike(node) && !ts.isExpression(node)) ts.forEachChild(node, visit);
  };
  visit(body);
  // Whether its end can be reached decides between `void` and `never`, or adds `undefined`.
  if (returned.length === 0 && mayThrow) return undefined;
  const results = returned.reduce(either, 0);
  const returnsLast = body.statements.at(-1)?.kind === Kind.ReturnStatement;
  return results !== undefined && (results <= RESULT.nothing || returnsLast) ? results : undefined;
}

const RESULT = { nothing: 1, null: 2, element: 4 };

function resultsOf(node: Syntax.Node): number | undefined {
  if (ts.isParenthesizedExpression(node)) return resultsOf(node.expression);
  if (ts.isConditionalExpression(node)) return either(resultsOf(node.whenTrue), resultsOf(node.whenFalse));
  if (node.kind === Kind.NullKeyword) return RESULT.null;
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node)
    ? RESULT.element
    : undefined;
}

function either(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? undefined : a | b;
}
