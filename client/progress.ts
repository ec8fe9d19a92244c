import type { Progress } from '../common/protocol/messages.ts';

const QUIET_MS = 150;
/** A wait that has no bar is worth a word only when it gets long. */
const QUIET_WITHOUT_BAR_MS = 1000;
const BAR_WIDTH = 24;

/** One line on a terminal's stderr, for work that takes long enough to be noticed. */
export class ProgressBar {
  private nextDrawAt = Date.now() + QUIET_MS;
  private readonly startedAt = Date.now();
  private isDrawn = false;

  readonly show = ({ task, done, total }: Progress): void => {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || Date.now() < this.nextDrawAt) return;
    if (total === 0 && Date.now() - this.startedAt < QUIET_WITHOUT_BAR_MS) return;
    this.nextDrawAt = Date.now() + QUIET_MS;
    const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / Math.max(done, total, 1))).padEnd(BAR_WIDTH, '░');
    const count = total > 0 ? ` ${done.toLocaleString('en')}/${total.toLocaleString('en')} ${bar}` : '…';
    const line = `intact: ${task}${count}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.isDrawn = true;
  };

  clear(): void {
    if (this.isDrawn) process.stderr.write('\r\x1b[K');
    this.isDrawn = false;
  }
}
