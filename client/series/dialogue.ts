import { createInterface } from 'node:readline';
import { printTo } from '../output.ts';

const ANSWERS = ['yes', 'edit', 'skip', 'abort'] as const;
const EXPLANATION = [
  '  y  make this commit',
  '  e  edit its message, then make it',
  '  s  leave its files uncommitted',
  '  a  stop, and keep the commits so far',
];

export type Answer = (typeof ANSWERS)[number];

/** Asks on the terminal in its ordinary mode, so that Ctrl-C stays a signal and an editor finds it as it should be. */
export class Dialogue {
  private readonly reader;
  private readonly lines;

  constructor(signal: AbortSignal) {
    this.reader = createInterface({ input: process.stdin, terminal: false, signal });
    this.lines = this.reader[Symbol.asyncIterator]();
  }

  /** The end of the input is an abort. */
  async ask(): Promise<Answer> {
    for (;;) {
      process.stderr.write('Commit? [y]es, [e]dit, [s]kip, [a]bort: ');
      process.stdin.resume();
      const line = await this.lines.next();
      // What is typed from here on is for the editor or a hook.
      process.stdin.pause();
      if (line.done) return 'abort';
      const word = line.value.trim().toLowerCase();
      const answer = /^no?$/.test(word) ? 'skip' : ANSWERS.find((name) => word && name.startsWith(word));
      if (answer) return answer;
      printTo(process.stderr, EXPLANATION);
    }
  }

  close(): void {
    this.reader.close();
  }
}
