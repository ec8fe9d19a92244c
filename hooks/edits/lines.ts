// Whole lines go in and come out again so that every other byte stays, line ends and a missing last one included.

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The start of the line after the one in which a range ends. */
export function afterLine(text: string, end: number): number {
  return text.indexOf('\n', end - 1) + 1 || text.length;
}

function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}

/** `at` is the start of a line, or the end of the text. */
export function insertLines(text: string, at: number, lines: string[]): string {
  const eol = lineEndOf(text);
  const isUnended = at > 0 && text[at - 1] !== '\n';
  return text.slice(0, at) + (isUnended ? eol + lines.join(eol) : lines.join(eol) + eol) + text.slice(at);
}

/** Removes the lines that the range touches. */
export function removeLines(text: string, start: number, end: number): string {
  const [before, after] = [text.slice(0, lineStart(text, start)), text.slice(afterLine(text, end))];
  return after === '' && !text.endsWith('\n') ? before.replace(/\r?\n$/, '') : before + after;
}

const BEGIN = '# intact: begin (`intact uninstall` removes these lines)';
const END = '# intact: end';

export function insertBlock(text: string, at: number, lines: string[]): string {
  return insertLines(text, at, [BEGIN, ...lines, END]);
}

/** Removes the marked blocks that hold `word`. */
export function removeBlocks(text: string, word: string): string {
  const blocks = Array.from(text.matchAll(/^[ \t]*# intact: begin\b(?:(?!# intact: begin)[^])*?# intact: end\b/gm));
  return blocks
    .filter(([block]) => block.includes(word))
    .reduceRight((rest, { 0: block, index }) => removeLines(rest, index, index + block.length), text);
}
