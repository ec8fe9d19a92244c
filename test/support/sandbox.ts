// Throw-away git repositories with an empty home, driven through the built `intact` as a user would.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { defaults } from './fixtures.ts';

export const bin = join(import.meta.dirname, '../../dist/client/main.js');

/** null deletes a file, and an object is written as JSON. */
export type Files = Record<string, string | Buffer | object | null>;

export interface Staging {
  /** Committed on top of the default project; null for a repository without commits. */
  base?: Files | null;
  staged?: Files;
  unstaged?: Files;
  /** A shell script that runs last. */
  after?: string;
  /** Arguments for `git init`. */
  init?: string[];
}

export class Sandbox {
  readonly top = realpathSync(mkdtempSync(join(tmpdir(), 'intact-')));
  readonly root = join(this.top, 'repo');
  readonly env: Record<string, string | undefined>;
  private socketPath?: string;

  constructor(init: string[] = []) {
    for (const folder of ['repo', 'home', 'bin']) mkdirSync(join(this.top, folder));
    writeFileSync(join(this.top, 'bin/intact'), `#!/bin/sh\nexec '${process.execPath}' '${bin}' "$@"\n`, {
      mode: 0o755,
    });
    const config =
      '[user]\nname = Test\nemail = test@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n[maintenance]\nauto = false\n';
    writeFileSync(join(this.top, 'home/.gitconfig'), config);
    this.env = {
      ...Object.fromEntries(
        Object.entries(process.env).filter(([name]) => !/^(GIT_|XDG_|INTACT_|CI$|FORCE_COLOR$|NO_COLOR$)/.test(name)),
      ),
      HOME: join(this.top, 'home'),
      PATH: `${join(this.top, 'bin')}:${process.env.PATH}`,
      INTACT_SOCKET_DIR: this.top,
    };
    this.git('init', '-q', ...init);
  }

  run(command: string, args: string[], options: { cwd?: string; env?: object; input?: string } = {}) {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: options.cwd ?? this.root,
      env: { ...this.env, ...options.env },
      input: options.input,
      encoding: 'utf8',
      timeout: 100_000,
      maxBuffer: 1e9,
    });
    return { status, stdout, stderr };
  }

  intact(...args: string[]) {
    return this.run(process.execPath, [bin, ...args]);
  }

  /** Throws if git fails. */
  git(...args: string[]): string {
    return this.must('git', ['--literal-pathspecs', '--no-optional-locks', ...args]);
  }

  /** Throws if the script fails. */
  sh(script: string): string {
    return this.must('sh', ['-ec', script]);
  }

  read(path: string): string {
    return readFileSync(join(this.root, path), 'utf8');
  }

  write(files: Files): void {
    for (const [path, content] of Object.entries(files)) {
      const target = join(this.root, path);
      if (content === null) rmSync(target, { force: true });
      else {
        mkdirSync(dirname(target), { recursive: true });
        writeFileSync(
          target,
          typeof content === 'string' || Buffer.isBuffer(content) ? content : `${JSON.stringify(content, null, 2)}\n`,
        );
      }
    }
  }

  /** Writes the files and commits everything, past any hook. Returns the commit's id. */
  commit(files: Files, message = 'base'): string {
    this.write(files);
    this.git('add', '-A');
    this.git('commit', '-q', '--no-verify', '--allow-empty', '-m', message);
    return this.git('rev-parse', 'HEAD').trim();
  }

  arrange({ base = {}, staged = {}, unstaged = {}, after }: Staging): this {
    if (base) this.commit({ ...defaults, ...base });
    this.write(staged);
    this.git('add', '-A');
    this.write(unstaged);
    if (after) this.sh(after);
    return this;
  }

  /** Back to a repository without commits or files, under the same daemon. */
  reset(): void {
    for (const name of readdirSync(this.root)) if (name !== '.git') rmSync(join(this.root, name), { recursive: true });
    for (const name of ['index', 'MERGE_HEAD', 'modules', 'refs/heads'])
      rmSync(join(this.root, '.git', name), { recursive: true, force: true });
    this.git('symbolic-ref', 'HEAD', 'refs/heads/main');
  }

  /** The daemon's socket. It is started if this is the first call. */
  socket(): string {
    return (this.socketPath ??= JSON.parse(this.intact('daemon', 'start', '--json').stdout).socket);
  }

  /** Asks the real daemon, which is far quicker than starting the command line. */
  async ask(method: string, params: object = {}) {
    const [response] = await talk(this.socket(), `${JSON.stringify({ method, params })}\n`);
    if (response.error) throw new Error(response.error.message);
    return response.result;
  }

  check(params: object = {}) {
    return this.ask('check', { fresh: true, ...params });
  }

  /** Asks a new engine in this process: what --no-daemon does, without loading a parser each time. */
  async cold(method: string, params: object = {}): Promise<any> {
    const engine = new Engine(await locateRepository(this.root));
    try {
      return JSON.parse(JSON.stringify(await engine.call(method, params)));
    } finally {
      await engine.close();
    }
  }

  /** Stops every daemon that was started here, and deletes everything. */
  async dispose(): Promise<void> {
    const folder = join(this.top, `intact-${process.getuid?.()}`);
    mkdirSync(folder, { recursive: true });
    await Promise.allSettled(
      readdirSync(folder).map((name) => talk(join(folder, name), '{"method":"stop"}\n', { keepOpen: true })),
    );
    rmSync(this.top, { recursive: true, force: true, maxRetries: 5 });
  }

  private must(command: string, args: string[]): string {
    const { status, stdout, stderr } = this.run(command, args);
    if (status !== 0) throw new Error(`${command} ${args.join(' ')}: ${stderr}${stdout}`);
    return stdout;
  }
}

/** A repository for the current test. */
export function repo(staging: Staging = {}): Sandbox {
  const box = new Sandbox(staging.init);
  onTestFinished(() => box.dispose());
  return box.arrange(staging);
}

/** Writes to a socket, and returns the objects that came back by the time it closed. */
export function talk(path: string, data: string | Buffer, { keepOpen = false } = {}): Promise<any[]> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    const socket = connect(path, () => (keepOpen ? socket.write(data) : socket.end(data)));
    socket.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
    socket.on('close', () =>
      resolve(
        Buffer.concat(chunks)
          .toString()
          .split('\n')
          .filter(Boolean)
          .map((line) => JSON.parse(line)),
      ),
    );
  });
}
