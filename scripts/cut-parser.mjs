// TypeScript ships as one file of 9 MB, and reading facts needs a sixth of it. Loading the rest would cost each parser
// thread a tenth of a second. The file names the source of each of its sections, so the parser's can be cut out unchanged.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const SECTION = /^(?=\/\/ src\/.*\.ts$)/m;

export function cutParser(target) {
  const tsMorph = createRequire(import.meta.url).resolve('ts-morph');
  const library = readFileSync(createRequire(tsMorph).resolve('@ts-morph/common/dist/typescript.js'), 'utf8');
  const [preamble, exportList, ...sections] = library.split(SECTION);
  const indexOf = (source) => {
    const at = sections.findIndex((section) => section.startsWith(`// src/${source}\n`));
    if (at < 0) throw new Error(`typescript.js has no section ${source} any more`);
    return at;
  };
  // The sections up to the parser need none that follows. The services give each node its methods, such as `getText`.
  const code = [...sections.slice(0, indexOf('compiler/parser.ts') + 1), sections[indexOf('services/services.ts')]];
  const text = code.join('');
  const declared = new Set(Array.from(text.matchAll(/^(?:function|var) (\w+)/gm), ([, name]) => name));
  const exported = Array.from(exportList.matchAll(/^ {2}(\w+): \(\) => (\w+)/gm))
    .filter(([, , local]) => declared.has(local))
    .map(([, name, local]) => `  ${name}: ${local},\n`);
  // The preamble holds the licence, and opens a function that takes `module`.
  writeFileSync(target, `${preamble}${text}module.exports = {\n${exported.join('')}};\n})(module);\n`);
}
