import type { Progress } from '../common/protocol/messages.ts';

const QUIET_MS = 150;
const BAR_WIDTH = 24;

/** One line on a terminal's stderr, for work that takes long enough to be noticed. */
export class ProgressBar {
  private nextDrawAt = Date.now() + QUIET_MS;
  private isDrawn = false;

  readonly show = ({ task, done, total }: Progress): void => {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb' || Date.now() < this.nextDrawAt) return;
    this.nextDrawAt = Date.now() + QUIET_MS;
    const bar = '█'.repeat(Math.round((BAR_WIDTH * done) / Math.max(done, total, 1))).padEnd(BAR_WIDTH, '░');
    const line = `intact: ${task} ${done.toLocaleString('en')}/${total.toLocaleString('en')} ${bar}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.isDrawn = true;
  };

  clear(): void {
    if (this.isDrawn) process.stderr.write('\r\x1b[K');
    this.isDrawn = false;
  }
}
