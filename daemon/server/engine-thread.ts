import { parentPort, workerData } from 'node:worker_threads';
import { Engine } from '../engine/engine.ts';
import { toPayload } from '../../common/errors.ts';
import { HeapTrimmer } from '../graph/facts/heap-trimmer.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { Request, Response } from '../../common/protocol/messages.ts';

export type EngineRequest = ({ id: number } & Request) | 'close' | 'pulse';
export type EngineResponse = ({ id: number } & Response) | 'pulse';

const engine = new Engine(workerData as RepoLocation);
const trimmer = new HeapTrimmer();

parentPort?.on('message', (request: EngineRequest) => {
  if (request === 'pulse') return parentPort?.postMessage(request);
  if (request === 'close') return void engine.close().finally(() => process.exit());
  const send = (response: Response): void => parentPort?.postMessage({ id: request.id, ...response });
  trimmer
    .after(engine.call(request.method, request.params, (progress) => send({ progress })))
    .then((result) => send({ result }))
    .catch((error: unknown) => send({ error: toPayload(error) }));
});
