// The parsers that are our own must survive anything: damaged samples, noise, and input built to make a pattern backtrack.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IntactError } from '../../dist/daemon/errors.js';
import { extract } from '../../dist/daemon/languages/typescript/facts/extract.js';
import { fileLister } from '../../dist/daemon/languages/typescript/resolve/file-lists.js';
import { parseSettings } from '../../dist/daemon/settings/load.js';
import { decodeText } from '../../dist/daemon/text.js';
import { damaged } from '../support/damage.ts';

const options = { seed: 1, numRuns: 200 };
const script =
  "import a, * as b from './a';\nexport { c as d } from './c';\nconst { e } = require('./e');\nexport default class { f(g = b.h) { return import('./i'); } }\nmodule.exports = { e, ...a };\ndeclare module './a' { interface J {} }\n";
const samples = {
  ts: script,
  js: `/** @type {import('./t').T} */\n${script}`,
  vue: `<!-- x -->\n<script setup lang="ts" generic="T extends A<B>">\n${script}</script>\n<template><p /></template>\n`,
  astro: `---\n${script}---\n<script src="./a.ts" />\n`,
  package:
    '{ "name": "a", "exports": { ".": "./a.js" }, "workspaces": { "packages": ["a"], "catalog": { "b": "1" } }, "dependencies": { "b": "1" } }',
  tsconfig:
    '{ "extends": ["./a"], /* x */ "references": [{ "path": "b" }], "compilerOptions": { "paths": {} }, "include": ["src"], }',
  'npm-lock': '{ "packages": { "": { "dependencies": { "a": "1" } }, "node_modules/a": {} } }',
  'yarn-lock': '"a@npm:^1", a@^2:\n  version "1"\n',
  'bun-lock': '{ "workspaces": { "": { "dependencies": { "a": "1", } } }, "packages": { "a": [] } }',
};

test.for(Object.entries(samples))('damaged %s files still have facts', ([dialect, sample]) => {
  fc.assert(
    fc.property(damaged(sample), (text) => {
      expect(JSON.parse(JSON.stringify(extract(text, dialect)))).toMatchObject({
        summary: {},
        declarations: expect.any(Array),
      });
    }),
    options,
  );
});

test.for(['<script ', '<script a', '<script a="', '<!--', '\n', ' ', '/** @import ', '/**'])(
  'a component of %j repeated ends',
  (piece) => {
    const text = `<script>/** @import a */</script>\n<script ${piece.repeat(20_000)}`;
    expect(extract(text, 'svelte').summary.format).toBe('esm');
  },
);

test('damaged settings are taken, or refused with a hint', () => {
  fc.assert(
    fc.property(damaged('{ "ignore": ["a"], "rules": { "drift": "off" }, "aliases": { "@": "src" } }'), (text) => {
      try {
        expect(parseSettings(text)).toHaveProperty('typesBudgetSeconds');
      } catch (error) {
        expect(error).toBeInstanceOf(IntactError);
      }
    }),
    options,
  );
});

test('any pattern of a tsconfig can be matched', () => {
  const pattern = fc.string({
    unit: fc.constantFrom('*', '**', '?', '/', '.', 'a', '[', '(', '\\', '$', '{'),
    maxLength: 20,
  });
  fc.assert(
    fc.property(pattern, pattern, (include, exclude) => {
      const { lists } = fileLister({ files: ['named.ts'], include: [include], exclude: [exclude], options: {} });
      expect([lists('named.ts'), typeof lists('a/aaaaaaaaaaaaaaaa/a/a.ts')]).toEqual([true, 'boolean']);
    }),
    options,
  );
});

test('a stray byte leaves UTF-8 as it is, and a legacy code page is read as one', () => {
  expect(decodeText(Buffer.concat([Buffer.from("import './é';"), Buffer.of(0xff)]))).toContain('./é');
  expect(decodeText(Buffer.from("import './é';", 'latin1'))).toBe("import './é';");
});

test('text reads the same in every encoding that marks itself', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (tail) => {
      const text = `const ${tail}`;
      const wide = [Buffer.from(`\ufeff${text}`, 'utf16le'), Buffer.from(text, 'utf16le')];
      for (const bytes of [
        Buffer.from(text),
        Buffer.from(`\ufeff${text}`),
        ...wide,
        ...wide.map((le) => Buffer.from(le).swap16()),
      ]) {
        expect(decodeText(bytes)).toBe(text);
      }
    }),
    options,
  );
});
