import type { Readable } from 'node:stream';
import { IntactError, type ErrorPayload } from '../errors.ts';

export const MAX_REQUEST_BYTES = 8 * 1024 * 1024;
/** A request with `progress` hears from the daemon this often, so that a client can tell busy from frozen. */
export const HEARTBEAT_MS = 200;

/** From a daemon that no longer serves its socket's repository. The client should start another. */
export function leavingError(): IntactError {
  return new IntactError('the daemon is leaving', undefined, 'leaving');
}

export interface Request {
  method: string;
  params?: unknown;
  progress?: boolean;
  /** Asks for a `trace` message about each stage that runs until the answer. */
  debug?: boolean;
}

export type Response =
  { result: unknown } | { error: ErrorPayload } | { progress: Progress | null } | { trace: string };

/** Calls `onLine` for each line. Bytes are joined before they are decoded, so a character may span two reads. */
export function readLines(
  stream: Readable,
  onLine: (line: string) => void,
  limit?: { bytes: number; onExceeded: () => void },
): void {
  let pending: Buffer[] = [];
  let size = 0;
  stream.on('data', (chunk: Buffer) => {
    for (let start = 0; start < chunk.length;) {
      const newline = chunk.indexOf(10, start);
      const end = newline < 0 ? chunk.length : newline;
      const wasOversized = limit !== undefined && size > limit.bytes;
      size += end - start;
      const isOversized = limit !== undefined && size > limit.bytes;
      if (!isOversized) pending.push(chunk.subarray(start, end));
      else if (!wasOversized) limit.onExceeded();
      if (newline < 0) return;
      const line = Buffer.concat(pending).toString();
      [pending, size, start] = [[], 0, end + 1];
      if (!isOversized) onLine(line);
    }
  });
}

export interface Progress {
  task: string;
  done: number;
  /** Zero for work that cannot be counted. */
  total: number;
}

export type OnProgress = (progress: Progress) => void;
