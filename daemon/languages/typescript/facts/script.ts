import { remember } from '../../../../common/collections.ts';
import { mix } from '../../../graph/hash.ts';
import { CodeWalker, type Code } from './code-walker.ts';
import { CommonJsExports } from './commonjs.ts';
import { ImportCollector } from './imports.ts';
import { FileWithKnownTypes } from './known-types.ts';
import { markMocked } from './mocks.ts';
import { markOwnFiles } from './own-files.ts';
import { ts, type ParsedFile, type Syntax } from './parser.ts';
import { storedSections } from './sections.ts';
import { TopLevel, type Piece } from './top-level.ts';
import type { ScriptDeclaration, ScriptFacts, ScriptSummary } from './types.ts';

const FILE_NAMES = { ts: 'file.ts', tsx: 'file.tsx', dts: 'file.d.ts', js: 'file.jsx' };
const EVERY_NAME = { has: (): boolean => true };

interface Part {
  piece: Piece;
  code: Code;
}

export function extractScript(text: string, dialect: keyof typeof FILE_NAMES): ScriptFacts {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const parse = (code: string): ParsedFile => ts.createSourceFile(FILE_NAMES[dialect], code, options) as ParsedFile;
  const file = dialect === 'js' ? undefined : new FileWithKnownTypes(text, parse);
  const source = file?.source ?? parse(text);
  const isModule = ts.isExternalModule(source);
  const imports = new ImportCollector(source);
  const commonJs = new CommonJsExports(!isModule || dialect === 'js');
  const top = new TopLevel(source, imports, commonJs);
  const walker = new CodeWalker(top.names, imports, commonJs, dialect === 'js');
  const walkAlone = (node: Syntax.Node): Code => new CodeWalker(EVERY_NAME, imports, commonJs, false).read(node);

  const parts = new Map<string, Part[]>();
  for (const piece of top.pieces) {
    const known = isModule ? file?.codeOf(piece.node, top.names, walkAlone) : undefined;
    const part = { piece, code: known ?? walker.read(piece.node) };
    for (const name of piece.names) remember(parts, name, () => []).push(part);
  }
  if (dialect === 'js') imports.addFromJsDoc();
  markMocked(imports.all, imports.mocks);
  markOwnFiles(source, imports);

  const isCommonJs = commonJs.isUsed && top.exports.size === 0;
  const exports = isCommonJs ? commonJs.exports : top.exports;
  const exportedLocals = new Set(exports.values());
  const declarations = Array.from(parts, ([name, own]) => declarationOf(name, own, exportedLocals.has(name), imports));

  const syntaxError = syntaxErrorOf(source, dialect === 'js');
  const hasJsDocTypes = dialect === 'js' && /@(typedef|callback)\b/.test(text);
  const isOpen =
    top.isOpen || commonJs.isOpen || syntaxError || hasJsDocTypes || (dialect === 'js' && !isModule && !isCommonJs);
  const summary: ScriptSummary = {
    imports: imports.all,
    exports: [...exports],
    format: isCommonJs ? 'commonjs' : isModule ? 'esm' : 'script',
    open: isOpen ? true : undefined,
    global: top.hasGlobalBlock || (dialect !== 'js' && !isModule && top.declaresNames) ? true : undefined,
    augments: top.augments.length > 0 ? top.augments : undefined,
    tsCheck: dialect === 'js' && /^\s*\/\/\s*@ts-check\b/m.test(text) ? true : undefined,
    syntaxError,
  };
  return { summary, declarations };
}

/** Overloads, and a type and a value of one name, are one declaration. */
function declarationOf(name: string, parts: Part[], exported: boolean, imports: ImportCollector): ScriptDeclaration {
  const first = parts[0]?.piece;
  const last = parts.findLast(({ piece }) => piece.kind === first?.kind)?.piece;
  const [uses, shapeUses] = [new Set<string>(), new Set<string>()];
  let [hash, shape] = [0, 0];
  for (const { piece, code } of parts) {
    hash = mix(hash, code.hash);
    shape = mix(shape, mix(code.shape, piece.variant ?? 0));
    for (const use of code.uses) uses.add(use);
    for (const use of code.shapeUses) shapeUses.add(use);
  }
  return {
    name,
    kind: first?.kind ?? '',
    line: first ? imports.lineOf(first.node) : 1,
    endLine: last && imports.endLineOf(last.node),
    exported,
    hash,
    shape,
    uses: [...uses],
    shapeUses: shapeUses.size < uses.size ? [...shapeUses] : undefined,
    inferred: parts.some(({ code }) => code.inferred) ? true : undefined,
    sections: storedSections(
      parts.flatMap(({ code }) => code.sections),
      (node) => imports.lineOf(node),
    ),
  };
}

function syntaxErrorOf(source: ParsedFile, isJavaScript: boolean): ScriptSummary['syntaxError'] {
  const errors = source.parseDiagnostics.filter(({ code }) => !(isJavaScript && SLOPPY_MODE_CODES.has(code)));
  const [first] = errors;
  if (!first) return undefined;
  const { line } = source.getLineAndCharacterOfPosition(first.start);
  const lineText = source.text.slice(source.getLineStarts()[line], source.getLineStarts()[line + 1]);
  const isTemplate = /<%|\{%|(?<![=(\s]\s?)\{\{|^\s*\{\{|\{\{[#/]|^---\s*$/m.test(lineText);
  const isFlow = isJavaScript && /@(no)?flow\b|^import typeof |^(export )?(opaque )?type \w+ = /m.test(source.text);
  const isXml = /^\s*<(\?xml|!DOCTYPE)/.test(source.text);
  return {
    line: line + 1,
    message: ts.flattenDiagnosticMessageText(first.messageText, ' '),
    isConflict: first.code === CONFLICT_MARKER_CODE ? true : undefined,
    doubtful: isTemplate || isFlow || isXml ? true : undefined,
  };
}

/** Old octal forms, which the parser rejects although plain scripts may use them. */
const SLOPPY_MODE_CODES = new Set([1121, 1487, 1488, 1489]);
const CONFLICT_MARKER_CODE = 1185;
