// Finds the user's Go, and runs it so that it downloads nothing and changes no module file.
import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import type { Disk } from '../../../repo/disk.ts';
import { cleanEnvironment } from '../../../../common/git/run.ts';
import { lowerPriority } from '../../../../common/machine-load.ts';
import { isExecutable } from '../../../../common/programs.ts';
import { isAtLeast } from '../resolve/modules.ts';

/** The first with `go list -json=FIELDS`. */
const OLDEST_VERSION = '1.19';

const OFFLINE = {
  GOPROXY: 'off',
  // Modules that match it, or GOPRIVATE, are fetched in spite of GOPROXY.
  GONOPROXY: 'none',
  GOSUMDB: 'off',
  GOVCS: '*:off',
  GOTOOLCHAIN: 'local',
  // The user's flags may hold -mod=mod or -toolexec. An empty value would fall back on `go env -w`.
  GOFLAGS: '-buildvcs=false',
  GO111MODULE: 'on',
  GOWORK: 'off',
};

export interface Toolchain {
  command: string;
  GOVERSION: string;
  GOHOSTOS: string;
  GOHOSTARCH: string;
  GOMODCACHE: string;
  CGO_ENABLED: string;
  /** Its runs get only the processor time that nothing else wants. */
  isInBackground?: boolean;
}

export interface Output {
  stdout: string;
  stderr: string;
  succeeded: boolean;
}

interface RunOptions {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  signal: AbortSignal;
}

/** The toolchain, or why there is none to use. */
export async function findToolchain(disk: Disk, signal: AbortSignal): Promise<Toolchain | string> {
  const command = placesOnPath('go').find((file) => {
    // The disk remembers the look, so that installing or upgrading Go is noticed.
    disk.exists(file);
    return isExecutable(file);
  });
  if (!command) return 'Go is not on PATH, so only names were checked';
  const names = ['GOVERSION', 'GOHOSTOS', 'GOHOSTARCH', 'GOMODCACHE', 'CGO_ENABLED'];
  const { stdout, stderr, succeeded } = await runGo({ command }, ['env', '-json', ...names], { cwd: tmpdir(), signal });
  if (!succeeded || !stdout.startsWith('{')) return `\`go env\` failed: ${stderr.trim().split('\n')[0]}`;
  const toolchain = { command, ...(JSON.parse(stdout) as Omit<Toolchain, 'command'>) };
  return isAtLeast(toolchain.GOVERSION, OLDEST_VERSION) ? toolchain : `Go is older than ${OLDEST_VERSION}`;
}

/** Settles only once the process has ended, also when it is aborted. */
export function runGo(
  { command, isInBackground }: Pick<Toolchain, 'command' | 'isInBackground'>,
  args: string[],
  { cwd, env, signal }: RunOptions,
): Promise<Output> {
  signal.throwIfAborted();
  const hasGroups = process.platform !== 'win32';
  // On Linux, a priority that is set after the start misses the threads that Go has made by then.
  const nice = isInBackground && hasGroups ? placesOnPath('nice').find(isExecutable) : undefined;
  const child = spawn(nice ?? command, nice ? ['-n', '19', command, ...args] : args, {
    cwd,
    env: { ...cleanEnvironment(), ...OFFLINE, PWD: cwd, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    // A group of its own, so that its compilers end with it.
    detached: hasGroups,
    windowsHide: true,
  });
  if (isInBackground && !nice && child.pid !== undefined) lowerPriority(child.pid);
  const stop = (): void => {
    try {
      if (child.pid !== undefined) process.kill(hasGroups ? -child.pid : child.pid, 'SIGKILL');
    } catch {
      // It has just ended.
    }
  };
  signal.addEventListener('abort', stop);
  process.prependListener('exit', stop);
  return new Promise<Output>((resolve, reject) => {
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
    child.on('error', reject);
    child.on('close', (code, killedBy) =>
      killedBy ? reject(new Error(`go was ended by ${killedBy}`)) : resolve({ ...output, succeeded: code === 0 }),
    );
  }).finally(() => {
    signal.removeEventListener('abort', stop);
    process.off('exit', stop);
  });
}

function placesOnPath(program: string): string[] {
  // A relative entry of PATH would find a program of the repository.
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter(isAbsolute)
    .map((folder) => join(folder, process.platform === 'win32' ? `${program}.exe` : program));
}
