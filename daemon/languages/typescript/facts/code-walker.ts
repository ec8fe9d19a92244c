import { ts } from 'ts-morph';
import { hashText, mix } from '../../hash.ts';
import { isModuleExports, type CommonJsExports } from './commonjs.ts';
import type { ImportCollector } from './imports.ts';
import { inlineImport } from './inline-imports.ts';
import type { Code, Digest, Outliner } from './outline.ts';
import { freeAmong, isShadowed, type Reference, type Shadow } from './references.ts';
import { hidesFromShape, roleOf, scopeOf } from './syntax-roles.ts';

// Read once, because both objects are slow dictionaries and these are needed for every node.
const { forEachChild } = ts;
const {
  Block,
  CallExpression,
  Decorator,
  DefaultKeyword,
  EmptyStatement,
  ExportKeyword,
  FirstNode,
  HeritageClause,
  Identifier,
  ImportType,
  JsxExpression,
  JsxText,
  NewExpression,
  ParenthesizedExpression,
  ParenthesizedType,
  PostfixUnaryExpression,
  PrefixUnaryExpression,
  PropertyAccessExpression,
  TypeOperator,
  VariableDeclarationList,
} = ts.SyntaxKind;
const { ContextFlags } = ts.NodeFlags;
const END_OF_NODE = -1;
const NO_REFERENCES: Digest['references'] = [];

/** One pass over a declaration: hashes its syntax tree, so comments and layout drop out, and finds what it uses. */
export class CodeWalker {
  private code = emptyCode();
  private readonly ancestors: ts.Node[] = [];
  private references: Reference[] = [];
  private shadows: Shadow[] = [];
  /** Whether the walk is in a part that the declaration's users can see. */
  private isVisible = true;
  private oddities = 0;
  /** Bindings of top-level names that no scope holds, but would if their statement moved into a function. */
  private hoistings = 0;

  constructor(
    private readonly topNames: ReadonlySet<string>,
    private readonly imports: ImportCollector,
    private readonly commonJs: CommonJsExports,
    private readonly isJavaScript: boolean,
    private readonly outliner?: Outliner,
  ) {}

  /** Grows with each thing found that means something beyond its own statement. */
  get entanglements(): number {
    return this.oddities + this.imports.all.length;
  }

  read(root: ts.Node): Code {
    this.code = emptyCode();
    this.references = [];
    this.shadows = [];
    this.visit(root);
    for (const reference of this.references) this.settle(reference);
    return this.code;
  }

  private readonly visit = (node: ts.Node): void => {
    const { kind } = node;
    if (kind === Identifier) return this.visitIdentifier(node as ts.Identifier);
    // Neither changes what the code does.
    if (kind === ExportKeyword || kind === DefaultKeyword || kind === EmptyStatement) return;
    if (kind < FirstNode) return this.visitToken(node);
    const isLayout = kind === ParenthesizedExpression || kind === ParenthesizedType;
    if (kind === JsxExpression && !(node as ts.JsxExpression).expression) return;

    const wasVisible = this.isVisible;
    if (wasVisible) this.enterVisible(node);
    if (!isLayout) this.absorb(mix(kind, detailOf(node, kind)));
    if (kind === CallExpression || kind === NewExpression || kind === ImportType) {
      for (const use of inlineImport(node, this.ancestors, this.imports) ?? []) this.use(use, this.isVisible);
    } else if (kind === PropertyAccessExpression && this.commonJs.isPossible && isModuleExports(node))
      this.noticeExports(node);
    else if (kind === Decorator) this.oddities++;
    this.ancestors.push(node);
    if (kind === Block) this.visitStatements(node as ts.Block);
    else forEachChild(node, this.visit);
    this.ancestors.pop();
    if (!isLayout) this.absorb(END_OF_NODE);
    this.isVisible = wasVisible;
  };

  private visitStatements(block: ts.Block): void {
    const context = 2 * (block.flags & ContextFlags) + Number(this.isVisible);
    for (let at = 0, statement; (statement = block.statements[at]); at++) {
      if (statement.kind === EmptyStatement) continue;
      const run = this.outliner?.enter(statement, context);
      if (run) for (const { digest } of run.passages) this.recall(digest, statement);
      else {
        const digest = this.visitStatement(statement);
        this.outliner?.leave(block.statements[at + 1] ?? block.end - 1, digest);
      }
    }
  }

  /** It is hashed by itself, so that its digest can stand for it in the file's next version. */
  private visitStatement(statement: ts.Statement): Digest | undefined {
    const { code, references, shadows } = this;
    const { hash, shape, inferred } = code;
    const [firstReference, firstShadow] = [references.length, shadows.length];
    const entanglements = this.entanglements + this.hoistings;
    code.hash = code.shape = 0;
    code.inferred = false;
    this.visit(statement);
    const digest: Digest = { hash: code.hash, shape: code.shape, inferred: code.inferred, references: NO_REFERENCES };
    code.hash = hash;
    code.shape = shape;
    code.inferred = inferred;
    this.fold(digest);

    if (!this.outliner || entanglements !== this.entanglements + this.hoistings) return undefined;
    const ownShadows = shadows.slice(firstShadow);
    if (ownShadows.some(({ scope }) => scope.pos < statement.pos)) return undefined;
    if (references.length > firstReference) digest.references = freeAmong(references.slice(firstReference), ownShadows);
    return digest;
  }

  private recall(digest: Digest | undefined, standIn: ts.Statement): void {
    if (!digest) return;
    this.fold(digest);
    for (const { name, isVisible } of digest.references)
      this.references.push({ name, node: standIn, member: undefined, isVisible });
  }

  private fold({ hash, shape, inferred }: Digest): void {
    this.code.hash = mix(this.code.hash, hash);
    if (this.isVisible) this.code.shape = mix(this.code.shape, shape);
    this.code.inferred ||= inferred;
  }

  /** Leaves the shape at a body or an initializer whose type is written out. */
  private enterVisible(node: ts.Node): void {
    const hides = hidesFromShape(node, this.ancestors);
    if (hides === undefined) return;
    // JavaScript has its types in comments, which are not read here.
    if (hides && !this.isJavaScript) this.isVisible = false;
    else this.code.inferred = true;
  }

  private visitToken(node: ts.Node): void {
    const wasVisible = this.isVisible;
    if (wasVisible) this.enterVisible(node);
    const { text } = node as Partial<ts.LiteralLikeNode>;
    if (node.kind === JsxText) {
      const words = text?.trim().replace(/\s+/g, ' ');
      if (words) this.absorb(hashText(words));
    } else if (text !== undefined && (this.ancestors.at(-1) as ts.NamedDeclaration | undefined)?.name === node) {
      // A quoted property name equals the bare one.
      this.absorb(hashText(text));
    } else this.absorb(mix(node.kind, text === undefined ? 0 : hashText(text)));
    this.isVisible = wasVisible;
  }

  private visitIdentifier(node: ts.Identifier): void {
    const { text } = node;
    const wasVisible = this.isVisible;
    if (wasVisible) this.enterVisible(node);
    this.absorb(hashText(text));
    if (text === 'exports' || this.topNames.has(text)) this.classify(node);
    this.isVisible = wasVisible;
  }

  private classify(node: ts.Identifier): void {
    if (node.text === 'exports' || this.imports.moduleObjects.has(node.text)) this.oddities++;
    const parent = this.ancestors.at(-1);
    const role = parent ? roleOf(node, parent) : 'reference';
    if (role === 'binding') {
      const scope = scopeOf(this.ancestors);
      if (scope) this.shadows.push({ name: node.text, scope });
      else this.hoistings++;
    } else if (role === 'reference') {
      if (!this.topNames.has(node.text)) return this.noticeExports(node);
      const member =
        parent &&
        (ts.isPropertyAccessExpression(parent) ? parent.name : ts.isQualifiedName(parent) ? parent.right : undefined);
      this.references.push({ name: node.text, node, member, isVisible: this.isVisible });
    }
  }

  /** A name can be used above the line that shadows it, so references are settled after the walk. */
  private settle(reference: Reference): void {
    if (isShadowed(reference, this.shadows)) return;
    const { name, member, isVisible } = reference;
    const entry = this.imports.moduleObjects.get(name);
    if (entry && member) this.imports.addMember(entry, member.text, member);
    this.use(entry && member ? `${name}.${member.text}` : name, isVisible);
  }

  private use(name: string, isVisible: boolean): void {
    this.code.uses.add(name);
    if (isVisible) this.code.shapeUses.add(name);
  }

  private noticeExports(node: ts.Node): void {
    this.commonJs.notice(node, this.ancestors.at(-1), this.ancestors.at(-2));
  }

  private absorb(value: number): void {
    this.code.hash = mix(this.code.hash, value);
    if (this.isVisible) this.code.shape = mix(this.code.shape, value);
  }
}

function emptyCode(): Code {
  return { hash: 0, shape: 0, uses: new Set(), shapeUses: new Set(), inferred: false };
}

/** What a node means beyond its kind and its children. */
function detailOf(node: ts.Node, kind: ts.SyntaxKind): number {
  switch (kind) {
    case PrefixUnaryExpression:
    case PostfixUnaryExpression:
    case TypeOperator:
      return (node as ts.PrefixUnaryExpression).operator;
    case HeritageClause:
      return (node as ts.HeritageClause).token;
    case VariableDeclarationList:
      return node.flags & ts.NodeFlags.BlockScoped;
    case ImportType:
      return Number((node as ts.ImportTypeNode).isTypeOf);
    default:
      return 0;
  }
}
