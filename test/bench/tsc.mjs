// The baseline of the compiler's figures.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { exec } from './measure.mjs';

const tsc = join(import.meta.dirname, '../../node_modules/typescript/bin/tsc');
export const DELIBERATE_ERROR = "\nexport const benchError: number = 'text';\n";

/** Node's arguments for a whole check of the project in `folder`, with none of its packages installed. */
export function tscArguments(root, folder) {
  const config = posix.join(folder, 'tsconfig.bench.json');
  const compilerOptions = {
    // It would stop at the first entry that is missing.
    types: [],
    noEmit: true,
    emitDeclarationOnly: false,
    rootDir: root,
    // A run must not profit from the one before.
    incremental: false,
    composite: false,
    isolatedDeclarations: false,
  };
  writeFileSync(join(root, config), JSON.stringify({ extends: './tsconfig.json', compilerOptions }));
  appendFileSync(join(root, '.git/info/exclude'), 'tsconfig.bench.json\n');
  return [tsc, '-p', config, '--pretty', 'false'];
}

export const runTsc = (root, args) => exec(root, process.execPath, args, { ok: [0, 1, 2] }).stdout;

/** Whether tsc gets as far as checking `file`. If not, its time means nothing. */
export function reallyChecks(root, args, file) {
  const text = readFileSync(join(root, file));
  appendFileSync(join(root, file), DELIBERATE_ERROR);
  const lines = runTsc(root, args).split('\n');
  writeFileSync(join(root, file), text);
  return lines.some((line) => line.startsWith(`${file}(`) && line.includes('TS2322'));
}
