import { TOP_LEVEL } from '../../../graph/language.ts';
import type { CommonJsExports } from './commonjs.ts';
import type { ImportCollector } from './imports.ts';
import { ts, type Syntax } from './parser.ts';
import { GLOBAL_BLOCK, moduleBlockName, WHOLE } from './types.ts';

/** Code that belongs to the named declarations. */
export interface Piece {
  names: string[];
  kind: string;
  node: Syntax.Node;
  /** Something outside `node` that alters its type, such as `const` against `let`. */
  variant?: number;
}

const KINDS = new Map([
  [ts.SyntaxKind.FunctionDeclaration, 'function'],
  [ts.SyntaxKind.ClassDeclaration, 'class'],
  [ts.SyntaxKind.InterfaceDeclaration, 'type'],
  [ts.SyntaxKind.TypeAliasDeclaration, 'type'],
  [ts.SyntaxKind.EnumDeclaration, 'enum'],
  [ts.SyntaxKind.ModuleDeclaration, 'namespace'],
  [ts.SyntaxKind.ImportEqualsDeclaration, 'namespace'],
]);

/** Sorts a file's statements into imports, exports and declarations. */
export class TopLevel {
  readonly pieces: Piece[] = [];
  /** Every name that is declared or imported at the top. */
  readonly names = new Set<string>();
  /** Local names by exported name. */
  readonly exports = new Map<string, string>();
  readonly augments: [string, string[]][] = [];
  isOpen = false;
  hasGlobalBlock = false;
  declaresNames = false;
  private readonly exportsEverything: boolean;

  constructor(
    source: Syntax.SourceFile,
    private readonly imports: ImportCollector,
    private readonly commonJs: CommonJsExports,
  ) {
    // A declaration file exports all that it declares, unless it has an export list.
    const hasExportList = source.statements.some((node) => ts.isExportDeclaration(node) || ts.isExportAssignment(node));
    this.exportsEverything = source.isDeclarationFile && ts.isExternalModule(source) && !hasExportList;
    for (const statement of source.statements) this.add(statement);
    for (const local of imports.locals()) this.names.add(local);
  }

  private add(node: Syntax.Statement): void {
    if (ts.isImportDeclaration(node)) this.imports.addDeclaration(node);
    else if (ts.isExportDeclaration(node)) this.addExportList(node);
    else if (ts.isExportAssignment(node)) this.addExportAssignment(node);
    else if (ts.isVariableStatement(node)) this.addVariables(node);
    else if (ts.isImportEqualsDeclaration(node) && this.imports.addEquals(node))
      this.exportIfMarked(node, [node.name.text]);
    else if (ts.isModuleDeclaration(node) && isAmbientBlock(node)) this.addAmbientBlock(node);
    else if (ts.isNamespaceExportDeclaration(node)) this.addAmbientBlock(node);
    else if (KINDS.has(node.kind)) this.addNamed(node);
    else if (!ts.isEmptyStatement(node)) {
      const pieces = this.commonJs.piecesOf(node, this.imports);
      this.pieces.push(...(pieces ?? [{ names: [TOP_LEVEL], kind: 'statements', node }]));
    }
  }

  private addNamed(node: Syntax.Statement): void {
    const name = declaredNames(node)[0] ?? 'default';
    this.declare({ names: [name], kind: KINDS.get(node.kind) ?? '', node });
    if (hasModifier(node, ts.SyntaxKind.DefaultKeyword)) this.exports.set('default', name);
    else this.exportIfMarked(node, [name]);
  }

  private addVariables(statement: Syntax.VariableStatement): void {
    const variant = statement.declarationList.flags & ts.NodeFlags.BlockScoped;
    for (const node of statement.declarationList.declarations) {
      const names = boundNames(node.name);
      if (!this.imports.addRequireBinding(node)) {
        const isFunction = node.initializer && ts.isFunctionLike(node.initializer);
        const kind = isFunction ? 'function' : variant & ts.NodeFlags.Const ? 'constant' : 'variable';
        this.declare({ names: names.length > 0 ? names : [TOP_LEVEL], kind, node, variant });
      }
      this.exportIfMarked(statement, names);
    }
  }

  private addExportList(node: Syntax.ExportDeclaration): void {
    if (node.moduleSpecifier) {
      for (const [name, local] of this.imports.addReexport(node)) this.exports.set(name, local);
    } else if (node.exportClause && ts.isNamedExports(node.exportClause)) {
      for (const { name, propertyName } of node.exportClause.elements)
        this.exports.set(name.text, (propertyName ?? name).text);
    }
  }

  private addExportAssignment(node: Syntax.ExportAssignment): void {
    if (node.isExportEquals) this.isOpen = true;
    if (ts.isIdentifier(node.expression)) this.exports.set('default', node.expression.text);
    else {
      this.pieces.push({ names: ['default'], kind: 'constant', node });
      this.exports.set('default', 'default');
    }
  }

  private addAmbientBlock(node: Syntax.ModuleDeclaration | Syntax.NamespaceExportDeclaration): void {
    if (ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)) {
      const statements = node.body && ts.isModuleBlock(node.body) ? node.body.statements : [];
      this.augments.push([node.name.text, statements.flatMap(namesOfferedBy)]);
      this.pieces.push({ names: [moduleBlockName(node.name.text)], kind: 'namespace', node });
    } else {
      this.hasGlobalBlock = true;
      this.pieces.push({ names: [GLOBAL_BLOCK], kind: 'namespace', node });
    }
  }

  private declare(piece: Piece): void {
    this.pieces.push(piece);
    this.declaresNames = true;
    for (const name of piece.names) this.names.add(name);
  }

  private exportIfMarked(node: Syntax.Node, names: string[]): void {
    if (!this.exportsEverything && !hasModifier(node, ts.SyntaxKind.ExportKeyword)) return;
    for (const name of names) this.exports.set(name, name);
  }
}

function isAmbientBlock(node: Syntax.ModuleDeclaration): boolean {
  return ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

function hasModifier(node: Syntax.Node, kind: Syntax.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && node.modifiers?.some((modifier) => modifier.kind === kind)) ?? false;
}

/** What a statement in a `declare module` block gives to the module. `WHOLE` stands for names that cannot be listed. */
function namesOfferedBy(node: Syntax.Statement): string[] {
  if (ts.isExportAssignment(node)) return [node.isExportEquals ? WHOLE : 'default'];
  if (!ts.isExportDeclaration(node))
    return hasModifier(node, ts.SyntaxKind.DefaultKeyword) ? ['default'] : declaredNames(node);
  const { exportClause: list } = node;
  if (!list) return [WHOLE];
  return ts.isNamedExports(list) ? list.elements.map(({ name }) => name.text) : [list.name.text];
}

function declaredNames(node: Syntax.Statement): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const { name } = node as Syntax.DeclarationStatement;
  return name ? [name.text] : [];
}

function boundNames(name: Syntax.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}
