/** Runs an action once events have paused, but no later than `longestMs` after the first, however many follow. */
export class Debounce {
  private timer?: NodeJS.Timeout;
  private firstAt = 0;
  private dueAt = 0;

  constructor(
    private readonly action: () => void,
    private readonly longestMs: number,
  ) {}

  /** Puts the action off until `delay` from now. */
  after(delay: number): void {
    const now = performance.now();
    if (!this.timer) this.firstAt = now;
    this.dueAt = Math.min(now + delay, this.firstAt + this.longestMs);
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => {
        this.timer = undefined;
        this.action();
      },
      Math.max(0, this.dueAt - now),
    );
  }

  /** Has the action run within `delay`, and never puts it off. */
  atMost(delay: number): void {
    if (!this.timer || this.dueAt > performance.now() + delay) this.after(delay);
  }
}
