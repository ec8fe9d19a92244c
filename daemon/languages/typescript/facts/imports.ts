import { countUpTo, lineStartsOf } from '../../../../common/lines.ts';
import type { Mock } from './mocks.ts';
import { ts, type Syntax } from './parser.ts';
import { WHOLE, type Import } from './types.ts';

const EXCUSED_LINE = /@ts-(ignore|expect-error)|eslint-disable.*no-unresolved/;
const EXCUSED_CALL = /webpackIgnore|turbopackIgnore|@vite-ignore/;
const UNCHECKED_FILE = /^\/\/ *@ts-nocheck\b/m;
const REQUIRE_FROM_ELSEWHERE = /\brequire\s*=\s*[\w.]*createRequire\((?![^;\n]{0,40}(import\.meta|__filename))/;
const JSDOC_IMPORT = /\bimport\(['"]([^'"\n]+)['"]\)|@import\s[^'"@]+\sfrom\s+['"]([^'"\n]+)['"]/g;

/** The literal in `require('…')`. */
export function requiredSpecifier(node: Syntax.Node): Syntax.StringLiteralLike | undefined {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression) || node.expression.text !== 'require')
    return undefined;
  const [argument] = node.arguments;
  return argument && node.arguments.length === 1 && ts.isStringLiteralLike(argument) ? argument : undefined;
}

/** Collects a file's references to other files. */
export class ImportCollector {
  readonly all: Import[] = [];
  readonly mocks: Mock[] = [];
  /** Imports by the local name of their module object. */
  readonly moduleObjects = new Map<string, Import>();
  private readonly hasExcuses: boolean;
  private readonly requiresFromElsewhere: boolean;
  private readonly lineStarts: readonly number[];
  private isUnchecked?: boolean;

  constructor(private readonly source: Syntax.SourceFile) {
    this.lineStarts = scriptLineStarts(source.text);
    this.hasExcuses = EXCUSED_LINE.test(source.text);
    this.requiresFromElsewhere = source.text.includes('createRequire(') && REQUIRE_FROM_ELSEWHERE.test(source.text);
    for (const { fileName, pos } of source.referencedFiles) {
      const specifier = /^(\.\.?)?[/\\]/.test(fileName) ? fileName : `./${fileName}`;
      this.all.push({ specifier, line: this.lineAt(pos), kind: 'path', names: [] });
    }
  }

  /** A last line without a line end does not count. */
  get lineCount(): number {
    return this.lineStarts.length - 1;
  }

  lineOf(node: Syntax.Node): number {
    return this.lineAt(node.getStart(this.source));
  }

  endLineOf(node: Syntax.Node): number {
    return this.lineAt(node.end - 1);
  }

  locals(): string[] {
    return this.all.flatMap(({ names }) => names.map(([, local]) => local));
  }

  add(specifier: Syntax.StringLiteralLike, kind: Import['kind'], attributes?: Syntax.ImportAttributes): Import {
    const entry: Import = { specifier: specifier.text, line: this.lineOf(specifier), kind, names: [] };
    const comments = this.source.text.slice(specifier.pos, specifier.getStart(this.source));
    if (this.isExcused(entry.line) || EXCUSED_CALL.test(comments)) entry.optional = true;
    if (kind === 'require' && this.requiresFromElsewhere) entry.doubtful = true;
    const mode = attributes?.elements.find(({ name }) => name.text === 'resolution-mode')?.value;
    if (mode && ts.isStringLiteralLike(mode)) entry.mode = mode.text === 'require' ? 'require' : 'import';
    this.all.push(entry);
    return entry;
  }

  /** Gives the module object a local name, made up unless one is passed. */
  bindWhole(entry: Import, local = `#${this.all.length}`): string {
    entry.names.push([WHOLE, local, entry.line]);
    this.moduleObjects.set(local, entry);
    return local;
  }

  addMember(entry: Import, name: string, node: Syntax.Node): void {
    if (entry.names.some(([imported]) => imported === name)) return;
    const line = this.lineOf(node);
    if (!this.isExcused(line) && !isExpectedAbsent(this.source.text, node)) entry.names.push([name, '', line, 1]);
  }

  addDeclaration({ moduleSpecifier, importClause, attributes }: Syntax.ImportDeclaration): void {
    if (!ts.isStringLiteralLike(moduleSpecifier)) return;
    const entry = this.add(moduleSpecifier, 'import', attributes);
    // Only the compiler would follow it, and it was told not to.
    if (
      importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword &&
      (this.isUnchecked ??= UNCHECKED_FILE.test(this.source.text))
    )
      entry.optional = true;
    if (importClause?.name) this.bind(entry, 'default', importClause.name.text, importClause.name);
    const bindings = importClause?.namedBindings;
    if (bindings && ts.isNamespaceImport(bindings)) this.bindWhole(entry, bindings.name.text);
    else
      for (const item of bindings?.elements ?? [])
        this.bind(entry, (item.propertyName ?? item.name).text, item.name.text, item);
  }

  /** Returns the exported names with their made-up locals. */
  addReexport({ moduleSpecifier, exportClause, attributes }: Syntax.ExportDeclaration): [string, string][] {
    if (!moduleSpecifier || !ts.isStringLiteralLike(moduleSpecifier)) return [];
    const entry = this.add(moduleSpecifier, 'import', attributes);
    if (!exportClause) {
      entry.star = true;
      return [];
    }
    if (ts.isNamespaceExport(exportClause)) {
      return [[exportClause.name.text, this.bindWhole(entry, `#${exportClause.name.text}`)]];
    }
    return exportClause.elements.map((item) => {
      this.bind(entry, (item.propertyName ?? item.name).text, `#${item.name.text}`, item);
      return [item.name.text, `#${item.name.text}`];
    });
  }

  /** Takes `import name = require('…')`, and says whether it was that. */
  addEquals({ name, moduleReference }: Syntax.ImportEqualsDeclaration): boolean {
    if (!ts.isExternalModuleReference(moduleReference) || !ts.isStringLiteralLike(moduleReference.expression))
      return false;
    this.bindWhole(this.add(moduleReference.expression, 'require'), name.text);
    return true;
  }

  /** Takes `const name = require('…')` or its plain destructuring, and says whether it was that. */
  addRequireBinding({ name, initializer, type }: Syntax.VariableDeclaration): boolean {
    const specifier = initializer && !type ? requiredSpecifier(initializer) : undefined;
    if (!specifier) return false;
    if (ts.isIdentifier(name)) {
      this.bindWhole(this.add(specifier, 'require'), name.text);
      return true;
    }
    const bindings = ts.isObjectBindingPattern(name) ? name.elements.map(plainBinding) : [undefined];
    if (!bindings.every((binding) => binding !== undefined)) return false;
    const entry = this.add(specifier, 'require');
    for (const { imported, local } of bindings) this.bind(entry, imported, local.text, local);
    return true;
  }

  addStarRequire(call: Syntax.Expression): void {
    const specifier = requiredSpecifier(call);
    if (specifier) this.add(specifier, 'require').star = true;
  }

  /** The types that JavaScript imports in its comments. */
  addFromJsDoc(): void {
    const { text } = this.source;
    for (let start = text.indexOf('/**'); start >= 0;) {
      const end = text.indexOf('*/', start + 2);
      if (end < 0) return;
      for (const match of text.slice(start, end).matchAll(JSDOC_IMPORT)) {
        const specifier = match[1] ?? match[2] ?? '';
        this.all.push({
          specifier,
          line: this.lineAt(start + match.index),
          kind: 'mention',
          names: [],
          optional: true,
        });
      }
      start = text.indexOf('/**', end);
    }
  }

  private bind(entry: Import, imported: string, local: string, node: Syntax.Node): void {
    const line = this.lineOf(node);
    if (this.isExcused(line)) entry.optional = true;
    entry.names.push([imported, local, line]);
  }

  private isExcused(line: number): boolean {
    if (!this.hasExcuses) return false;
    const starts = this.lineStarts;
    return line > 1 && EXCUSED_LINE.test(this.source.text.slice(starts[line - 2], starts[line - 1]));
  }

  private lineAt(position: number): number {
    return countUpTo(this.lineStarts, position);
  }
}

/** Whether a test says that this member of a module is gone, as `expect(api.old).toBeUndefined()` does. */
function isExpectedAbsent(text: string, { pos, end }: Syntax.Node): boolean {
  if (text[end] !== ')') return false;
  const [before, after] = [text.slice(Math.max(0, pos - 80), pos), text.slice(end, end + 20)];
  return /^\)\.(toBeUndefined|to\.be\.undefined)/.test(after) || /\bassert\.isUndefined\([\w$]+\.$/.test(before);
}

/** Counts lines as the compiler does. Its own way looks at each character, and is far slower. */
function scriptLineStarts(text: string): number[] {
  if (!/[\r\u2028\u2029]/.test(text)) return lineStartsOf(text);
  return [0, ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (end) => end.index + end[0].length)];
}

/** `name` or `property: name`, with no default, rest or nesting. */
export function plainBinding(
  element: Syntax.BindingElement,
): { imported: string; local: Syntax.Identifier } | undefined {
  const property = element.propertyName ?? element.name;
  if (element.initializer || element.dotDotDotToken || !ts.isIdentifier(element.name)) return undefined;
  return ts.isIdentifier(property) || ts.isStringLiteral(property)
    ? { imported: property.text, local: element.name }
    : undefined;
}
