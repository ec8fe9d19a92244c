// Joins the compiled modules into a few files. Node needs about a millisecond for each module that it loads, and a cold
// hook would load some 700 of them, in two processes and two threads. The single modules stay, for the tests to import.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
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

/** CommonJS, because Node 20 has no way to keep the compiled code of an ES module. See common/code-cache.ts. */
const OUTPUT = {
  dir: 'dist/bundle',
  format: 'cjs',
  strict: true,
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name]-[hash].cjs',
  dynamicImportInCjs: false,
  comments: false,
};

/** The files at which processes and threads start, as `ENTRIES` in common/build.ts names them, each with its module. */
const PROGRAMS = {
  'client/main': 'client/cli',
  'bundle/daemon': 'daemon/server/main',
  'bundle/engine-thread': 'daemon/server/engine-thread',
  'bundle/audit-thread': 'daemon/engine/audit-thread',
  'bundle/parser-thread': 'daemon/engine/parser-thread',
};

/** The bundles require some packages that are ES modules. Node 21 and 22.0 to 22.11 cannot, and run the single modules. */
const starterOf = (entry, module) => `#!/usr/bin/env node
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
if (process.features.require_module) {
  const { CodeCache } = require('../bundle/code-cache.cjs');
  new CodeCache().require(require.resolve('../bundle/${basename(entry)}.cjs'));
} else await import('../${module}.js');
`;

/** `packageFolder` says where a package is installed. */
export async function bundle(packageFolder) {
  const programs = Object.entries(PROGRAMS);
  await build({
    input: Object.fromEntries(programs.map(([entry, module]) => [basename(entry), `dist/${module}.js`])),
    platform: 'node',
    // The `main` of jsonc-parser loads its parts in a way that no bundler can follow.
    resolve: { mainFields: ['module', 'main'] },
    external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
    output: OUTPUT,
  });
  await build({ input: 'dist/common/code-cache.js', platform: 'node', output: OUTPUT });
  for (const [entry, module] of programs) writeFileSync(`dist/${entry}.js`, starterOf(entry, module));
  for (const name of INLINED) {
    const folder = packageFolder(name);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    copyFileSync(join(folder, licence), `dist/vendor/${name}.LICENSE`);
  }
}
