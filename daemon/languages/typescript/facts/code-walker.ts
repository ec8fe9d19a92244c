import { countUpTo } from '../../../../common/lines.ts';
import { escapeRegExp } from '../../../../common/text.ts';
import { hashText, mix } from '../../../graph/hash.ts';
import { isModuleExports, type CommonJsExports } from './commonjs.ts';
import type { ImportCollector } from './imports.ts';
import { IMPORTING_WORDS, inlineImport } from './inline-imports.ts';
import { ts, type Syntax } from './parser.ts';
import { OpenSection, sectionAt, type SectionCode } from './sections.ts';
import { Shadows } from './shadows.ts';
import { hidesFromShape, roleOf, scopeOf, plainResultOf } from './syntax-roles.ts';
import type { Piece } from './top-level.ts';

// Read once, because both objects are slow dictionaries and these are needed for every node.
const { forEachChild } = ts;
const {
  CallExpression,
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
const END_OF_NODE = -1;

export interface Code {
  hash: number;
  shape: number;
  uses: readonly string[];
  shapeUses: readonly string[];
  inferred: boolean;
  /** The declaration without its members comes first. */
  sections: readonly SectionCode[];
}

/** A declaration's `Code` while the walk still adds to it. */
interface OpenCode extends Pick<Code, 'hash' | 'shape' | 'inferred'> {
  uses: Set<string>;
  shapeUses: Set<string>;
  sections: OpenSection[];
}

interface Reference {
  node: Syntax.Identifier;
  member: Syntax.MemberName | undefined;
  isVisible: boolean;
  /** Where its section notes it. */
  names: Set<string>;
}

/** One pass over a declaration: hashes its syntax tree, so comments and layout drop out, and finds what it uses. */
export class CodeWalker {
  private code = emptyCode();
  private section = new OpenSection();
  private readonly ancestors: Syntax.Node[] = [];
  private references: Reference[] = [];
  private shadows?: Shadows;
  /** Whether the walk is in a part that the declaration's users can see. */
  private isVisible = true;
  /** While it is set, only the nodes that hold one of these positions are visited. */
  private places?: readonly number[];

  constructor(
    private readonly topNames: Pick<ReadonlySet<string>, 'has'>,
    private readonly imports: ImportCollector,
    private readonly commonJs: CommonJsExports,
    private readonly isJavaScript: boolean,
  ) {}

  read(root: Syntax.Node): Code {
    this.code = emptyCode();
    this.code.sections.push((this.section = new OpenSection()));
    this.references = [];
    this.shadows = undefined;
    this.visit(root);
    for (const reference of this.references) this.settle(reference);
    const { hash, shape, uses, shapeUses, inferred, sections } = this.code;
    return {
      hash,
      shape,
      uses: [...uses],
      shapeUses: [...shapeUses],
      inferred,
      sections: sections.map((section) => section.close()),
    };
  }

  /** Adds to the file's imports and exports what reading each piece would, but passes over the code that cannot add any. */
  skim(pieces: readonly Piece[], text: string): void {
    this.places = Array.from(text.matchAll(summaryWordsOf(this.imports)), ({ index }) => index);
    for (const { node } of pieces) if (this.isWanted(node)) this.read(node);
    this.places = undefined;
  }

  private isWanted({ pos, end }: Syntax.Node): boolean {
    return !this.places || (this.places[countUpTo(this.places, pos - 1)] ?? end) < end;
  }

  private readonly visit = (node: Syntax.Node): void => {
    if (!this.isWanted(node)) return;
    const { kind } = node;
    if (kind === Identifier) return this.visitIdentifier(node as Syntax.Identifier);
    // Neither changes what the code does.
    if (kind === ExportKeyword || kind === DefaultKeyword || kind === EmptyStatement) return;
    if (kind < FirstNode) return this.visitToken(node);
    const isLayout = kind === ParenthesizedExpression || kind === ParenthesizedType;
    if (kind === JsxExpression && !(node as Syntax.JsxExpression).expression) return;

    const wasVisible = this.isVisible;
    const outer = this.section;
    const member = this.ancestors.length === 1 && sectionAt(node, this.ancestors[0], this.imports);
    if (member) this.code.sections.push((this.section = member));
    if (wasVisible) this.enterVisible(node);
    if (!isLayout) this.absorb(mix(kind, detailOf(node, kind)));
    if (kind === CallExpression || kind === NewExpression || kind === ImportType) {
      for (const use of inlineImport(node, this.ancestors, this.imports) ?? [])
        this.use(use, this.isVisible, this.section.namesAt(this.ancestors));
    } else if (kind === PropertyAccessExpression && this.commonJs.isPossible && isModuleExports(node))
      this.noticeExports(node);
    this.ancestors.push(node);
    forEachChild(node, this.visit);
    this.ancestors.pop();
    if (!isLayout) this.absorb(END_OF_NODE);
    this.section = outer;
    this.isVisible = wasVisible;
  };

  /** Leaves the shape at a body or an initializer whose type is written out, or plain to see. */
  private enterVisible(node: Syntax.Node): void {
    const hides = hidesFromShape(node, this.ancestors);
    if (hides === undefined) return;
    const result = hides ? 0 : plainResultOf(node, this.ancestors.at(-1));
    // JavaScript has its types in comments, which are not read here.
    if (result === undefined || this.isJavaScript) this.code.inferred = true;
    else {
      this.code.shape = mix(this.code.shape, result);
      this.isVisible = false;
    }
  }

  private visitToken(node: Syntax.Node): void {
    const wasVisible = this.isVisible;
    if (wasVisible) this.enterVisible(node);
    const { text } = node as Partial<Syntax.LiteralLikeNode>;
    if (node.kind === JsxText) {
      const words = text?.trim().replace(/\s+/g, ' ');
      if (words) this.absorb(hashText(words));
    } else if (text !== undefined && (this.ancestors.at(-1) as Syntax.NamedDeclaration | undefined)?.name === node) {
      // A quoted property name equals the bare one.
      this.absorb(hashText(text));
    } else this.absorb(mix(node.kind, text === undefined ? 0 : hashText(text)));
    this.isVisible = wasVisible;
  }

  private visitIdentifier(node: Syntax.Identifier): void {
    const { text } = node;
    const wasVisible = this.isVisible;
    if (wasVisible) this.enterVisible(node);
    this.absorb(hashText(text));
    this.section.noticeName(node, this.ancestors.at(-1));
    if (text === 'exports' || this.topNames.has(text)) this.classify(node);
    this.isVisible = wasVisible;
  }

  private classify(node: Syntax.Identifier): void {
    const parent = this.ancestors.at(-1);
    const role = parent ? roleOf(node, parent) : 'reference';
    if (role === 'binding') {
      const scope = scopeOf(this.ancestors);
      if (scope) (this.shadows ??= new Shadows()).add(node.text, scope);
    } else if (role === 'reference') {
      if (!this.topNames.has(node.text)) return this.noticeExports(node);
      const member =
        parent &&
        (ts.isPropertyAccessExpression(parent) ? parent.name : ts.isQualifiedName(parent) ? parent.right : undefined);
      this.references.push({ node, member, isVisible: this.isVisible, names: this.section.namesAt(this.ancestors) });
    }
  }

  /** A name can be used above the line that shadows it, so references are settled after the walk. */
  private settle({ node, member, isVisible, names }: Reference): void {
    if (this.shadows?.covers(node)) return;
    const entry = this.imports.moduleObjects.get(node.text);
    if (entry && member) this.imports.addMember(entry, member.text, member);
    this.use(entry && member ? `${node.text}.${member.text}` : node.text, isVisible, names);
  }

  private use(name: string, isVisible: boolean, ofSection: Set<string>): void {
    ofSection.add(name);
    this.code.uses.add(name);
    if (isVisible) this.code.shapeUses.add(name);
  }

  private noticeExports(node: Syntax.Node): void {
    this.commonJs.notice(node, this.ancestors.at(-1), this.ancestors.at(-2));
  }

  private absorb(value: number): void {
    this.code.hash = mix(this.code.hash, value);
    this.section.hash = mix(this.section.hash, value);
    if (this.isVisible) this.code.shape = mix(this.code.shape, value);
  }
}

/** Matches all code whose walk can add to the file's imports or exports. An escape could spell any of these words. */
function summaryWordsOf({ moduleObjects }: ImportCollector): RegExp {
  const words = ['exports', ...IMPORTING_WORDS, ...Array.from(moduleObjects.keys(), escapeRegExp)];
  return new RegExp(`(?<!\\w)(${words.join('|')})(?!\\w)|\\\\u`, 'g');
}

function emptyCode(): OpenCode {
  return { hash: 0, shape: 0, uses: new Set(), shapeUses: new Set(), inferred: false, sections: [] };
}

/** What a node means beyond its kind and its children. */
function detailOf(node: Syntax.Node, kind: Syntax.SyntaxKind): number {
  switch (kind) {
    case PrefixUnaryExpression:
    case PostfixUnaryExpression:
    case TypeOperator:
      return (node as Syntax.PrefixUnaryExpression).operator;
    case HeritageClause:
      return (node as Syntax.HeritageClause).token;
    case VariableDeclarationList:
      return node.flags & ts.NodeFlags.BlockScoped;
    case ImportType:
      return Number((node as Syntax.ImportTypeNode).isTypeOf);
    default:
      return 0;
  }
}
