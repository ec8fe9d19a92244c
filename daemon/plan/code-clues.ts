// What the changed lines of a declaration give away. These rules of thumb fit any language with C's looks.
import { unique } from '../../common/collections.ts';
import { lastPart, type Declaration } from '../graph/language.ts';
import { linesOfDeclaration, ownLinesIn, type Edit, type Line, type Version } from './edits.ts';
import { WORD } from './refactorings.ts';

/** A longer line is minified or data. It says nothing, and is slow to search. */
export const MAX_LINE_LENGTH = 400;
/** Go's directives only look like comments. */
const COMMENT = /^(\/\/(?!go:| \+build)|\/\*|\*|<!--|# )/;
export const TRAILING_COMMENT = / \/\/( |nolint)[^'"`]*$/;
const LINT_DIRECTIVE = /\/[/*] ?(nolint|(es|ox)lint-(dis|en)able|(biome|deno-lint)-ignore|lint:ignore)\b/;
const STYLESHEET = /\.(css|scss|less|pcss)$/;
export const STRING = /'[^']*'|"[^"]*"|`[^`]*`/g;
export const KEYWORDS = new Set(
  `if else for while return const let var function func new this typeof instanceof undefined null nil true false any
  string number boolean void async await export import from type case break continue throw length err select
  interface`.split(/\s+/),
);

export function isComment(text: string): boolean {
  return COMMENT.test(text);
}

/** The changed lines that are no comments. */
export function codeLines({ ownLines, blockComments }: Version): Line[] {
  return ownLines.filter(({ text, number }) => !isComment(text) && !blockComments.has(number));
}

/** How many more of the new lines match than of the old ones. */
export function growthOf(pattern: RegExp, old: readonly string[], fresh: readonly string[]): number {
  const count = (lines: readonly string[]): number => lines.filter((line) => pattern.test(line)).length;
  return count(fresh) - count(old);
}

export function isCommentOnly({ kind, before, after, symbols }: Edit): boolean {
  const hasLines = before.ownLines.length + after.ownLines.length > 0;
  // Statements that only change places are no changed lines, but their symbol changes.
  const hasCode = symbols.changed.length + codeLines(before).length + codeLines(after).length > 0;
  return /^(code|test)$/.test(kind) && hasLines && !hasCode;
}

/** Whether nothing changed but the comments that turn a linter off. */
export function differsInLintOnly(edit: Edit): boolean {
  const comments = [edit.before, edit.after].flatMap(linesWithComments);
  return differsInCommentsOnly(edit) && comments.every(({ text }) => LINT_DIRECTIVE.test(text));
}

/** Whether the versions differ in nothing but spacing, quotes and optional punctuation. */
export function differsInLayoutOnly({ path, before, after, whole }: Edit): boolean {
  const bare = ({ text, ownLines }: Version): string => {
    const own = whole ? ownLines.map((line) => line.text).join('\n') : text;
    return STYLESHEET.test(path) ? bareStyles(own) : own.replace(/[\s;,()'"`]/g, '');
  };
  return after.text !== '' && bare(before) === bare(after);
}

/** Spaces and commas count in a stylesheet: `.a .b`, `.a.b` and `.a, .b` select three different things. */
function bareStyles(text: string): string {
  return (
    text
      .replace(STRING, (quote) => quote.slice(1, -1).replaceAll(' ', '\0'))
      .replace(/\s+/g, ' ')
      .replace(/ ?([{};,>~]) ?|([(:]) | (\)|!important)/g, '$1$2$3')
      // Between brackets, a plus is a sum, which needs its spaces.
      .replace(/ ?\+ ?(?![^(){}]{0,200}\))/g, '+')
      .replace(/;(?=\}|$)/g, '')
      .trim()
  );
}

/** Whether comments changed, and the code around them at most in its spacing, as when Go aligns fields anew. */
export function differsInCommentsOnly({ before, after }: Edit): boolean {
  const code = (version: Version): string =>
    codeLines(version)
      .map(({ text }) => text.replace(TRAILING_COMMENT, '').replace(/\s/g, ''))
      .join('');
  return [before, after].flatMap(linesWithComments).length > 0 && code(before) === code(after);
}

function linesWithComments(version: Version): Line[] {
  const code = new Set(codeLines(version));
  return version.ownLines.filter((line) => !code.has(line) || TRAILING_COMMENT.test(line.text));
}

/** The names in a declaration's new lines that its old code did not have. `where` picks the lines. */
export function newNames(edit: Edit, declaration: Declaration, where: RegExp): string[] {
  const known = new Set(sourceOf(edit.before, declaration.name).match(WORD));
  const words = changedCode(edit.after, declaration.name).flatMap((text) => {
    const part = where.exec(text.replace(STRING, "''"))?.[1];
    return part?.match(WORD) ?? [];
  });
  return unique(words).filter((word) => word.length > 2 && !known.has(word) && !KEYWORDS.has(word));
}

export function lostNames(edit: Edit, declaration: Declaration, where: RegExp): string[] {
  return newNames({ ...edit, before: edit.after, after: edit.before }, declaration, where);
}

export function newMembers(edit: Edit, declaration: Declaration): string[] {
  if (declaration.kind === 'class')
    return newNames(edit, declaration, /^(?:(?:public|static|async|get) )*(?!constructor)(\w+)(?:<.*>)?\(.*\).*\{/);
  const hasMembers = /^(type|enum|interface|struct)$/.test(declaration.kind);
  const isBare = declaration.kind === 'enum' || edit.path.endsWith('.go');
  return hasMembers ? newNames(edit, declaration, isBare ? /^(\w+)/ : /^(?:readonly )?(\w+)\??[:(]/) : [];
}

/** A function's parameters before and after, if they differ: their names, and whether only their types do. */
export function parameterChange(
  { before, after }: Edit,
  { name, kind }: Declaration,
): { gained: string[]; isRetyped: boolean } | undefined {
  if (kind !== 'function' && kind !== 'method') return undefined;
  const lists = [before, after].map((version) => parametersOf(sourceOf(version, name), name));
  if (lists[0]?.join() === lists[1]?.join()) return undefined;
  const [old = [], fresh = []] = lists.map((list) => list.map((parameter) => parameter.match(WORD)?.[0] ?? ''));
  const gained = fresh.length > old.length ? fresh.filter((word) => !old.includes(word)) : [];
  return { gained, isRetyped: old.join() === fresh.join() };
}

/** Whether `user` takes up what `provider` did to a symbol: its new parameters or its new members. */
export function takesUp(user: Edit, provider: Edit): boolean {
  const words = new Set(user.after.ownLines.flatMap(({ text }) => text.match(WORD) ?? []));
  return provider.symbols.changed.some(
    (symbol) =>
      (words.has(symbol.name) && parameterChange(provider, symbol) !== undefined) ||
      newMembers(provider, symbol).some((member) => words.has(member)),
  );
}

/** The names in the lines that changed outside all declarations, which are imports and exports. */
export function importedNames({ before, after }: Edit): Record<'gained' | 'lost' | 'repointed', string[]> {
  const namesIn = (version: Version): string[] =>
    unique(codeLines(version).flatMap(({ text }) => text.replace(STRING, '').match(WORD) ?? [])).filter(
      (word) => !KEYWORDS.has(word) && word !== 'as' && word !== 'default',
    );
  const [old, fresh] = [namesIn(before), namesIn(after)];
  return {
    gained: fresh.filter((name) => !old.includes(name)),
    lost: old.filter((name) => !fresh.includes(name)),
    repointed: fresh.filter((name) => old.includes(name)),
  };
}

/** The words in quotes that a declaration newly compares something with. */
export function newCases(edit: Edit, declaration: Declaration): string[] {
  const old = sourceOf(edit.before, declaration.name);
  const cases = changedCode(edit.after, declaration.name).flatMap(
    (text) => /(?:(?<!typeof \S+ [=!]?)==|\bcase) (['"][\w-]{2,}['"])/.exec(text)?.[1] ?? [],
  );
  return cases.filter((word) => !old.includes(word)).map((word) => `"${word.slice(1, -1)}"`);
}

/** A symbol's lines of code that the other version lacks. A line inside a long text may be anything, and is emptied. */
export function changedCode(version: Version, name: string): string[] {
  const declaration = declarationIn(version, name);
  if (!declaration) return [];
  const quoted = linesInBackticks(version, declaration);
  return codeLines({ ...version, ownLines: ownLinesIn(version, declaration) })
    .map(({ text, number }) => (quoted.has(number) ? '``' : text))
    .filter((text) => text.length <= MAX_LINE_LENGTH);
}

function linesInBackticks(version: Version, declaration: Declaration): Set<number> {
  const inside = new Set<number>();
  let isOpen = false;
  for (const [at, line] of linesOfDeclaration(version, declaration).entries()) {
    if (!line.includes('`')) {
      if (isOpen) inside.add(declaration.line + at);
    } else if (isOpen || !isComment(line.trim())) {
      if (line.replace(/\\.|(['"])`+\1/g, '').split('`').length % 2 === 0) isOpen = !isOpen;
    }
  }
  // A stray backtick, as in a pattern, opens no text.
  return isOpen ? new Set() : inside;
}

/** Without comment lines. */
export function sourceOf(version: Version, name: string): string {
  const declaration = declarationIn(version, name);
  const lines = declaration ? linesOfDeclaration(version, declaration) : [];
  return lines.filter((line) => !isComment(line.trim())).join('\n');
}

export function holdsValue({ kind }: Declaration): boolean {
  return kind === 'constant' || kind === 'variable';
}

function declarationIn({ declarations }: Version, name: string): Declaration | undefined {
  return declarations.find((declaration) => declaration.name === name);
}

function parametersOf(source: string, name: string): string[] {
  // From the name on, since a method's receiver stands before it.
  const start = source.indexOf('(', source.indexOf(lastPart(name)));
  const parameters: string[] = [];
  let [depth, current] = [0, ''];
  for (const character of start < 0 ? '' : source.slice(start + 1, start + 2000).replaceAll('=>', '→')) {
    depth += '([{<'.includes(character) ? 1 : ')]}>'.includes(character) ? -1 : 0;
    if (depth < 0 || (depth === 0 && character === ',')) {
      parameters.push(current.replace(/\s+/g, ' ').trim());
      current = '';
    } else current += character;
    if (depth < 0) break;
  }
  return parameters.filter(Boolean);
}
