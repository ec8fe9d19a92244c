// A file that the code writes, or tests for before it reads it, need not be in a commit, and often must not be.
import { posix } from 'node:path';
import { remember } from '../../../../common/collections.ts';
import type { ImportCollector } from './imports.ts';
import { ts, type Syntax } from './parser.ts';

/** The functions of `fs`, fs-extra, Deno and Bun that make, remove or test for the path that comes first. */
const ON_FIRST =
  /^(exists|pathExists|fileExists|access|l?stat|write(Text)?File|appendFile|createWriteStream|(write|output)(Json|JSON)|outputFile|ensureFile|mkdir|unlink|rm|toFile)(Sync)?$/;
/** These make the path that comes second. */
const ON_SECOND = /^(copyFile|cp|copy|rename|move|symlink)(Sync)?$/;
const WRITING_FLAGS = /^[wa]/;
/** How many variables a path may pass through on its way to such a call. */
const MAX_STEPS = 3;

/** Marks the references to such files as optional. Static imports stay as they are: they load before any code runs. */
export function markOwnFiles(source: Syntax.SourceFile, { all }: ImportCollector): void {
  const references = all.filter(({ kind, specifier }) => kind !== 'import' && specifier.startsWith('.'));
  // Few files name any of the functions, and only those are walked a second time.
  if (references.length === 0 || !/\bfs\b|\b(Deno|Bun)\.|xists|toFile/.test(source.text)) return;
  const handled = handledPaths(source);
  for (const entry of references) {
    const path = comparable(entry.specifier);
    if (['', '.js', '.json'].some((extension) => handled.has(path + extension))) entry.optional = true;
  }
}

/** The paths that the file's calls make or test for, as far as literals spell them. */
function handledPaths(source: Syntax.SourceFile): Set<string> {
  const values = new Map<string, Syntax.Node[]>();
  const handled: Syntax.Node[] = [];
  const visit = (node: Syntax.Node): void => {
    if (ts.isVariableDeclaration(node) && ts.isIdentifier(node.name) && node.initializer)
      remember(values, node.name.text, () => []).push(node.initializer);
    const path = ts.isCallExpression(node) ? handledArgument(node) : undefined;
    if (path) handled.push(path);
    ts.forEachChild(node, visit);
  };
  visit(source);

  const paths = new Set<string>();
  const followed = new Set<string>();
  const follow = (expression: Syntax.Node, steps: number): void => {
    const literals: string[] = [];
    const read = (node: Syntax.Node): void => {
      if (ts.isStringLiteralLike(node) || ts.isTemplateTail(node)) literals.push(node.text);
      else if (ts.isIdentifier(node) && steps < MAX_STEPS && !followed.has(node.text)) {
        followed.add(node.text);
        for (const value of values.get(node.text) ?? []) follow(value, steps + 1);
      } else if (!ts.isFunctionLike(node) && !isLoading(node)) ts.forEachChild(node, read);
    };
    read(expression);
    if (literals.length > 0) paths.add(comparable(literals.join('/')));
  };
  for (const expression of handled) follow(expression, 0);
  return paths;
}

function handledArgument({ expression, arguments: [first, second] }: Syntax.CallExpression): Syntax.Node | undefined {
  const callee = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  if (!ts.isIdentifier(callee)) return undefined;
  const owner = ts.isPropertyAccessExpression(expression) ? expression.expression : undefined;
  const isBunWrite = callee.text === 'write' && owner && ts.isIdentifier(owner) && owner.text === 'Bun';
  const opensToWrite =
    /^open(Sync)?$/.test(callee.text) && second && ts.isStringLiteralLike(second) && WRITING_FLAGS.test(second.text);
  if (ON_FIRST.test(callee.text) || isBunWrite || opensToWrite) return first;
  return ON_SECOND.test(callee.text) ? second : undefined;
}

/** In `writeFile(require('./settings').output)`, the literal is not the path. */
function isLoading(node: Syntax.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const { expression } = node;
  return (
    expression.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(expression) && expression.text === 'require')
  );
}

/** A path may start at the file or at the working directory, so its first dots say nothing. */
function comparable(path: string): string {
  return posix.normalize(path).replace(/^(\.{0,2}\/)+/, '');
}
