import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { MAX_BLOB_BYTES } from '../../common/git/entry.ts';
import { git, spawnGit, type RepoLocation } from '../../common/git/run.ts';

/** A `git cat-file` that owes an answer and says nothing for this long is replaced. */
const STALL_MS = 10_000;
/** How often a blob is asked of a git that was killed before it answered. */
const MAX_ATTEMPTS = 3;

export type BlobContent = Buffer | 'absent' | 'too large';

export interface BlobSource {
  read(id: string): Promise<BlobContent>;
}

interface Request {
  id: string;
  attempts: number;
  resolve: (content: BlobContent) => void;
  reject: (error: Error) => void;
}

/** Reads blobs through one long-lived `git cat-file --batch`, and working-tree content that git has not stored. */
export class BlobReader implements BlobSource {
  /** Content by id, or the absolute path to read it from. */
  private unstored = new Map<string, Buffer | string>();
  /** Blobs that are made of some hunks of a file. Each is put together when it is read, so that many cost little. */
  private readonly held = new Map<string, () => Buffer>();
  private child?: ChildProcessWithoutNullStreams;
  private waiting: Request[] = [];
  private stall?: NodeJS.Timeout;
  private header = '';
  private body?: { bytes: Buffer | undefined; size: number; filled: number };

  constructor(private readonly repo: RepoLocation) {}

  async read(id: string): Promise<BlobContent> {
    const unstored = this.unstored.get(id) ?? this.held.get(id)?.();
    if (typeof unstored === 'string') return readFile(unstored).catch(() => 'absent' as const);
    return unstored ?? new Promise((resolve, reject) => this.send({ id, attempts: 0, resolve, reject }));
  }

  /** Replaces the content that is known from the working tree alone, and forgets what was held. */
  setUnstored(contents: Map<string, Buffer | string>): void {
    this.unstored = contents;
    this.held.clear();
  }

  /** Whether its content is as it is on the disk, before git converts line ends. */
  isFromWorktree(id: string): boolean {
    return this.unstored.has(id);
  }

  /** Makes a blob readable that exists in memory only. */
  hold(id: string, content: () => Buffer): void {
    this.held.set(id, content);
  }

  close(): void {
    for (const request of this.waiting.splice(0)) request.reject(new Error('the repository was closed'));
    clearTimeout(this.stall);
    this.child?.stdin.end();
    this.child = undefined;
  }

  private send(request: Request): void {
    this.waiting.push(request);
    const { stdin } = (this.child ??= this.start());
    if (this.waiting.length === 1) this.stall?.refresh();
    // One write for all the requests of this tick.
    stdin.cork();
    stdin.write(`${request.id}\n`);
    process.nextTick(() => stdin.uncork());
  }

  private start(): ChildProcessWithoutNullStreams {
    const child = spawnGit(this.repo, ['cat-file', '--batch']);
    let complaint = '';
    this.header = '';
    this.body = undefined;
    clearTimeout(this.stall);
    this.stall = setTimeout(() => this.waiting.length > 0 && child.kill('SIGKILL'), STALL_MS).unref();
    child.stdout.on('data', (chunk: Buffer) => this.child === child && this.consume(chunk));
    child.stderr.on('data', (chunk: Buffer) => (complaint = chunk.toString()));
    child.stdin.on('error', () => {});
    child.on('error', (error) => (complaint = error.message));
    child.on('close', (_code, signal) => {
      if (this.child !== child) return;
      this.child = undefined;
      const interrupted = this.waiting.splice(0);
      const [first] = interrupted;
      if (!signal) void this.retryPresent(interrupted, complaint.trim());
      else if (first && ++first.attempts >= MAX_ATTEMPTS) fail(interrupted, `ended by ${signal}`);
      else for (const request of interrupted) this.send(request);
    });
    return child;
  }

  /**
   * In a partial clone, git dies on a blob that it may not fetch. One call sorts out all such blobs, where each would
   * otherwise cost a process. If the blob that git died on is present, it had another reason.
   */
  private async retryPresent(requests: Request[], complaint: string): Promise<void> {
    const [first] = requests;
    if (!first) return;
    const args = ['rev-list', '--objects', '--missing=allow-any', '--ignore-missing', '--no-walk', '--stdin'];
    const input = requests.map(({ id }) => `${id}\n`).join('');
    const listed = await git(this.repo, args, { input }).catch(() => input);
    const present = new Set(listed.match(/^[0-9a-f]+/gm));
    if (present.has(first.id)) return fail(requests, complaint);
    for (const request of requests) {
      if (present.has(request.id)) this.send(request);
      else request.resolve('absent');
    }
  }

  private consume(chunk: Buffer): void {
    this.stall?.refresh();
    for (let at = 0; at < chunk.length;)
      at = this.body ? this.readBody(this.body, chunk, at) : this.readHeader(chunk, at);
  }

  private readHeader(chunk: Buffer, at: number): number {
    const end = chunk.indexOf('\n', at);
    this.header += chunk.toString('latin1', at, end < 0 ? chunk.length : end);
    if (end < 0) return chunk.length;
    const size = Number(this.header.split(' ')[2]);
    this.header = '';
    if (Number.isNaN(size)) this.waiting.shift()?.resolve('absent');
    else this.body = { bytes: size > MAX_BLOB_BYTES ? undefined : Buffer.allocUnsafeSlow(size), size, filled: 0 };
    return end + 1;
  }

  private readBody(body: NonNullable<BlobReader['body']>, chunk: Buffer, at: number): number {
    // A newline follows the content.
    const end = Math.min(chunk.length, at + body.size + 1 - body.filled);
    if (body.bytes && body.filled < body.size) chunk.copy(body.bytes, body.filled, at, end);
    body.filled += end - at;
    if (body.filled > body.size) {
      this.body = undefined;
      this.waiting.shift()?.resolve(body.bytes ?? 'too large');
    }
    return end;
  }
}

function fail(requests: Request[], cause: string): void {
  for (const request of requests) request.reject(new Error(`git cat-file failed: ${cause}`));
}
