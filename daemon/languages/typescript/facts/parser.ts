// The parser of the TypeScript that ts-morph bundles, without the rest of the compiler. scripts/cut-parser.mjs writes it.
import type { ts as TypeScript } from 'ts-morph';
import { builtFile } from '../../../../common/build.ts';
import { CodeCache } from '../../../../common/code-cache.ts';

/** The types of the syntax tree, such as `Syntax.Node`. */
export type { ts as Syntax } from 'ts-morph';

/** What the parser leaves on a source file without declaring it. */
export interface ParsedFile extends TypeScript.SourceFile {
  parseDiagnostics: TypeScript.DiagnosticWithLocation[];
}

type NodeTest = Extract<keyof typeof TypeScript, `is${string}`>;
type Enumeration = 'JSDocParsingMode' | 'NodeFlags' | 'ScriptKind' | 'ScriptTarget' | 'SyntaxKind';
type Parser = Pick<
  typeof TypeScript,
  NodeTest | Enumeration | 'canHaveModifiers' | 'createSourceFile' | 'forEachChild'
>;

export const ts = new CodeCache().require(builtFile('vendor/typescript-parser.cjs')) as Parser;
