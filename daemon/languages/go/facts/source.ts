import { hashText, mix } from '../../../graph/hash.ts';
import type { Facts } from '../../../graph/language.ts';
import { declarationsOf } from './declarations.ts';
import { SourceText } from './source-text.ts';
import { child, specsOf, type Parsed, type Syntax } from './tree.ts';
import type { Import, SourceSummary } from './types.ts';

const LEADING_COMMENTS = /^(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/;

export function readSource(text: string, { root, errorAt }: Parsed): Facts {
  const source = new SourceText(text);
  const header = LEADING_COMMENTS.exec(text)?.[0] ?? '';
  const name = /^package\s+(?:\/\*.*?\*\/\s*)?([\p{L}\p{N}_]+)/u.exec(text.slice(header.length))?.[1] ?? '';
  const imports = root.children
    .filter(({ type }) => type === 'import_declaration')
    .flatMap(specsOf)
    .filter(({ type }) => type === 'import_spec')
    .map((spec) => importOf(spec, source));
  const declarations = declarationsOf(root, source);
  const constraint = constraintOf(header);
  const embeds = embedsOf(source);
  const usesCgo = imports.some(({ path }) => path === 'C');
  const summary: SourceSummary = {
    package: name,
    packageLine: source.lineAt(header.length),
    constraint,
    imports,
    embeds: embeds.length > 0 ? embeds : undefined,
    includes: usesCgo ? includesOf(source) : undefined,
    hasCgoFlags: (usesCgo && text.includes('#cgo')) || undefined,
    lacksBody: root.children.some((node) => node.type === 'function_declaration' && !child(node, 'body')) || undefined,
    // A sum, so that the order of declarations does not count.
    surface: declarations.reduce((sum, { name: own, surface }) => (sum + mix(hashText(own), surface)) | 0, 0),
    syntaxError: errorAt !== undefined || !name ? syntaxErrorOf(source, errorAt ?? 0) : undefined,
  };
  return { summary, declarations };
}

function importOf(spec: Syntax, source: SourceText): Import {
  const path = source.of(child(spec, 'path')).slice(1, -1);
  return { path, line: source.lineAt(spec.start), alias: source.of(child(spec, 'name')) || undefined };
}

function constraintOf(header: string): string | undefined {
  const comments = header.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => (comment.startsWith('//') ? comment : '/**/'));
  const modern = /^[ \t]*\/\/go:build[ \t]+(.+)/m.exec(comments)?.[1];
  if (modern) return modern.trim();
  // The older form counts only before a blank line. In it, a space means "or" and a comma "and".
  const detached = comments.slice(0, Math.max(0, comments.lastIndexOf('\n\n')));
  const lines = Array.from(detached.matchAll(/^[ \t]*\/\/[ \t]*\+build[ \t]+(.+)/gm), ([, terms = '']) =>
    terms.trim().replace(/\s+/g, ' || ').replaceAll(',', ' && '),
  );
  return lines.map((line) => `(${line})`).join(' && ') || undefined;
}

function embedsOf(source: SourceText): [string, number][] {
  return source
    .directives('//go:embed')
    .flatMap(({ text, line }) =>
      Array.from(text.matchAll(/"((?:[^"\\]|\\.)*)"|`([^`]*)`|\S+/g), ([bare, quoted, raw]): [string, number] => [
        quoted?.replace(/\\(["\\])/g, '$1') ?? raw ?? bare,
        line,
      ]),
    );
}

function includesOf(source: SourceText): [string, number][] {
  return Array.from(source.text.matchAll(/#\s*include\s+"([^"\n]+)"/g), ({ 1: header = '', index }) => [
    header,
    source.lineAt(index),
  ]);
}

function syntaxErrorOf(source: SourceText, offset: number): SourceSummary['syntaxError'] {
  const certain = source.certainFault();
  const fault = certain ?? { line: source.lineAt(offset), message: 'unexpected syntax' };
  return { ...fault, isCertain: certain !== undefined, words: source.words() };
}
