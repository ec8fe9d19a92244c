import { IntactError, messageOf } from '../daemon/errors.ts';
import { printable } from '../daemon/report/terminal-text.ts';

export const EXIT = { fine: 0, blocked: 1, couldNotRun: 2 } as const;

export function wantsColor(stream: NodeJS.WriteStream = process.stdout): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
}

export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

export function printJson(value: unknown): void {
  // JSON leaves these control characters raw.
  print(JSON.stringify(value, null, 2).split('\n').map(printable).join('\n'));
}

/** The one place that prints a failure: its cause, and the next step. */
export function reportFailure(error: unknown): void {
  const hint =
    error instanceof IntactError ? error.hint : 'This may be a bug. Try --no-daemon, and see .git/intact/daemon.log.';
  const lines = [...`intact: ${messageOf(error)}`.split('\n'), ...(hint ? [hint] : [])];
  process.stderr.write(`${lines.map(printable).join('\n  ')}\n`);
  process.exitCode = EXIT.couldNotRun;
}
