/** A failure that the user can act on: what went wrong, and the next step. */
export class IntactError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export interface ErrorPayload {
  message: string;
  hint?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function toPayload(error: unknown): ErrorPayload {
  return { message: messageOf(error), hint: error instanceof IntactError ? error.hint : undefined };
}
