import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { ENTRIES } from '../../common/build.ts';
import { fromPayload } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { Progress } from '../../common/protocol/messages.ts';
import type { EngineMethod, ResultOf, Priority } from '../../common/protocol/methods.ts';
import { listenToTrace, trace } from '../../common/trace.ts';
import type { EngineRequest, EngineResponse } from './engine-thread.ts';

/** The engine is asked this often whether it lives, and is replaced after `MAX_MISSED` questions without an answer. */
const PROBE_MS = 5000;
const MAX_MISSED = 24;

/** The engine in a thread of its own, so that the socket is answered while it works. It restarts after a crash or a hang. */
export class EngineProxy {
  /** What the engine is busy with, if it has said. */
  progress: Progress | null = null;
  private worker?: Worker;
  private readonly waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
  private readonly callers = new Set<Promise<unknown>>();
  private nextId = 0;
  private probe?: NodeJS.Timeout;
  private missed = 0;
  private listeners = 0;

  constructor(private readonly location: RepoLocation) {}

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  /** Work in the background is not even sent while a caller waits: it would start git, and load code. */
  async call<Name extends EngineMethod>(
    method: Name,
    params?: unknown,
    priority: Priority = 'caller',
  ): Promise<ResultOf<Name>> {
    if (priority !== 'caller') await this.callersAnswered();
    const answer = this.send(method, params, priority);
    if (priority !== 'caller') return answer;
    this.callers.add(answer);
    return answer.finally(() => this.callers.delete(answer));
  }

  async callersAnswered(): Promise<void> {
    while (this.callers.size > 0) await Promise.allSettled(this.callers);
  }

  private send<Name extends EngineMethod>(method: Name, params: unknown, priority: Priority): Promise<ResultOf<Name>> {
    const id = this.nextId++;
    (this.worker ??= this.start()).postMessage({ id, method, params, priority } satisfies EngineRequest);
    this.probe ??= setInterval(() => this.checkPulse(), PROBE_MS);
    return new Promise((resolve, reject) =>
      this.waiting.set(id, { resolve: (result) => resolve(result as ResultOf<Name>), reject }),
    );
  }

  stopWorkingAhead(): void {
    this.worker?.postMessage('stop working ahead' satisfies EngineRequest);
  }

  /** Tells `listener` of each stage, in this thread and in the engine's, until the returned function is called. */
  listen(listener: (line: string) => void): () => void {
    const stop = listenToTrace(listener);
    if (this.listeners++ === 0) this.worker?.postMessage('trace' satisfies EngineRequest);
    return () => {
      stop();
      if (--this.listeners === 0) this.worker?.postMessage('stop tracing' satisfies EngineRequest);
    };
  }

  async close(): Promise<void> {
    this.worker?.postMessage('close' satisfies EngineRequest);
    if (this.worker) await once(this.worker, 'exit');
  }

  /** Clients hear heartbeats from this thread, so they would wait for ever on an engine in an endless loop. */
  private checkPulse(): void {
    if (!this.isBusy) {
      clearInterval(this.probe);
      this.probe = undefined;
    } else if (this.missed++ < MAX_MISSED) this.worker?.postMessage('pulse' satisfies EngineRequest);
    else void this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(ENTRIES.engineThread, { workerData: this.location });
    if (this.listeners > 0) worker.postMessage('trace' satisfies EngineRequest);
    let cause = new Error('the engine ended or stopped responding');
    worker.on('message', (response: EngineResponse) => this.receive(response));
    worker.on('error', (error) => (cause = error));
    worker.on('exit', () => {
      this.worker = undefined;
      this.progress = null;
      this.missed = 0;
      for (const { reject } of this.waiting.values()) reject(cause);
      this.waiting.clear();
    });
    return worker;
  }

  private receive(response: EngineResponse): void {
    this.missed = 0;
    if (response === 'pulse') return;
    if ('trace' in response) return trace(response.trace);
    this.progress = 'progress' in response ? response.progress : null;
    if ('progress' in response) return;
    const call = this.waiting.get(response.id);
    this.waiting.delete(response.id);
    if ('error' in response) call?.reject(fromPayload(response.error));
    else call?.resolve(response.result);
  }
}
