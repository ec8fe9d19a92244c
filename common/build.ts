import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file of the build, by its path in dist/. Bundling moves code, so no other module looks for a file from its own place. */
export function builtFile(path: string): string {
  // The bundles lie one folder deep, as this module does.
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** The version and a hash of the built code. It names the socket and keys the store, so builds never mix. */
export const buildId: string = readFileSync(builtFile('build-id'), 'utf8').trim();

export const version: string = buildId.slice(0, buildId.lastIndexOf('+'));

/** Where each process and thread starts. scripts/bundle.mjs writes these files. */
export const ENTRIES = {
  client: builtFile('client/main.js'),
  daemon: builtFile('bundle/daemon.js'),
  engineThread: builtFile('bundle/engine-thread.js'),
  auditThread: builtFile('bundle/audit-thread.js'),
  parserThread: builtFile('bundle/parser-thread.js'),
};
