import { readFileSync } from 'node:fs';

/** The version and a hash of the built code. It names the socket and keys the store, so builds never mix. */
export const buildId: string = readFileSync(new URL('../build-id', import.meta.url), 'utf8').trim();

export const version: string = buildId.slice(0, buildId.lastIndexOf('+'));
