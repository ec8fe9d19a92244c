import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 5000;

/** A process id with the time it started, which tells it from a later process of the same id. */
export interface Process {
  pid: number;
  started: string;
}

export function identify(pid: number): Process {
  return { pid, started: startOf(pid) };
}

export function isRunning({ pid, started }: Process): boolean {
  return started !== '' && startOf(pid) === started;
}

/** Lets a process finish if it does so soon, and ends it otherwise. */
export async function outlast(target: Process): Promise<void> {
  for (const signal of ['SIGTERM', 'SIGKILL', undefined] as const) {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50))
      if (!isRunning(target)) return;
    if (signal && isRunning(target)) process.kill(target.pid, signal);
  }
}

/** Empty for a process that has ended, even if nobody has collected it yet. */
function startOf(pid: number): string {
  if (!existsSync('/proc/self/stat')) {
    const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
    const { stdout } = spawnSync('ps', ['-o', 'stat=,lstart=', '-p', String(pid)], { encoding: 'utf8', env });
    return /^\s*[^Z\s]\S*\s+(.*\S)/.exec(stdout ?? '')?.[1] ?? '';
  }
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? '' : (fields[19] ?? '');
  } catch {
    return '';
  }
}
