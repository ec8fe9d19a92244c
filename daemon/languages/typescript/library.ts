// The whole `ts` object of ts-morph without ts-morph's wrappers, which nothing uses. It loads in a fifth of the time.
import { createRequire } from 'node:module';
import type { ts as TypeScript } from 'ts-morph';
import { CodeCache } from '../../../common/code-cache.ts';

const tsMorph = createRequire(import.meta.url).resolve('ts-morph');
const file = createRequire(tsMorph).resolve('@ts-morph/common/dist/typescript.js');

export const ts = new CodeCache().require(file) as typeof TypeScript;
