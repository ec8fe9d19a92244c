// Joins the compiled modules into a few files. Node needs about a millisecond for each module that it loads, and a cold
// hook would load some 700 of them, in two processes and two threads. The single modules stay, for the tests to import.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';

/** The packages that a first check loads. All others stay in node_modules. */
const INLINED = new Set([
  'commander',
  'diff',
  'fastest-levenshtein',
  'ignore',
  'jsonc-parser',
  'picocolors',
  'picomatch',
  'semver',
  'shell-quote',
  'yaml',
  'zod',
]);

const { dependencies, optionalDependencies } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url)));
const EXTERNAL = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !INLINED.has(name));

/** `packageFolder` says where a package is installed. */
export async function bundle(packageFolder) {
  await build({
    // `ENTRIES` in common/build.ts names the same files.
    input: {
      'client/main': 'dist/client/main.js',
      'bundle/daemon': 'dist/daemon/server/main.js',
      'bundle/engine-thread': 'dist/daemon/server/engine-thread.js',
      'bundle/parser-thread': 'dist/daemon/engine/parser-thread.js',
    },
    platform: 'node',
    // The `main` of jsonc-parser loads its parts in a way that no bundler can follow.
    resolve: { mainFields: ['module', 'main'] },
    external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
    output: { dir: 'dist', chunkFileNames: 'bundle/[name]-[hash].js', comments: false },
  });
  for (const name of INLINED) {
    const folder = packageFolder(name);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    copyFileSync(join(folder, licence), `dist/vendor/${name}.LICENSE`);
  }
}
