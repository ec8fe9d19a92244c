import { TOP_LEVEL, type Declaration } from '../../graph/language.ts';

/** Lines that are compared as one: a declaration with its comment, an import, or any other single line. */
export interface Block {
  kind: 'declaration' | 'import' | 'line' | 'blank';
  /** Blocks with equal keys are versions of each other. */
  key: string;
  lines: string[];
  /** The declarations in it. */
  symbols: string[];
  /** It stands before the first declaration, among the imports. */
  isInHead: boolean;
  /** It is one class and nothing else. */
  isClass?: boolean;
}

export const LEADS_A_DECLARATION = /^\s*(\/\/|\/\*|\*|@)/;
const STARTS_AN_IMPORT = /^\s*(import\b(?!\s*\()|export (type )?[{*])/;
const SPECIFIER = /["']([^"']+)["'][\s;]*$/;

/** `declarations` is undefined for a file whose structure no language knows. */
export function blocksOf(lines: readonly string[], declarations: readonly Declaration[] | undefined): Block[] {
  const spans = spansOf(lines, declarations ?? []);
  const headLength = declarations?.reduce((least, { line }) => Math.min(least, line - 1), Infinity) ?? 0;
  const blocks: Block[] = [];
  for (let at = 0; at < lines.length; at += blocks.at(-1)?.lines.length ?? 1) {
    const text = lines[at] ?? '';
    const span = spans.get(at);
    const isInHead = at < headLength;
    const statement = isInHead && !span ? importAt(lines, at, spans) : undefined;
    if (span) {
      const { end, symbols, isClass } = span;
      blocks.push({
        kind: 'declaration',
        key: `d${symbols[0]}`,
        lines: lines.slice(at, end),
        symbols,
        isInHead: false,
        isClass: isClass && symbols.length === 1,
      });
    } else if (statement) blocks.push({ kind: 'import', ...statement, symbols: [], isInHead });
    else blocks.push({ kind: isBlank(text) ? 'blank' : 'line', key: `l${text}`, lines: [text], symbols: [], isInHead });
  }
  return blocks;
}

export function isBlank(line: string): boolean {
  return /^[ \t\r\n]*$/.test(line);
}

/** How many more brackets the lines open than they close. Those in strings count too, so it is only a hint. */
export function openBrackets(lines: readonly string[]): number {
  let open = 0;
  for (const line of lines)
    for (const [bracket] of line.matchAll(/[[\](){}]/g)) open += '([{'.includes(bracket) ? 1 : -1;
  return open;
}

interface Span {
  end: number;
  symbols: string[];
  isClass: boolean;
}

/** By first line, counted from 0. Declarations that share a line are one span. */
function spansOf(lines: readonly string[], declarations: readonly Declaration[]): Map<number, Span> {
  const spans = new Map<number, Span>();
  let last: Span | undefined;
  for (const { name, kind, line, endLine } of declarations.toSorted((a, b) => a.line - b.line)) {
    if (name === TOP_LEVEL || endLine === undefined || endLine < line || line > lines.length) continue;
    const end = Math.min(endLine, lines.length);
    if (last && line <= last.end) {
      last.end = Math.max(last.end, end);
      last.symbols.push(name);
      continue;
    }
    let start = line - 1;
    while (start > (last?.end ?? 0) && LEADS_A_DECLARATION.test(lines[start - 1] ?? '')) start--;
    spans.set(start, (last = { end, symbols: [name], isClass: kind === 'class' }));
  }
  return spans;
}

/** A list of names longer than this is compared line by line. */
const MAX_IMPORT_LINES = 200;

function importAt(
  lines: readonly string[],
  start: number,
  spans: ReadonlyMap<number, Span>,
): Pick<Block, 'key' | 'lines'> | undefined {
  if (!STARTS_AN_IMPORT.test(lines[start] ?? '')) return undefined;
  const limit = Math.min(lines.length, start + MAX_IMPORT_LINES);
  for (let at = start, open = 0; at < limit && !spans.has(at); at++) {
    const line = lines[at] ?? '';
    open += openBrackets([line]);
    if (open <= 0) return { key: `i${SPECIFIER.exec(line.slice(-300))?.[1] ?? ''}`, lines: lines.slice(start, at + 1) };
  }
  return undefined;
}
