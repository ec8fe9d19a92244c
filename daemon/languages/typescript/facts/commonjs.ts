import { requiredSpecifier, type ImportCollector } from './imports.ts';
import { ts, type Syntax } from './parser.ts';
import type { Piece } from './top-level.ts';

/** Lists what a CommonJS file exports, and notices when it cannot. */
export class CommonJsExports {
  /** Local names by exported name. */
  readonly exports = new Map<string, string>();
  isUsed = false;
  isOpen = false;

  constructor(readonly isPossible: boolean) {}

  /** The declarations that a top-level statement makes, if it assigns exports. */
  piecesOf(statement: Syntax.Statement, imports: ImportCollector): Piece[] | undefined {
    if (!this.isPossible || !ts.isExpressionStatement(statement) || !isAssignment(statement.expression))
      return undefined;
    const { left, right } = statement.expression;
    if (isModuleExports(left)) {
      this.isUsed = true;
      return this.piecesOfWhole(right, imports);
    }
    if (!ts.isPropertyAccessExpression(left)) return undefined;
    // At the top of a CommonJS file, `this` is its exports.
    if (left.expression.kind === ts.SyntaxKind.ThisKeyword) this.isOpen = true;
    if (!isExportsObject(left.expression)) return undefined;
    this.isUsed = true;
    return this.define(left.name.text, right);
  }

  /** Told of every other `exports` or `module.exports`, with the nodes above it. */
  notice(node: Syntax.Node, parent: Syntax.Node | undefined, grandparent: Syntax.Node | undefined): void {
    if (!this.isPossible) return;
    this.isUsed = true;
    if (!parent || !ts.isPropertyAccessExpression(parent) || parent.expression !== node) this.isOpen = true;
    else if (
      grandparent &&
      isAssignment(grandparent) &&
      grandparent.left === parent &&
      !this.exports.has(parent.name.text)
    ) {
      this.exports.set(parent.name.text, '');
    }
  }

  private piecesOfWhole(value: Syntax.Expression, imports: ImportCollector): Piece[] {
    if (ts.isObjectLiteralExpression(value))
      return value.properties.flatMap((property) => this.piecesOfProperty(property, imports));
    if (requiredSpecifier(value)) {
      imports.addStarRequire(value);
      return [];
    }
    this.isOpen = true;
    return this.define('default', value);
  }

  private piecesOfProperty(property: Syntax.ObjectLiteralElementLike, imports: ImportCollector): Piece[] {
    if (ts.isSpreadAssignment(property)) return this.piecesOfWhole(property.expression, imports);
    if (ts.isComputedPropertyName(property.name)) {
      this.isOpen = true;
      return [{ names: ['module.exports'], kind: 'constant', node: property }];
    }
    if (ts.isShorthandPropertyAssignment(property)) return this.define(property.name.text, property.name);
    return this.define(property.name.text, ts.isPropertyAssignment(property) ? property.initializer : property);
  }

  private define(name: string, value: Syntax.Node): Piece[] {
    const local = ts.isIdentifier(value) ? value.text : name === 'default' ? 'module.exports' : `exports.${name}`;
    this.exports.set(name, local);
    return ts.isIdentifier(value)
      ? []
      : [{ names: [local], kind: ts.isFunctionLike(value) ? 'function' : 'constant', node: value }];
  }
}

function isAssignment(node: Syntax.Node): node is Syntax.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

export function isModuleExports(node: Syntax.Node): boolean {
  return (
    ts.isPropertyAccessExpression(node) &&
    node.name.text === 'exports' &&
    ts.isIdentifier(node.expression) &&
    node.expression.text === 'module'
  );
}

function isExportsObject(node: Syntax.Node): boolean {
  return isModuleExports(node) || (ts.isIdentifier(node) && node.text === 'exports');
}
