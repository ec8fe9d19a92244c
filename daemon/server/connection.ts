import type { Socket } from 'node:net';
import { isRecord } from '../collections.ts';
import { IntactError, toPayload } from '../errors.ts';
import type { Progress } from '../facts/fact-cache.ts';
import { Serial } from '../serial.ts';
import { HEARTBEAT_MS, MAX_REQUEST_BYTES, readLines, type Request, type Response } from './protocol.ts';

export interface Service {
  /** A result, or the promise of one. */
  answer(request: Request): unknown;
  progress(): Progress | null;
}

/** Answers a connection's requests in order, one line each. */
export function serveConnection(socket: Socket, service: Service): void {
  const serial = new Serial();
  const send = (response: Response): void => {
    // A client that does not read must not make us hold its answers.
    if (socket.writable && !socket.write(`${JSON.stringify(response)}\n`)) socket.pause();
  };
  const respond = async (line: string): Promise<void> => {
    let heartbeat: NodeJS.Timeout | undefined;
    try {
      const request = parseRequest(line);
      const answer = service.answer(request);
      if (answer instanceof Promise && request.progress)
        heartbeat = setInterval(() => send({ progress: service.progress() }), HEARTBEAT_MS);
      send({ result: answer instanceof Promise ? await answer : answer });
    } catch (error) {
      send({ error: toPayload(error) });
    } finally {
      clearInterval(heartbeat);
    }
  };
  const inTurn = (action: () => unknown): void => void serial.run(() => Promise.resolve(action()));
  const onExceeded = (): void =>
    inTurn(() => send({ error: { message: `a request may have at most ${MAX_REQUEST_BYTES} bytes` } }));
  readLines(socket, (line) => line.trim() && inTurn(() => respond(line)), { bytes: MAX_REQUEST_BYTES, onExceeded });
  socket.on('drain', () => socket.resume());
  socket.on('end', () => inTurn(() => socket.end()));
  socket.on('error', () => socket.destroy());
}

function parseRequest(line: string): Request {
  let request: unknown;
  try {
    request = JSON.parse(line);
  } catch {
    throw new IntactError('a request must be one line of JSON');
  }
  if (!isRecord(request) || typeof request.method !== 'string') throw new IntactError('a request needs a "method"');
  return { method: request.method, params: request.params, progress: request.progress === true };
}
