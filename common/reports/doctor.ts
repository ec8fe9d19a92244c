import { IntactError, messageOf } from '../errors.ts';

/** An error means that something goes unchecked. A warning means slower, or less thorough. */
export interface Diagnosis {
  name: string;
  status: 'ok' | 'warning' | 'error';
  message: string;
  fix?: string;
}

export function ok(name: string, message: string): Diagnosis {
  return { name, status: 'ok', message };
}

export function warning(name: string, message: string, fix?: string): Diagnosis {
  return { name, status: 'warning', message, fix };
}

export function failure(name: string, message: string, fix?: string): Diagnosis {
  return { name, status: 'error', message, fix };
}

export function causeOf(error: unknown): string {
  return (messageOf(error).split('\n')[0] ?? '').replace(/\.?( Tried:)?$/, '');
}

export function hintOf(error: unknown): string | undefined {
  return error instanceof IntactError ? error.hint : undefined;
}

export const REINSTALL = 'install git-intact again on this machine, with its optional dependencies';
