import { constants, cpus, getPriority, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { untilAborted } from './abort.ts';

const SAMPLE_MS = 80;
/** How long our own work goes on before it pauses for another look. */
const WORK_MS = 1000;
const MIN_IDLE_SHARE = 0.6;

/**
 * Tells whether other programs need the processor, such as the user's own build. Work ahead cannot simply run at a low
 * priority: the hook later needs the same warm compiler at full speed, and only root may raise a priority again.
 */
export class MachineLoad {
  private quietAt = -Infinity;

  /** Call it between steps of work. It samples while we do nothing, so whatever runs is somebody else's. */
  async isBusy(signal = new AbortController().signal): Promise<boolean> {
    if (performance.now() - this.quietAt < WORK_MS) return false;
    const before = totals();
    await untilAborted(signal, () => sleep(SAMPLE_MS));
    const after = totals();
    this.quietAt = performance.now();
    return after.idle - before.idle < MIN_IDLE_SHARE * (after.all - before.all);
  }
}

/** Lets others go first. Threads and processes that it starts later inherit the priority. By default, this process. */
export function lowerPriority(pid = 0): void {
  try {
    setPriority(pid, Math.max(getPriority(pid), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // Some sandboxes forbid it, and the work is right at any priority.
  }
}

function totals(): { idle: number; all: number } {
  const times = cpus().map((cpu) => cpu.times);
  return {
    idle: times.reduce((sum, { idle }) => sum + idle, 0),
    all: times.reduce((sum, { user, nice, sys, idle, irq }) => sum + user + nice + sys + idle + irq, 0),
  };
}
