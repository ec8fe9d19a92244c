import { getHeapStatistics } from 'node:v8';

const QUIET_MS = 1000;
/** A collection stalls the thread, so it must be worth it: this much growth, and a quarter more than before. */
const WORTH_BYTES = 16 * 1024 * 1024;

/** Gives a thread's garbage back to the system after a burst of work. An idle worker thread would keep it for ever. */
export class HeapTrimmer {
  private trimmedTo = footprint();
  private open = 0;
  private readonly timer = setTimeout(() => void this.trim(), QUIET_MS).unref();

  async after<T>(work: Promise<T>): Promise<T> {
    this.open++;
    try {
      return await work;
    } finally {
      this.open--;
      this.timer.refresh();
    }
  }

  private async trim(): Promise<void> {
    if (this.open > 0 || footprint() - this.trimmedTo < Math.max(WORTH_BYTES, this.trimmedTo / 4)) return;
    // Node can be built without it. A session within the thread opens no port.
    const inspector = await import('node:inspector/promises').catch(() => undefined);
    if (!inspector) return;
    const session = new inspector.Session();
    session.connect();
    const collected = session.post('HeapProfiler.collectGarbage');
    // The collection runs as a task of the event loop, which may have nothing else to turn for.
    const turning = setInterval(() => {}, 10);
    await collected.catch(() => {});
    clearInterval(turning);
    setImmediate(() => session.disconnect());
    this.trimmedTo = footprint();
  }
}

function footprint(): number {
  const { total_physical_size: heap, external_memory: external } = getHeapStatistics();
  return heap + external;
}
