/**
 * For failures that a program must tell apart. `superseded`: work in the background gave way to a caller. `leaving`:
 * ask another daemon. `git`: git ended with an error.
 */
export type ErrorCode = 'superseded' | 'leaving' | 'git';

/** A failure that the user can act on: what went wrong, and the next step. */
export class IntactError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    readonly code?: ErrorCode,
  ) {
    super(message);
  }
}

export interface ErrorPayload {
  message: string;
  hint?: string;
  code?: ErrorCode;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function toPayload(error: unknown): ErrorPayload {
  const { hint, code } = error instanceof IntactError ? error : {};
  return { message: messageOf(error), hint, code };
}

export function fromPayload({ message, hint, code }: ErrorPayload): IntactError {
  return new IntactError(message, hint, code);
}
