// What can be told from Go's tokens, without its grammar.
import { unique } from '../../../../common/collections.ts';
import { hashText, mix } from '../../../graph/hash.ts';
import { countUpTo, lineStartsOf } from '../../../../common/lines.ts';
import type { Syntax } from './tree.ts';

/** A comment or a literal that is never closed is one token too. Otherwise each opener would search to the end again. */
const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"?|`[^`]*`?|'(?:[^'\\\n]|\\.)*'?|[\p{L}\p{N}_]+|\S/gu;
const CLOSED = /^(?:\/\*[^]*\*\/|"(?:[^"\\]|\\.)*"|`[^`]*`|'(?:[^'\\]|\\.)*')$/u;
const OPENER = /^(?:\/\*|["'`])/;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

export class SourceText {
  private readonly lineStarts: readonly number[];

  constructor(readonly text: string) {
    this.lineStarts = lineStartsOf(text);
  }

  of(node: Syntax | undefined): string {
    return node ? this.text.slice(node.start, node.end) : '';
  }

  lineAt(offset: number): number {
    return countUpTo(this.lineStarts, offset);
  }

  /** Of the code in a range, without comments, layout, and the separators that come and go with layout. */
  hash(start: number, end: number): number {
    let hash = 0;
    let previous = '';
    for (const token of this.text.slice(start, end).match(TOKEN) ?? []) {
      if (token === ';' || isComment(token)) continue;
      if (previous === ',' && !')]}'.includes(token)) hash = mix(hash, 1);
      if (token !== ',') hash = mix(hash, hashText(token));
      previous = token;
    }
    return hash;
  }

  /** The comments that start with `prefix`, each without it. */
  directives(prefix: string): { text: string; line: number }[] {
    if (!this.text.includes(prefix)) return [];
    return [...this.text.matchAll(TOKEN)]
      .filter(([token]) => token.startsWith(prefix) && /^\s/.test(token.slice(prefix.length)))
      .map(({ 0: token, index }) => ({ text: token.slice(prefix.length).trim(), line: this.lineAt(index) }));
  }

  words(): string[] {
    return unique((this.text.match(TOKEN) ?? []).filter((token) => /^[\p{L}_]/u.test(token)));
  }

  /** A fault that no version of Go accepts. */
  certainFault(): { line: number; message: string } | undefined {
    const fault = (offset: number, message: string): { line: number; message: string } => ({
      line: this.lineAt(offset),
      message,
    });
    const open: RegExpExecArray[] = [];
    let isFirst = true;
    for (const match of this.text.matchAll(TOKEN)) {
      const { 0: token, index } = match;
      const opener = OPENER.exec(token)?.[0];
      if (opener && !CLOSED.test(token)) return fault(index, `${opener} is never closed`);
      if (isComment(token)) continue;
      if (this.text.startsWith('<<<<<<<', index)) return fault(index, 'it has a conflict marker');
      if (isFirst && token !== 'package') break;
      isFirst = false;
      if ('([{'.includes(token)) open.push(match);
      else if (')]}'.includes(token) && CLOSERS[open.pop()?.[0] ?? ''] !== token)
        return fault(index, `unexpected ${token}`);
    }
    if (isFirst) return fault(0, 'it does not start with a package clause');
    const unclosed = open.at(-1);
    return unclosed && fault(unclosed.index, `${unclosed[0]} is never closed`);
  }
}

/** The text up to the opener of a comment that is never closed. The grammar would search for an end from each later one. */
export function withoutOpenComment(text: string): string {
  if (text.lastIndexOf('/*') < text.lastIndexOf('*/') || !text.includes('/*')) return text;
  const last = [...text.matchAll(TOKEN)].at(-1);
  return last?.[0].startsWith('/*') && !CLOSED.test(last[0]) ? `${text.slice(0, last.index)}/*\n` : text;
}

function isComment(token: string): boolean {
  return token.length > 1 && token.startsWith('/');
}
