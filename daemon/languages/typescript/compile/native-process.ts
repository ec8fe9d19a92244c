import { execFile, type ChildProcess } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { API } from 'typescript/async';

/** TypeScript's native compiler as a child process. Its API never notices a crash, so this does. */
export class NativeProcess {
  private readonly api: API;
  private readonly child: Promise<ChildProcess>;
  private readonly waiting = new Set<(error: Error) => void>();
  private end?: Error;

  constructor(root: string) {
    this.api = new API({ cwd: root });
    // The API offers no handle on its process. The version is pinned, and a test kills the process.
    const { client } = this.api as unknown as { client: { connect(): Promise<void>; process: ChildProcess } };
    this.child = client.connect().then(() => {
      const child = client.process;
      child.stdin?.on('error', () => {});
      child.once('exit', (code, signal) => this.fail(new Error(`its process ended with ${signal ?? code}`)));
      return child;
    });
    this.child.catch((error: Error) => this.fail(error));
  }

  /** Runs `work`, and rejects if the process ends first. */
  call<T>(work: (api: API) => Promise<T>): Promise<T> {
    if (this.end) return Promise.reject(this.end);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void this.child
        .then(() => work(this.api))
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Zero where it cannot be measured. */
  async residentMb(): Promise<number> {
    try {
      const { pid } = await this.child;
      const kilobytes =
        process.platform === 'linux'
          ? /VmRSS:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, 'utf8'))?.[1]
          : (await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)])).stdout;
      return Number(kilobytes) / 1024 || 0;
    } catch {
      return 0;
    }
  }

  /** It holds nothing worth saving, and may be deep in a check that nobody waits for. */
  async kill(): Promise<void> {
    const child = await this.child.catch(() => undefined);
    if (!child || this.end) return;
    const ended = new Promise((resolve) => child.once('exit', resolve));
    child.kill('SIGKILL');
    await ended;
  }

  private fail(error: Error): void {
    this.end ??= error;
    for (const reject of this.waiting) reject(this.end);
  }
}
