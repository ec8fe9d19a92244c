// The baseline of the first index: reads, parses and walks the files named on stdin, and prints the milliseconds.
import { readFileSync } from 'node:fs';
import { ts } from 'ts-morph';

const files = readFileSync(0, 'utf8').split('\0');
const walk = (node) => ts.forEachChild(node, walk);
const start = performance.now();
for (const file of files) walk(ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest));
console.log(performance.now() - start);
