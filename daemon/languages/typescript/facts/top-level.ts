import { ts } from 'ts-morph';
import { TOP_LEVEL } from '../../language.ts';
import type { CommonJsExports } from './commonjs.ts';
import type { ImportCollector } from './imports.ts';
import type { Declared, Outliner, Part, Run } from './outline.ts';
import { GLOBAL_BLOCK, moduleBlockName } from './types.ts';

/** A part that is yet to be walked. */
export interface Piece extends Pick<Part, 'names' | 'kind'> {
  node: ts.Node;
  variant?: Part['variant'];
}

interface Statement {
  node: ts.Statement;
  pieces: Piece[];
  /** Set if it is an ordinary import or declaration. */
  plain: Omit<Declared, 'parts'> | undefined;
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

const PLAIN_KINDS = new Set([
  ts.SyntaxKind.VariableStatement,
  ...[...KINDS].filter(([, kind]) => kind !== 'namespace').map(([syntax]) => syntax),
]);

/** Sorts a file's statements into imports, exports and declarations. */
export class TopLevel {
  readonly statements: Statement[] = [];
  /** The context of its passages. That of a block is never negative. */
  readonly context: number;
  /** Every name that is declared or imported at the top. */
  readonly names = new Set<string>();
  /** Local names by exported name. */
  readonly exports = new Map<string, string>();
  readonly augments: [string, string[]][] = [];
  isOpen = false;
  hasGlobalBlock = false;
  declaresNames = false;
  private readonly exportsEverything: boolean;
  /** What the statement at hand has brought. */
  private pieces: Piece[] = [];
  private exported: Declared['exports'] = [];

  constructor(
    source: ts.SourceFile,
    private readonly imports: ImportCollector,
    private readonly commonJs: CommonJsExports,
    outliner?: Outliner,
  ) {
    // A declaration file exports all that it declares, unless it has an export list.
    const hasExportList = source.statements.some((node) => ts.isExportDeclaration(node) || ts.isExportAssignment(node));
    this.exportsEverything = source.isDeclarationFile && ts.isExternalModule(source) && !hasExportList;
    this.context = this.exportsEverything ? -2 : -1;
    for (const node of source.statements) {
      const importCount = imports.all.length;
      const run = outliner?.runAt(node, this.context);
      if (run) this.recall(run);
      else this.add(node);
      const plain = outliner && !run ? this.plainPartOf(node, importCount) : undefined;
      this.statements.push({ node, pieces: this.pieces, plain });
      [this.pieces, this.exported] = [[], []];
    }
    for (const local of imports.locals()) this.names.add(local);
  }

  private plainPartOf(node: ts.Statement, earlierImports: number): Statement['plain'] {
    const hasImported = this.imports.all.length > earlierImports;
    const imported = hasImported && ts.isImportDeclaration(node) ? this.imports.lastAsPlain(node) : undefined;
    if (!imported && (hasImported || !PLAIN_KINDS.has(node.kind))) return undefined;
    return {
      exports: this.exported,
      imported,
      makesModule: hasImported || hasModifier(node, ts.SyntaxKind.ExportKeyword),
    };
  }

  private recall({ passages }: Run): void {
    for (const { declared, start } of passages) {
      if (declared?.imported) this.imports.recall(declared.imported, start);
      for (const { names } of declared?.parts ?? []) this.addNames(names);
      for (const [name, local] of declared?.exports ?? []) this.exports.set(name, local);
    }
  }

  private add(node: ts.Statement): void {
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

  private addNamed(node: ts.Statement): void {
    const name = declaredNames(node)[0] ?? 'default';
    this.declare({ names: [name], kind: KINDS.get(node.kind) ?? '', node });
    if (hasModifier(node, ts.SyntaxKind.DefaultKeyword)) this.exportAs('default', name);
    else this.exportIfMarked(node, [name]);
  }

  private addVariables(statement: ts.VariableStatement): void {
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

  private addExportList(node: ts.ExportDeclaration): void {
    if (node.moduleSpecifier) {
      for (const [name, local] of this.imports.addReexport(node)) this.exports.set(name, local);
    } else if (node.exportClause && ts.isNamedExports(node.exportClause)) {
      for (const { name, propertyName } of node.exportClause.elements)
        this.exports.set(name.text, (propertyName ?? name).text);
    }
  }

  private addExportAssignment(node: ts.ExportAssignment): void {
    if (node.isExportEquals) this.isOpen = true;
    if (ts.isIdentifier(node.expression)) this.exports.set('default', node.expression.text);
    else {
      this.pieces.push({ names: ['default'], kind: 'constant', node });
      this.exports.set('default', 'default');
    }
  }

  private addAmbientBlock(node: ts.ModuleDeclaration | ts.NamespaceExportDeclaration): void {
    if (ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name)) {
      const statements = node.body && ts.isModuleBlock(node.body) ? node.body.statements : [];
      this.augments.push([node.name.text, statements.flatMap(declaredNames)]);
      this.pieces.push({ names: [moduleBlockName(node.name.text)], kind: 'namespace', node });
    } else {
      this.hasGlobalBlock = true;
      this.pieces.push({ names: [GLOBAL_BLOCK], kind: 'namespace', node });
    }
  }

  private declare(piece: Piece): void {
    this.pieces.push(piece);
    this.addNames(piece.names);
  }

  private addNames(names: string[]): void {
    this.declaresNames = true;
    for (const name of names) this.names.add(name);
  }

  private exportAs(name: string, local: string): void {
    this.exports.set(name, local);
    this.exported.push([name, local]);
  }

  private exportIfMarked(node: ts.Node, names: string[]): void {
    if (!this.exportsEverything && !hasModifier(node, ts.SyntaxKind.ExportKeyword)) return;
    for (const name of names) this.exportAs(name, name);
  }
}

function isAmbientBlock(node: ts.ModuleDeclaration): boolean {
  return ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && node.modifiers?.some((modifier) => modifier.kind === kind)) ?? false;
}

function declaredNames(node: ts.Statement): string[] {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const { name } = node as ts.DeclarationStatement;
  return name ? [name.text] : [];
}

function boundNames(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}
