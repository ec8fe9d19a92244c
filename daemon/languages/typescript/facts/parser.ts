// The `ts` object of ts-morph without ts-morph's wrappers, which nothing uses. It loads in a fifth of the time.
import { createRequire } from 'node:module';
import type { ts as TypeScript } from 'ts-morph';
import { builtFile } from '../../../../common/build.ts';
import { requireWithCodeCache } from './code-cache.ts';

/** The types of the syntax tree, such as `Syntax.Node`. */
export type { ts as Syntax } from 'ts-morph';

/** What the parser leaves on a source file without declaring it. */
export interface ParsedFile extends TypeScript.SourceFile {
  parseDiagnostics: TypeScript.DiagnosticWithLocation[];
}

/** Parsed once before the code cache is saved, so that the parser's common paths are in it. */
const SAMPLE = `import a, { type B } from './a';
export * from './b';
export interface C<T extends B> { d?: readonly T[]; e(f: keyof T | 'g'): void }
export default class H extends a { private i = 1; async j({ k, ...l }: C<B>) { for (const m of k) await l[m]!; } }
export const n = (o = [1]) => (o.length > 0 ? <p q={\`r\${o}\`}>s</p> : (new H() as unknown));
export function t() { try { if (!/u/.test('v')) return { w: null }; } catch (x) { throw x; } }`;

const tsMorph = createRequire(import.meta.url).resolve('ts-morph');

export const ts = requireWithCodeCache<typeof TypeScript>(
  createRequire(tsMorph).resolve('@ts-morph/common/dist/typescript.js'),
  builtFile('.code-cache'),
  ({ createSourceFile, ScriptTarget }) => createSourceFile('sample.tsx', SAMPLE, ScriptTarget.Latest),
);
