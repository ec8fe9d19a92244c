import { remember, unique } from '../../../../common/collections.ts';
import { CodeWalker } from './code-walker.ts';
import { CommonJsExports } from './commonjs.ts';
import { exportListOf, type Export } from './export-list.ts';
import { ImportCollector } from './imports.ts';
import { jsDocTypesIn } from './jsdoc-types.ts';
import { markMocked } from './mocks.ts';
import { markOwnFiles } from './own-files.ts';
import { ts, type ParsedFile } from './parser.ts';
import { declarationOf, partsOf, type Part } from './parts.ts';
import { PassageMemory, placedParts, type Passage } from './passages.ts';
import { TopLevel } from './top-level.ts';
import { COMMENT_TYPE, WHOLE, type ScriptFacts, type ScriptSummary } from './types.ts';

const FILE_NAMES = { ts: 'file.ts', tsx: 'file.tsx', dts: 'file.d.ts', js: 'file.jsx' };
const OPTIONS = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
const AS_MODULE = {
  ...OPTIONS,
  setExternalModuleIndicator: (file: object): void => void Object.assign(file, { externalModuleIndicator: true }),
};

type Dialect = keyof typeof FILE_NAMES;

/** What JavaScript and a declaration file export depends on the whole file, so they are always parsed whole. */
function memoriesOf(withParts: boolean): Partial<Record<Dialect, PassageMemory>> {
  return {
    ts: new PassageMemory((text) => parse(text, 'ts', AS_MODULE), withParts),
    tsx: new PassageMemory((text) => parse(text, 'tsx', AS_MODULE), withParts),
  };
}

const MEMORIES = { whole: memoriesOf(true), brief: memoriesOf(false) };

export function extractScript(text: string, dialect: Dialect): ScriptFacts {
  const cut = MEMORIES.whole[dialect]?.cut(text);
  const facts = cut && factsOf(cut.head, cut.passages, dialect);
  return facts && !bearsOnPassages(facts.summary) ? facts : extractWhole(text, dialect);
}

/** The same summary for less work, since most code need not be walked for it. */
export function summarizeScript(text: string, dialect: Dialect): ScriptSummary {
  const summaryOf = (source: ParsedFile, passages: readonly Passage[]): ScriptSummary =>
    factsOf(source, passages, dialect, { withDeclarations: false }).summary;
  const cut = MEMORIES.brief[dialect]?.cut(text);
  const summary = cut && summaryOf(cut.head, cut.passages);
  return summary && !bearsOnPassages(summary) ? summary : summaryOf(parse(text, dialect), []);
}

/** The same facts from one parse of all the text, with nothing remembered. */
export function extractWhole(text: string, dialect: Dialect): ScriptFacts {
  return factsOf(parse(text, dialect), [], dialect);
}

function parse(text: string, dialect: Dialect, options = OPTIONS): ParsedFile {
  return ts.createSourceFile(FILE_NAMES[dialect], text, options) as ParsedFile;
}

/** The facts of such imports tell how the rest of the file uses them. */
function bearsOnPassages({ imports }: ScriptSummary): boolean {
  return imports.some(({ kind, names }) => kind !== 'import' || names.some(([name]) => name === WHOLE));
}

/** `passages` follow the text of `source`. */
function factsOf(
  source: ParsedFile,
  passages: readonly Passage[],
  dialect: Dialect,
  { withDeclarations = true } = {},
): ScriptFacts {
  const { text } = source;
  const isModule = ts.isExternalModule(source);
  const imports = new ImportCollector(source);
  const commonJs = new CommonJsExports(!isModule || dialect === 'js');
  const top = new TopLevel(source, imports, commonJs);
  for (const passage of passages) {
    if (withDeclarations) for (const name of passage.names) top.names.add(name);
    for (const [name, local] of passage.exports) top.exports.set(name, local);
  }
  const walker = new CodeWalker(top.names, imports, commonJs, dialect === 'js');
  const parts = new Map<string, Part[]>();
  if (withDeclarations) {
    for (const some of [partsOf(top.pieces, walker, imports), placedParts(passages, imports.lineCount, top.names)])
      for (const part of some) for (const name of part.names) remember(parts, name, () => []).push(part);
  } else walker.skim(top.pieces, text);
  if (dialect === 'js') imports.addFromJsDoc();
  markMocked(imports.all, imports.mocks);
  markOwnFiles(source, imports);

  const isCommonJs = commonJs.isUsed && top.exports.size === 0;
  const exports = isCommonJs ? commonJs.exports : top.exports;
  const exportedLocals = new Set(withDeclarations ? exports.values() : []);
  const declarations = Array.from(parts, ([name, own]) => declarationOf(name, own, exportedLocals.has(name)));

  const syntaxError = syntaxErrorOf(source, dialect === 'js');
  const hasJsDocTypes = dialect === 'js' && /@(typedef|callback)\b/.test(text);
  const jsDocTypes = hasJsDocTypes ? unique(jsDocTypesIn(text)) : [];
  const isOpen =
    top.isOpen || commonJs.isOpen || syntaxError || hasJsDocTypes || (dialect === 'js' && !isModule && !isCommonJs);
  const summary: ScriptSummary = {
    imports: imports.all,
    exports: exportListOf([
      ...exports,
      ...jsDocTypes.flatMap((name): Export[] => (exports.has(name) ? [] : [[name, COMMENT_TYPE]])),
    ]),
    format: isCommonJs ? 'commonjs' : isModule ? 'esm' : 'script',
    open: isOpen ? true : undefined,
    global: top.hasGlobalBlock || (dialect !== 'js' && !isModule && top.declaresNames) ? true : undefined,
    augments: top.augments.length > 0 ? top.augments : undefined,
    tsCheck: dialect === 'js' && /^\s*\/\/\s*@ts-check\b/m.test(text) ? true : undefined,
    syntaxError,
  };
  return { summary, declarations };
}

function syntaxErrorOf(source: ParsedFile, isJavaScript: boolean): ScriptSummary['syntaxError'] {
  const errors = source.parseDiagnostics.filter(({ code }) => !(isJavaScript && SLOPPY_MODE_CODES.has(code)));
  const [first] = errors;
  if (!first) return undefined;
  const { line } = source.getLineAndCharacterOfPosition(first.start);
  const lineText = source.text.slice(source.getLineStarts()[line], source.getLineStarts()[line + 1]);
  const isTemplate = /<%|\{%|(?<![=(\s]\s?)\{\{|^\s*\{\{|\{\{[#/]|^---\s*$/m.test(lineText);
  const isFlow = isJavaScript && /@(no)?flow\b|^import typeof |^(export )?(opaque )?type \w+ = /m.test(source.text);
  const isNodeOnly = isJavaScript && NODE_ONLY_SYNTAX.test(lineText);
  const isXml = /^\s*<(\?xml|!DOCTYPE)/.test(source.text);
  return {
    line: line + 1,
    message: typeof first.messageText === 'string' ? first.messageText : first.messageText.messageText,
    isConflict: first.code === CONFLICT_MARKER_CODE ? true : undefined,
    doubtful: isTemplate || isFlow || isNodeOnly || isXml ? true : undefined,
  };
}

/** A call of one of V8's own functions, and the import of a module's source. Node runs both, and the parser knows neither. */
const NODE_ONLY_SYNTAX = /(^|[(,=!]|return)\s*%[A-Z]\w+\(|\bimport source \w+ from\b/;
/** Old octal forms, which the parser rejects although plain scripts may use them. */
const SLOPPY_MODE_CODES = new Set([1121, 1487, 1488, 1489]);
const CONFLICT_MARKER_CODE = 1185;
