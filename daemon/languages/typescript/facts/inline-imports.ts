// Imports that stand inside code: import(), require(), import types, worker URLs, mocks and component files.
import { plainBinding, requiredSpecifier, type ImportCollector } from './imports.ts';
import { MOCKING_CALL, mockOf } from './mocks.ts';
import { ts, type Syntax } from './parser.ts';
import type { Import } from './types.ts';

// Read once, because they are needed for every call.
const { isCallExpression, isImportTypeNode, isNewExpression, isStringLiteralLike } = ts;
const { Decorator, ObjectLiteralExpression } = ts.SyntaxKind;

/** Code without any of these is not looked at for a brief summary, so each form below needs its word here. */
export const IMPORTING_WORDS = ['import', 'require', 'vi', 'jest', 'mock', 'Component'];

const MENTIONS = /^(require\.resolve|(vi|jest)\.(mock|doMock|importActual|requireActual))$/;

/**
 * Records the import that `node` makes, if any, and returns the uses that stand for it.
 * `ancestors` ends with the parent of `node`.
 */
export function inlineImport(
  node: Syntax.Node,
  ancestors: readonly Syntax.Node[],
  imports: ImportCollector,
): string[] | undefined {
  if (isImportTypeNode(node)) return importType(node, imports);
  if (isNewExpression(node)) return fileUrl(node, ancestors, imports);
  if (!isCallExpression(node)) return undefined;
  const specifier = node.arguments[0];
  if (specifier?.kind === ObjectLiteralExpression && ancestors.at(-1)?.kind === Decorator)
    return componentFiles(node, imports);
  if (!specifier || !(isStringLiteralLike(specifier) || isImportCall(specifier))) return undefined;
  const mock = MOCKING_CALL.test(dottedName(node.expression)) ? mockOf(node) : undefined;
  if (mock) imports.mocks.push(mock);
  if (!isStringLiteralLike(specifier)) return undefined;
  const isDynamic = isImportCall(node);
  if (!isDynamic && !requiredSpecifier(node)) {
    // A further argument may make the mock virtual, or say where to look.
    if (node.arguments.length === 1 && MENTIONS.test(dottedName(node.expression))) {
      Object.assign(imports.add(specifier, 'mention'), guardOf(node, ancestors), { doubtful: true });
    }
    return undefined;
  }
  const entry = Object.assign(imports.add(specifier, isDynamic ? 'dynamic' : 'require'), guardOf(node, ancestors));
  const local = imports.bindWhole(entry);
  const members = membersRead(node, ancestors, isDynamic);
  for (const member of members) imports.addMember(entry, member, node);
  return members.length > 0 ? members.map((member) => `${local}.${member}`) : [local];
}

function isImportCall(node: Syntax.Node): boolean {
  return isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
}

function importType(
  { argument, qualifier, attributes }: Syntax.ImportTypeNode,
  imports: ImportCollector,
): string[] | undefined {
  if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteralLike(argument.literal)) return undefined;
  const entry = imports.add(argument.literal, 'import', attributes);
  const local = imports.bindWhole(entry);
  let first = qualifier;
  while (first && ts.isQualifiedName(first)) first = first.left;
  if (!first) return [local];
  imports.addMember(entry, first.text, first);
  return [`${local}.${first.text}`];
}

/** `new URL('./file', import.meta.url)`. Outside a worker it may as well name a file that is yet to be written. */
function fileUrl(node: Syntax.NewExpression, ancestors: readonly Syntax.Node[], imports: ImportCollector): undefined {
  const [path, base] = node.arguments ?? [];
  if (dottedName(node.expression) !== 'URL' || !path || !base || dottedName(base) !== 'import.meta.url')
    return undefined;
  if (!ts.isStringLiteralLike(path) || !/^\.\.?\/.*\.\w+$/.test(path.text)) return undefined;
  const entry = imports.add(path, 'path');
  const parent = ancestors.at(-1);
  // A bundler follows a worker's URL whatever guards it.
  if (!(parent && ts.isNewExpression(parent) && dottedName(parent.expression).endsWith('Worker')))
    Object.assign(entry, guardOf(node, ancestors), { doubtful: true });
  return undefined;
}

/** The template and the styles of an Angular component, which lie relative to its file. */
function componentFiles(
  { expression, arguments: [options] }: Syntax.CallExpression,
  imports: ImportCollector,
): undefined {
  const isAngular =
    dottedName(expression) === 'Component' && imports.all.some(({ specifier }) => specifier === '@angular/core');
  if (!isAngular || !options || !ts.isObjectLiteralExpression(options)) return undefined;
  for (const { name, initializer } of options.properties.filter(ts.isPropertyAssignment)) {
    if (!/^(templateUrl|styleUrls?)$/.test(dottedName(name))) continue;
    const paths = ts.isArrayLiteralExpression(initializer) ? [...initializer.elements] : [initializer];
    for (const path of paths.filter(isStringLiteralLike)) {
      const entry = imports.add(path, 'path');
      // A template that is fetched at run time starts at the site's root instead.
      if (!path.text.startsWith('.')) Object.assign(entry, { specifier: `./${path.text}`, doubtful: true });
      // Some builds first make the CSS from Sass.
      if (path.text.endsWith('.css')) entry.doubtful = true;
    }
  }
  return undefined;
}

function dottedName(node: Syntax.Node, depth = 0): string {
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isMetaProperty(node)) return `import.${node.name.text}`;
  return ts.isPropertyAccessExpression(node) && depth < 2
    ? `${dottedName(node.expression, depth + 1)}.${node.name.text}`
    : '';
}

function guardOf(
  call: Syntax.CallExpression | Syntax.NewExpression,
  ancestors: readonly Syntax.Node[],
): Pick<Import, 'optional' | 'doubtful'> {
  const isRequire = !isImportCall(call);
  let child: Syntax.Node = call;
  let isConditional = false;
  for (const node of ancestors.toReversed()) {
    if (ts.isTryStatement(node) && node.tryBlock === child && node.catchClause) return { optional: true };
    if (ts.isPropertyAccessExpression(node) && /^(catch|rejects|toThrow\w*)$/.test(node.name.text))
      return { optional: true };
    if (ts.isCallExpression(node) && /^assert\.(throws|rejects)$/.test(dottedName(node.expression)))
      return { optional: true };
    // Bundles and AMD modules are handed a `require` of their own.
    if (isRequire && ts.isFunctionLike(node) && node.parameters.some(({ name }) => dottedName(name) === 'require'))
      return { optional: true };
    isConditional ||= ts.isIfStatement(node) || ts.isConditionalExpression(node) || isShortCircuit(node);
    child = node;
  }
  return isConditional && isRequire ? { doubtful: true } : {};
}

function isShortCircuit(node: Syntax.Node): boolean {
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  return (
    ts.isBinaryExpression(node) &&
    [AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken].includes(node.operatorToken.kind)
  );
}

/** The names taken straight off the loaded module; none if it is used in any other way. */
function membersRead(call: Syntax.CallExpression, ancestors: readonly Syntax.Node[], mustAwait: boolean): string[] {
  let value: Syntax.Node = call;
  for (const node of ancestors.toReversed()) {
    if (ts.isAwaitExpression(node)) mustAwait = false;
    else if (!ts.isParenthesizedExpression(node)) {
      if (mustAwait) return [];
      if (ts.isPropertyAccessExpression(node) && node.expression === value) return [node.name.text];
      if (!ts.isVariableDeclaration(node) || node.type || !ts.isObjectBindingPattern(node.name)) return [];
      const bindings = node.name.elements.map(plainBinding);
      return bindings.every((binding) => binding !== undefined) ? bindings.map(({ imported }) => imported) : [];
    }
    value = node;
  }
  return [];
}
