import { openSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { buildId } from '../../common/build.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { leavingError, type Request, type Progress } from '../../common/protocol/messages.ts';
import type { EngineMethod, Vitals } from '../../common/protocol/methods.ts';
import { checkParamsOf, isSet } from '../../common/protocol/params.ts';
import { hookAnswerOf } from '../../common/reports/hook-answer.ts';
import type { Status } from '../../common/reports/status.ts';
import { stateFolder } from '../../common/state-folder.ts';
import { Stamps } from '../repo/stamp.ts';
import { Connection, type Service, type Subscriber } from './connection.ts';
import { Debounce } from './debounce.ts';
import { EngineProxy } from './engine-proxy.ts';
import { HeadWatch } from './head-watch.ts';
import { Lookahead } from './lookahead.ts';
import { claimSocket, type Claim } from './socket-claim.ts';
import { Watcher } from './watcher.ts';

const IDLE_MS = (Number(process.env.INTACT_IDLE_SECONDS) || 3 * 3600) * 1000;
const PATROL_MS = Math.min(IDLE_MS, 10_000);
const FIRST_TURN_MS = 50;
const LEAVE_TIMEOUT_MS = 2000;

/** The daemon of one working tree: its life cycle, and which part answers what. */
export class Daemon implements Service {
  private readonly engine: EngineProxy;
  private readonly lookahead: Lookahead;
  private readonly head: HeadWatch;
  private readonly watcher: Watcher;
  private readonly identity: string;
  private readonly patrolling = new Debounce(() => this.patrol(), Infinity);
  private claim?: Claim;
  private openedLog?: Promise<Logger>;
  private lastRequestAt = Date.now();
  private openRequests = 0;
  private isLeaving = false;

  constructor(
    private readonly location: RepoLocation,
    private readonly socketPath: string,
  ) {
    this.engine = new EngineProxy(location);
    const stamps = new Stamps(location);
    this.lookahead = new Lookahead(this.engine, stamps, (error) => this.warn('no verdict', error));
    this.head = new HeadWatch(this.engine, stamps, (error) => this.warn('no verdict on HEAD', error));
    const events = {
      onEdit: () => this.lookahead.onEdit(),
      setWatched: (isWatched: boolean) => {
        this.lookahead.setWatched(isWatched);
        this.head.review();
      },
      onGitChange: () => {
        // Deleting the repository shows here first.
        this.patrolling.atMost(100);
        this.lookahead.onGitChange();
        this.head.review();
      },
    };
    this.watcher = new Watcher(location, events, (error) => this.warn('the watcher failed, so answers ask git', error));
    // Holding the folder open keeps its inode from being given to a repository made in its place.
    if (process.platform !== 'win32') openSync(location.gitDir, 'r');
    this.identity = this.currentIdentity();
  }

  /** False if another daemon serves the repository already. Work of its own waits for `starterIsDone`. */
  async start(starterIsDone: Promise<unknown>): Promise<boolean> {
    const server = createServer({ allowHalfOpen: true }, (socket) => new Connection(socket, this).serve());
    this.claim = await claimSocket(server, this.socketPath);
    if (!this.claim) return false;
    // The first look finds a daemon that replaced the same stale socket a moment later.
    this.patrolling.atMost(500);
    // The client that started us has the first turn. The first verdict follows when the watcher is ready.
    void starterIsDone
      .then(() => sleep(FIRST_TURN_MS))
      .then(() => this.engine.callersAnswered())
      .then(() => Promise.all([this.log, this.watcher.review()]));
    return true;
  }

  answer(request: Request, subscriber: Subscriber): unknown {
    this.lastRequestAt = Date.now();
    if (this.currentIdentity() !== this.identity) void this.leave('the repository was replaced');
    if (this.isLeaving) throw leavingError();
    this.watcher.revive();
    const answer = this.dispatch(request, subscriber);
    return answer instanceof Promise ? this.held(answer) : answer;
  }

  progress(): Progress | null {
    return this.engine.progress;
  }

  listen(listener: (line: string) => void): () => void {
    return this.engine.listen(listener);
  }

  onFailure(method: string | undefined, error: unknown): void {
    this.warn(`a request failed: ${method?.slice(0, 80) ?? 'unreadable'}`, error);
  }

  async leave(reason: string): Promise<void> {
    if (this.isLeaving) return;
    this.isLeaving = true;
    this.claim?.release();
    this.lookahead.stop();
    this.head.stop();
    setTimeout(() => process.exit(), LEAVE_TIMEOUT_MS);
    const logged = this.claim && this.log.then((log) => log.info({ reason }, 'leaving'));
    await Promise.allSettled([logged, this.engine.close(), this.watcher.stop()]);
    process.exit();
  }

  /** Opened on first use, because loading the logger would hold up the first answer. */
  private get log(): Promise<Logger> {
    return (this.openedLog ??= import('./log.ts').then(({ openLog }) => {
      const log = openLog(stateFolder(this.location));
      log.info({ build: buildId, socket: this.socketPath }, 'started');
      return log;
    }));
  }

  private dispatch({ method, params }: Request, subscriber: Subscriber): unknown {
    const { lookahead, head } = this;
    switch (method) {
      case 'check':
        return lookahead.verdicts.check(checkParamsOf(params));
      case 'hook': {
        const report = lookahead.verdicts.hook(checkParamsOf(params));
        return Promise.resolve(report).then((ready) => hookAnswerOf(ready, isSet(params, 'color'), head.broken));
      }
      case 'known-head-verdict':
        return head.broken;
      case 'status':
        if (!isSet(params, 'wait')) return head.addTo(lookahead.status());
        return head.settle().then(async () => head.addTo(await lookahead.settled()));
      case 'watch': {
        const push = (status: Status): void => subscriber.push(head.addTo(status));
        const stopListening = head.listen(() => push(lookahead.status()));
        subscriber.onClose(() => {
          lookahead.unsubscribe(push);
          stopListening();
        });
        return head.addTo(lookahead.subscribe(push));
      }
      case 'ping':
        return this.vitals();
      case 'stop':
        setImmediate(() => void this.leave('asked to'));
        return { pid: process.pid };
      default:
        // The engine refuses a name that it does not know.
        return this.engine.call(method as EngineMethod, params);
    }
  }

  private vitals(): Vitals {
    const { user, system } = process.cpuUsage();
    return {
      pid: process.pid,
      root: this.location.root,
      build: buildId,
      watching: this.lookahead.verdicts.isWatched,
      busy: this.engine.isBusy,
      memoryMb: Math.round(process.memoryUsage.rss() / 2 ** 20),
      cpuMs: (user + system) / 1000,
    };
  }

  /** Keeps the daemon from leaving of its own accord until `answer` is there. */
  private async held(answer: Promise<unknown>): Promise<unknown> {
    this.openRequests++;
    try {
      return await this.lookahead.yieldTo(answer);
    } catch (error) {
      // Closing the engine fails the work in it, which another daemon can do.
      throw this.isLeaving ? leavingError() : error;
    } finally {
      this.openRequests--;
      this.lastRequestAt = Date.now();
    }
  }

  private patrol(): void {
    const isOurs = this.claim?.isHeld() === true;
    this.patrolling.atMost(isOurs ? PATROL_MS : 100);
    if (this.currentIdentity() !== this.identity) void this.leave('the repository is gone');
    else if (this.openRequests > 0) return;
    else if (!isOurs) void this.leave('the socket is no longer ours');
    // A branch can move without an event, as when another working tree moves it.
    else if (this.lookahead.hasSubscribers) this.head.addTo(this.lookahead.status());
    else if (Date.now() - this.lastRequestAt > IDLE_MS && !this.engine.isBusy) void this.leave('idle');
  }

  private warn(message: string, error: unknown): void {
    if (!this.isLeaving) void this.log.then((log) => log.warn({ err: error }, message));
  }

  /** Differs when the repository is deleted, or another is made in its place. */
  private currentIdentity(): string {
    try {
      const { dev, ino } = statSync(this.location.gitDir);
      return `${dev} ${ino}`;
    } catch {
      return 'gone';
    }
  }
}
