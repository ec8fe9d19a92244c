import { openSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import type { Logger } from 'pino';
import { buildId } from '../build.ts';
import { isRecord } from '../collections.ts';
import { IntactError } from '../errors.ts';
import type { Progress } from '../facts/fact-cache.ts';
import { checkParamsOf } from '../params.ts';
import type { RepoLocation } from '../repo/git.ts';
import { hookAnswerOf } from '../report/hook-answer.ts';
import { stateFolder } from '../state-folder.ts';
import { serveConnection, type Service } from './connection.ts';
import { EngineProxy } from './engine-proxy.ts';
import { LEAVING, type Request } from './protocol.ts';
import { claimSocket, type Claim } from './socket-claim.ts';
import { Stamps } from './stamp.ts';
import { Verdicts } from './verdicts.ts';
import type { StopWatching } from './watcher.ts';

const IDLE_MS = Number(process.env.INTACT_IDLE_SECONDS ?? 3 * 3600) * 1000;
const PATROL_MS = Math.min(IDLE_MS, 10_000);
const GIT_DIR_DELAY_MS = 10;
const WORKTREE_DELAY_MS = 150;
const LEAVE_TIMEOUT_MS = 2000;

/** The daemon of one working tree: its life cycle, and which part answers what. */
export class Daemon implements Service {
  private readonly engine: EngineProxy;
  private readonly verdicts: Verdicts;
  private readonly identity: string;
  private readonly watchers: StopWatching[] = [];
  private claim?: Claim;
  private log?: Logger;
  private prepareTimer?: NodeJS.Timeout;
  private lastRequestAt = Date.now();
  private isLeaving = false;

  constructor(
    private readonly location: RepoLocation,
    private readonly socketPath: string,
  ) {
    this.engine = new EngineProxy(location);
    this.verdicts = new Verdicts(this.engine, new Stamps(location));
    // Holding the folder open keeps its inode from being given to a repository made in its place.
    if (process.platform !== 'win32') openSync(location.gitDir, 'r');
    this.identity = this.currentIdentity();
  }

  /** False if another daemon serves the repository already. */
  async start(): Promise<boolean> {
    const server = createServer({ allowHalfOpen: true }, (socket) => serveConnection(socket, this));
    this.claim = await claimSocket(server, this.socketPath);
    if (!this.claim) return false;
    // The first look finds a daemon that replaced the same stale socket a moment later.
    setTimeout(() => this.patrol(), 500);
    setInterval(() => this.patrol(), PATROL_MS);
    void this.startBackground();
    return true;
  }

  answer({ method, params }: Request): unknown {
    this.lastRequestAt = Date.now();
    if (this.currentIdentity() !== this.identity) void this.leave('the repository was replaced');
    if (this.isLeaving) throw new IntactError(LEAVING);
    switch (method) {
      case 'check':
        return this.verdicts.check(checkParamsOf(params));
      case 'hook': {
        const color = isRecord(params) && params.color === true;
        return Promise.resolve(this.verdicts.check(checkParamsOf(params))).then((report) =>
          hookAnswerOf(report, color),
        );
      }
      case 'ping':
        return { pid: process.pid, root: this.location.root, build: buildId };
      case 'stop':
        setImmediate(() => void this.leave('asked to'));
        return { pid: process.pid };
      default:
        return this.engine.call(method, params);
    }
  }

  progress(): Progress | null {
    return this.engine.progress;
  }

  async leave(reason: string): Promise<void> {
    if (this.isLeaving) return;
    this.isLeaving = true;
    this.claim?.release();
    this.log?.info({ reason }, 'leaving');
    setTimeout(() => process.exit(), LEAVE_TIMEOUT_MS);
    await Promise.allSettled([this.engine.close(), ...this.watchers.map((stop) => stop())]);
    process.exit();
  }

  /** What the first client need not wait for. */
  private async startBackground(): Promise<void> {
    this.prepareSoon(0);
    const [{ openLog }, { watchGitDir, watchWorktree }] = await Promise.all([
      import('./log.ts'),
      import('./watcher.ts'),
    ]);
    this.log = openLog(stateFolder(this.location));
    this.log.info({ build: buildId, socket: this.socketPath }, 'started');
    let hasFailed = false;
    const onError = (error: unknown): void => {
      if (!hasFailed) this.log?.warn({ err: error }, 'the watcher failed; every answer now asks git');
      hasFailed = true;
      this.verdicts.invalidate(false);
    };
    const onEdit = (): void => {
      this.verdicts.invalidate();
      this.prepareSoon(WORKTREE_DELAY_MS);
    };
    try {
      this.watchers.push(watchGitDir(this.location, { onChange: () => this.prepareSoon(GIT_DIR_DELAY_MS), onError }));
      this.watchers.push(await watchWorktree(this.location, { onChange: onEdit, onError }));
      this.verdicts.invalidate(!hasFailed);
      this.prepareSoon(0);
    } catch (error) {
      onError(error);
    }
    await this.engine
      .call('warm')
      .catch((error: unknown) => this.log?.warn({ err: error }, 'no parser was loaded ahead'));
  }

  private prepareSoon(delay: number): void {
    clearTimeout(this.prepareTimer);
    this.prepareTimer = setTimeout(() => {
      this.patrol();
      if (!this.isLeaving)
        this.verdicts.prepare().catch((error: unknown) => this.log?.warn({ err: error }, 'no verdict'));
    }, delay);
  }

  private patrol(): void {
    if (this.currentIdentity() !== this.identity) void this.leave('the repository is gone');
    else if (!this.claim?.isHeld()) void this.leave('the socket is no longer ours');
    else if (Date.now() - this.lastRequestAt > IDLE_MS && !this.engine.progress) void this.leave('idle');
  }

  /** Differs when the repository is deleted, or another is made in its place. */
  private currentIdentity(): string {
    const stats = statSync(this.location.gitDir, { throwIfNoEntry: false });
    return `${stats?.dev} ${stats?.ino}`;
  }
}
