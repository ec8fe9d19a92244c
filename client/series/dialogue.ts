import { createInterface } from 'node:readline';
import { printTo } from '../output.ts';

const EXPLANATIONS = {
  yes: 'make this commit',
  edit: 'edit its message, then make it',
  diff: 'show what it changes',
  join: 'add it to the commit that was just made',
  move: 'move a file or a hunk to another commit',
  skip: 'leave its changes uncommitted',
  quit: 'stop, and keep the commits so far',
};

export type Answer = keyof typeof EXPLANATIONS;

const ANSWERS = Object.keys(EXPLANATIONS) as Answer[];

/** Asks on the terminal in its ordinary mode, so that Ctrl-C stays a signal and an editor finds it as it should be. */
export class Dialogue {
  private readonly reader;
  private readonly lines;

  constructor(signal: AbortSignal) {
    this.reader = createInterface({ input: process.stdin, terminal: false, signal });
    this.lines = this.reader[Symbol.asyncIterator]();
  }

  /** The end of the input is `quit`. */
  async ask({ canJoin }: { canJoin: boolean }): Promise<Answer> {
    const offered = ANSWERS.filter((name) => canJoin || name !== 'join');
    for (;;) {
      const word = await this.read(`Commit? ${offered.map((name) => `[${name[0]}]${name.slice(1)}`).join(', ')}: `);
      // Fingers and scripts know `a` from the time when this answer was called abort.
      if (word === undefined || word === 'a' || word === 'abort') return 'quit';
      const answer = /^no?$/.test(word) ? 'skip' : offered.find((name) => word && name.startsWith(word));
      if (answer) return answer;
      this.say(offered.map((name) => `  ${name[0]}  ${EXPLANATIONS[name]}`));
    }
  }

  /** Empty if the user gives none. */
  async askNumbers(question: string, least: number, most: number): Promise<number[]> {
    for (;;) {
      const numbers = ((await this.read(question)) ?? '')
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(Number);
      if (numbers.every((number) => Number.isInteger(number) && number >= least && number <= most)) return numbers;
      this.say([`  Choose from ${least} to ${most}.`]);
    }
  }

  say(lines: string[]): void {
    printTo(process.stderr, lines);
  }

  close(): void {
    this.reader.close();
  }

  private async read(question: string): Promise<string | undefined> {
    process.stderr.write(question);
    process.stdin.resume();
    const line = await this.lines.next();
    // What is typed from here on is for the editor, the pager or a hook.
    process.stdin.pause();
    return line.done ? undefined : line.value.trim().toLowerCase();
  }
}
