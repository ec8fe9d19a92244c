import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, IntactError } from '../../common/errors.ts';

const PATIENCE_MS = 5000;

/** A process id with the time it started, which tells it from a later process of the same id. */
export interface Process {
  pid: number;
  /** Empty where the system does not say. */
  started: string;
}

export function identify(pid: number): Process {
  return { pid, started: startOf(pid) ?? '' };
}

/** Where the system gives no start times, as on Windows, any process with that id counts. */
export function isRunning({ pid, started }: Process): boolean {
  const now = startOf(pid);
  return now === undefined ? isInUse(pid) : now !== '' && now === started;
}

/** The processes that were started with this very argument. None where the system does not say. */
export function startedWith(argument: string): Process[] {
  const pids = existsSync('/proc/self/cmdline')
    ? readdirSync('/proc').filter((name) => /^\d+$/.test(name) && argumentsInProc(name).includes(argument))
    : (spawnSync('ps', ['-Aww', '-o', 'pid=,args='], { encoding: 'utf8', maxBuffer: Infinity }).stdout ?? '')
        .split('\n')
        .filter((line) => `${line} `.includes(` ${argument} `));
  return pids.map((line) => identify(Number.parseInt(line)));
}

/** Lets a process finish if it does so soon, and ends it otherwise. */
export async function outlast(target: Process): Promise<void> {
  for (const signal of ['SIGTERM', 'SIGKILL', undefined] as const) {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50))
      if (!isRunning(target)) return;
    // Without a start time, the id may belong to another program by now, which must get no signal.
    if (startOf(target.pid) === undefined) {
      throw new IntactError(
        `process ${target.pid} may be a \`git commit\` that the last run left behind`,
        'Let it finish or end it, and try again.',
      );
    }
    if (signal && isRunning(target)) process.kill(target.pid, signal);
  }
}

function isInUse(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Empty for a process that has ended, even if nobody has collected it yet. Undefined if the system cannot say. */
function startOf(pid: number): string | undefined {
  if (existsSync('/proc/self/stat')) return startInProc(pid);
  // A `ps` that does not even find this process is missing, or is the one of Git for Windows.
  return startByPs(pid) || (startByPs(process.pid) ? '' : undefined);
}

function startByPs(pid: number): string {
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  const { stdout } = spawnSync('ps', ['-o', 'stat=,lstart=', '-p', String(pid)], { encoding: 'utf8', env });
  return /^\s*[^Z\s]\S*\s+(.*\S)/.exec(stdout ?? '')?.[1] ?? '';
}

function argumentsInProc(pid: string): string[] {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0');
  } catch {
    // It has ended since it was listed.
    return [];
  }
}

function startInProc(pid: number): string {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? '' : (fields[19] ?? '');
  } catch {
    return '';
  }
}
