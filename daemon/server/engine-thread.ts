import { parentPort, workerData } from 'node:worker_threads';
import { toPayload } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { Response } from '../../common/protocol/messages.ts';
import type { EngineMethod, Priority } from '../../common/protocol/methods.ts';
import { listenToTrace } from '../../common/trace.ts';
import { Engine } from '../engine/engine.ts';
import { HeapTrimmer } from '../graph/facts/heap-trimmer.ts';

export type EngineRequest =
  | { id: number; method: EngineMethod; params: unknown; priority: Priority }
  | 'stop working ahead'
  | 'close'
  | 'pulse'
  | 'trace'
  | 'stop tracing';
export type EngineResponse = ({ id: number } & Response) | { trace: string } | 'pulse';

const engine = new Engine(workerData as RepoLocation);
const trimmer = new HeapTrimmer();

let stopTracing: (() => void) | undefined;

parentPort?.on('message', (request: EngineRequest) => {
  if (request === 'pulse') return parentPort?.postMessage(request);
  if (request === 'stop working ahead') return engine.supersede('ahead');
  if (request === 'close') return void engine.close().finally(() => process.exit());
  if (request === 'trace' || request === 'stop tracing') {
    stopTracing?.();
    if (request === 'trace') stopTracing = listenToTrace((line) => parentPort?.postMessage({ trace: line }));
    return;
  }
  const send = (response: Response): void => parentPort?.postMessage({ id: request.id, ...response });
  trimmer
    .after(engine.call(request.method, request.params, (progress) => send({ progress }), request.priority))
    .then((result) => send({ result }))
    .catch((error: unknown) => send({ error: toPayload(error) }));
});
