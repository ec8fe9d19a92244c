// Compiles the source into dist/ and bundles it, with the hook's clients, the build id and the settings schema.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { z } from 'zod';
import { bundle } from './bundle.mjs';
import { cutParser } from './cut-parser.mjs';

process.chdir(join(import.meta.dirname, '..'));
const packageFolder = (name) =>
  createRequire(import.meta.url)
    .resolve.paths(name)
    .map((folder) => join(folder, name))
    .find(existsSync);
const tsc = join(packageFolder('typescript'), 'bin/tsc');

rmSync('dist', { recursive: true, force: true });
try {
  execFileSync(process.execPath, [tsc], { stdio: ['ignore', 2, 2] });
} catch {
  process.exit(1);
}
for (const file of readdirSync('hooks').filter(
  (name) => !name.endsWith('.ts') && statSync(join('hooks', name)).isFile(),
)) {
  copyFileSync(join('hooks', file), join('dist/hooks', file));
}
// Only the grammar is shipped, so that installing intact does not run tree-sitter-go's native build.
mkdirSync('dist/vendor');
copyFileSync(join(packageFolder('tree-sitter-go'), 'tree-sitter-go.wasm'), 'dist/vendor/tree-sitter-go.wasm');
copyFileSync(join(packageFolder('tree-sitter-go'), 'LICENSE'), 'dist/vendor/tree-sitter-go.LICENSE');
cutParser('dist/vendor/typescript-parser.cjs');
await bundle(packageFolder);
for (const program of ['dist/client/main.js', 'dist/hooks/status.pl']) chmodSync(program, 0o755);

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const hash = createHash('sha1').update(JSON.stringify([manifest.dependencies, manifest.optionalDependencies]));
const built = readdirSync('dist', { recursive: true, encoding: 'utf8' }).map((name) => join('dist', name));
for (const file of built.toSorted()) if (statSync(file).isFile()) hash.update(readFileSync(file));
writeFileSync('dist/build-id', `${manifest.version}+${hash.digest('hex').slice(0, 12)}\n`);

const { settingsSchema } = await import('../dist/common/settings/schema.js');
const schema = z.toJSONSchema(settingsSchema, { io: 'input', target: 'draft-7' });
writeFileSync('dist/intact.schema.json', `${JSON.stringify(schema, null, 2)}\n`);
