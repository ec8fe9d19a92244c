// Generated files of types are often most of a history's bytes, and each version repeats nearly all of the one before.
// So a thread remembers the types of large files, and does not parse one again. The facts are the same either way.
import { remember } from '../../../../common/collections.ts';
import type { Code } from './code-walker.ts';
import { ts, type ParsedFile, type Syntax } from './parser.ts';
import { SectionCode } from './sections.ts';

const MIN_FILE_LENGTH = 32 * 1024;
const MAX_REMEMBERED_LENGTH = 8 * 1024 * 1024;
/** Several generated files often have their own type of one name. */
const VERSIONS_A_NAME = 12;
const TYPE_START = /^export (type|interface|enum) (\w+)/gm;
/** What these mean depends on the file around them. */
const CONTEXT_BOUND = new Set([
  ts.SyntaxKind.CallExpression,
  ts.SyntaxKind.NewExpression,
  ts.SyntaxKind.ImportType,
  ts.SyntaxKind.QualifiedName,
  ts.SyntaxKind.PropertyAccessExpression,
  ts.SyntaxKind.ArrayLiteralExpression,
  ts.SyntaxKind.BindingElement,
]);

interface KnownType extends Pick<Code, 'hash' | 'shape' | 'inferred'> {
  text: string;
  /** Every name that it refers to, declared in its file or not. */
  uses: string[];
  shapeUses: string[];
}

const byName = new Map<string, KnownType[]>();
let rememberedLength = 0;

/** A parsed file in which each known type is an empty one of the same name, at the same place. */
export class FileWithKnownTypes {
  readonly source: ParsedFile;
  private readonly standIns = new Map<Syntax.Node, KnownType>();

  constructor(text: string, parse: (text: string) => ParsedFile) {
    this.source = (text.length >= MIN_FILE_LENGTH && this.parseBlanked(text, parse)) || parse(text);
  }

  /** The code of a plain type in a large file. `walk` must take every name for a top-level one. */
  codeOf(node: Syntax.Node, topNames: ReadonlySet<string>, walk: (node: Syntax.Node) => Code): Code | undefined {
    const known = this.standIns.get(node) ?? this.learn(node, walk);
    if (!known) return undefined;
    const { hash, shape, inferred } = known;
    const declared = (names: string[]): Set<string> => new Set(names.filter((name) => topNames.has(name)));
    const section = new SectionCode();
    const shapeUses = declared(known.shapeUses);
    section.hash = hash;
    for (const name of known.uses) if (topNames.has(name)) section.uses.add(name);
    return { hash, shape, inferred, uses: section.uses, shapeUses, sections: [section] };
  }

  private parseBlanked(text: string, parse: (text: string) => ParsedFile): ParsedFile | undefined {
    const byEnd = new Map<number, KnownType>();
    let [blanked, copied] = ['', 0];
    for (const { index, 1: keyword, 2: name = '' } of text.matchAll(TYPE_START)) {
      const known = byName
        .get(name)
        ?.find((version) => text.slice(index, index + version.text.length) === version.text);
      const opening = `export ${keyword === 'enum' ? 'enum' : 'interface'} ${name}{`;
      if (!known || index < copied || known.text.length <= opening.length) continue;
      blanked += `${text.slice(copied, index)}${opening.padEnd(known.text.length - 1)}}`;
      copied = index + known.text.length;
      byEnd.set(copied, known);
    }
    if (byEnd.size === 0) return undefined;
    const source = parse(blanked + text.slice(copied));
    // Lines and comments are read from the real text.
    source.text = text;
    const found = source.statements.flatMap((node) => {
      const known = byEnd.get(node.end);
      const isIntact = known && node.getStart(source) === node.end - known.text.length;
      return isIntact ? [[node, known] as const] : [];
    });
    // What looked like a type may have stood in a comment, a template or a namespace.
    if (found.length < byEnd.size || source.parseDiagnostics.length > 0) return undefined;
    for (const [node, known] of found) this.standIns.set(node, known);
    return source;
  }

  private learn(node: Syntax.Node, walk: (node: Syntax.Node) => Code): KnownType | undefined {
    const { source } = this;
    if (source.text.length < MIN_FILE_LENGTH || source.parseDiagnostics.length > 0) return undefined;
    // Without its semicolon, the same text could be the start of a longer type.
    const isClosedAlias = ts.isTypeAliasDeclaration(node) && source.text[node.end - 1] === ';';
    if (!(isClosedAlias || ts.isInterfaceDeclaration(node) || ts.isEnumDeclaration(node)) || isContextBound(node))
      return undefined;
    const { hash, shape, inferred, uses, shapeUses } = walk(node);
    const text = source.text.slice(node.getStart(source), node.end);
    // A copy, because a slice of a string keeps the whole file in memory.
    const known = structuredClone({ text, hash, shape, inferred, uses: [...uses], shapeUses: [...shapeUses] });
    if ((rememberedLength += text.length) > MAX_REMEMBERED_LENGTH) {
      byName.clear();
      rememberedLength = text.length;
    }
    const versions = remember(byName, structuredClone(node.name.text), () => []);
    if (versions.unshift(known) > VERSIONS_A_NAME) rememberedLength -= versions.pop()?.text.length ?? 0;
    return known;
  }
}

function isContextBound(node: Syntax.Node): boolean {
  return CONTEXT_BOUND.has(node.kind) || (ts.forEachChild(node, isContextBound) ?? false);
}
