// The parsers that are our own must survive anything: damaged samples, noise, and input built to make a pattern backtrack.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IntactError } from '../../dist/common/errors.js';
import { extract } from '../../dist/daemon/languages/typescript/facts/extract.js';
import { fileLister } from '../../dist/daemon/languages/typescript/resolve/file-lists.js';
import { applyPaths } from '../../dist/daemon/languages/typescript/resolve/specifiers.js';
import { IndexFingerprints } from '../../dist/daemon/repo/index-fingerprint.js';
import { parseSettings } from '../../dist/common/settings/load.js';
import { decodeText } from '../../dist/common/text.js';
import { damaged } from '../support/damage.ts';
import { pair } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';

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
  svelte: `<script module>export const a = 1</script>\n<script lang="ts">\n${script}</script>\n{#if a}<p />{/if}\n`,
  tsx: `${script}import '@angular/core';\n@Component({ templateUrl: './a', styleUrls: ['b'] })\nclass K { l = <p>{a}</p>; }\n`,
  dts: '/// <reference path="a.d.ts" />\ndeclare global { var a: import("./b").C; }\nexport = a;\nexport as namespace d;\n',
  json: '{ "extends": "./a", "compilerOptions": {}, "b": [1, null] }',
  'pnpm-workspace': "packages:\n  - 'a/*'\ncatalog:\n  b: ^1\npatchedDependencies:\n  b: b.patch\n",
  'pnpm-lock':
    "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      a:\n        specifier: ^1\n  b: {}\npackages:\n  a@1.0.0: {}\n",
  'yarn-lock':
    '__metadata:\n  version: 8\n"a@npm:^1", a@^2:\n  version "1"\n  dependencies:\n    b: 1\n? "c@workspace:."\n:\n  resolution: "c@workspace:."\n  dependencies:\n    a: "npm:^1"\n',
  npmrc: 'legacy-peer-deps = true ; old\n//host/:_authToken=a\n',
  yarnrc: 'catalog:\n  a: ^1\ncatalogs:\n  b:\n    c: 2\n',
  'package-patch': '--- a/b\n+++ b/b\n@@ -1 +1 @@\n-c\n+d\n',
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

test.for(['<!--', '\n', ' ', '/** @import ', '/**'])('a component of %j repeated ends', (piece) => {
  const text = `<script>/** @import a */</script>\n<script ${piece.repeat(20_000)}`;
  expect(extract(text, 'svelte').summary.format).toBe('esm');
});

test.for(['<script ', '<script a', '<script a="'])('a component of %j repeated is refused', (piece) => {
  const text = `<script>/** @import a */</script>\n<script ${piece.repeat(20_000)}`;
  expect(() => extract(text, 'svelte')).toThrow('it has more than 200 script tags');
  expect(extract(text, 'astro').summary.format).toBe('esm');
});

test('a lockfile that needs the YAML parser for over a million characters is refused, and is no syntax error', () => {
  expect(() => extract(`importers:\n${'  - [a]\n'.repeat(150_000)}`, 'pnpm-lock')).toThrow(/more than/);
});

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
      expect(applyPaths({ [include]: [exclude], a: ['b'] }, 'a')?.pattern).toBe('a');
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

test.for(['2', '3', '4'])('a damaged index of version %s still has a fingerprint, warm as cold', (version) => {
  const box = repo({ staged: pair, unstaged: { 'new.ts': '' }, after: version === '2' ? '' : 'git add -N new.ts' });
  box.git('update-index', '--index-version', version);
  const file = join(box.root, '.git/index');
  const warm = new IndexFingerprints(20);
  let copies = 0;
  fc.assert(
    fc.property(damaged(readFileSync(file, 'latin1')), fc.nat(2000), (bytes, length) => {
      // A new file each time, because a rewrite within one tick of the clock can look the same.
      const copy = `${file}.${copies++}`;
      writeFileSync(copy, bytes.slice(0, length), 'latin1');
      expect(warm.of(copy)).toBe(new IndexFingerprints(20).of(copy));
    }),
    options,
  );
});
