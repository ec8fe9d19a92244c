import { IntactError, messageOf } from '../common/errors.ts';
import { printable } from '../common/terminal-text.ts';

export const EXIT = { fine: 0, blocked: 1, couldNotRun: 2 } as const;

/** A word with the spaces before it. A command is one word, so that it can be copied: after "Label:  ", or in backticks. */
const WORD = /(?:(?<=:)|(?<=\S) {4}\w[\w ]*:) {2}\S.*?(?= {4}\w[\w ]*: {2}|$)|^ +(?:git|intact) .*| *(?:`[^`]*`|\S)+/g;
// oxlint-disable-next-line no-control-regex
const COLOR = /\u001b\[\d+m/g;

export function wantsColor(stream: NodeJS.WriteStream = process.stdout): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
}

/** For people: on a terminal, a long line breaks between words. */
export function print(...lines: string[]): void {
  printTo(process.stdout, lines);
}

export function printTo(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  const width = (stream.isTTY && stream.columns) || Infinity;
  stream.write(lines.map((line) => `${fitted(line, width)}\n`).join(''));
}

/** For programs, and for what is copied whole. */
export function printData(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export function printJson(value: unknown): void {
  // JSON leaves these control characters raw.
  printData(JSON.stringify(value, null, 2).split('\n').map(printable));
}

/** The one place that prints a failure: its cause, and the next step. */
export function reportFailure(error: unknown): void {
  const hint =
    error instanceof IntactError ? error.hint : 'This may be a bug. Try --no-daemon, and see .git/intact/daemon.log.';
  const lines = [...`intact: ${messageOf(error)}`.split('\n'), ...(hint ? [hint] : [])];
  printTo(
    process.stderr,
    lines.map((line, at) => (at > 0 ? '  ' : '') + printable(line)),
  );
  process.exitCode = EXIT.couldNotRun;
}

function fitted(line: string, width: number): string {
  const lengthOf = (text: string): number => text.replace(COLOR, '').length;
  if (line.length <= width) return line;
  const indent = ' '.repeat(Math.min(line.search(/\S|$/) + 2, Math.floor(width / 4)));
  const rows: string[] = [];
  for (const word of line.match(WORD) ?? []) {
    const last = rows.pop();
    if (last === undefined) rows.push(word);
    else rows.push(...(lengthOf(last + word) <= width ? [last + word] : [last, indent + word.trimStart()]));
  }
  return rows.join('\n');
}
