import type { Socket } from 'node:net';
import { isRecord } from '../../common/collections.ts';
import { IntactError, toPayload } from '../../common/errors.ts';
import {
  HEARTBEAT_MS,
  MAX_REQUEST_BYTES,
  readLines,
  type Request,
  type Response,
  type Progress,
} from '../../common/protocol/messages.ts';

/** Reading from a client stops while this many of its requests wait. */
const MAX_QUEUED = 64;
/** A subscriber that leaves this much unread is dropped. */
const MAX_UNREAD_BYTES = 1024 * 1024;

/** A connection, for a method that goes on answering. */
export interface Subscriber {
  push: (result: unknown) => void;
  onClose(action: () => void): void;
}

export interface Service {
  /** A result, or the promise of one. */
  answer(request: Request, subscriber: Subscriber): unknown;
  progress(): Progress | null;
  /** Returns the function that ends the listening. */
  listen(listener: (line: string) => void): () => void;
  /** `method` is undefined for a request that could not be read. */
  onFailure(method: string | undefined, error: unknown): void;
}

/** Answers a connection's requests in order, one line each. */
export class Connection implements Subscriber {
  /** Null stands for a request that was too large. */
  private readonly queue: (string | null)[] = [];
  private isWaiting = false;
  private hasEnded = false;

  constructor(
    private readonly socket: Socket,
    private readonly service: Service,
  ) {}

  serve(): void {
    const { socket } = this;
    const enqueue = (line: string | null): void => {
      this.queue.push(line);
      this.work();
    };
    readLines(socket, (line) => line.trim() && enqueue(line), {
      bytes: MAX_REQUEST_BYTES,
      onExceeded: () => enqueue(null),
    });
    socket.on('drain', () => this.work()).on('error', () => socket.destroy());
    socket.on('end', () => {
      this.hasEnded = true;
      this.work();
    });
  }

  readonly push = (result: unknown): void => {
    if (this.socket.writableLength > MAX_UNREAD_BYTES) this.socket.destroy();
    else this.send({ result });
  };

  onClose(action: () => void): void {
    if (this.socket.destroyed) action();
    else this.socket.once('close', action);
  }

  /** A client that does not read must make us hold neither its answers nor its requests. */
  private work(): void {
    const { socket, queue } = this;
    while (!this.isWaiting && !socket.writableNeedDrain && !socket.destroyed) {
      const line = queue.shift();
      if (line === undefined) break;
      this.respond(line);
    }
    if (queue.length >= MAX_QUEUED) socket.pause();
    else if (socket.isPaused()) socket.resume();
    if (this.hasEnded && queue.length === 0 && !this.isWaiting) socket.end();
  }

  private respond(line: string | null): void {
    let request: Request | undefined;
    let stopTracing: (() => void) | undefined;
    try {
      if (line === null) throw new IntactError(`a request may have at most ${MAX_REQUEST_BYTES} bytes`);
      request = parseRequest(line);
      if (request.debug) stopTracing = this.service.listen((text) => this.send({ trace: text }));
      const answer = this.service.answer(request, this);
      if (answer instanceof Promise) return void this.respondLater(answer, request, stopTracing);
      this.send({ result: answer });
    } catch (error) {
      this.fail(request, error);
    }
    stopTracing?.();
  }

  private async respondLater(answer: Promise<unknown>, request: Request, stopTracing?: () => void): Promise<void> {
    this.isWaiting = true;
    const beat = (): unknown => this.socket.writableNeedDrain || this.send({ progress: this.service.progress() });
    const heartbeat = request.progress ? setInterval(beat, HEARTBEAT_MS) : undefined;
    try {
      this.send({ result: (await answer) ?? null });
    } catch (error) {
      this.fail(request, error);
    }
    stopTracing?.();
    clearInterval(heartbeat);
    this.isWaiting = false;
    this.work();
  }

  private fail(request: Request | undefined, error: unknown): void {
    this.service.onFailure(request?.method, error);
    this.send({ error: toPayload(error) });
  }

  private send(response: Response): void {
    if (this.socket.writable) this.socket.write(`${JSON.stringify(response)}\n`);
  }
}

function parseRequest(line: string): Request {
  let request: unknown;
  try {
    request = JSON.parse(line);
  } catch {
    throw new IntactError('a request must be one line of JSON');
  }
  if (!isRecord(request) || typeof request.method !== 'string') throw new IntactError('a request needs a "method"');
  return {
    method: request.method,
    params: request.params,
    progress: request.progress === true,
    debug: request.debug === true,
  };
}
