// A file with many exports is read in passages, which are remembered. Its facts must be those of a whole parse.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ts } from '../../dist/daemon/languages/typescript/facts/parser.js';
import { PassageMemory } from '../../dist/daemon/languages/typescript/facts/passages.js';
import { extractScript, extractWhole, summarizeScript } from '../../dist/daemon/languages/typescript/facts/script.js';

const MANY = Array.from({ length: 60 }, (_, at) => `export type Filler${at} = Id;`);
const PARTS = [
  'export type Order = {\n  id: Id;\n  lines: Array<Line>;\n};',
  'export type Order = {\n  id: Id;\n  total: (Line: number) => typeof Line;\n};',
  'export type Id = string | number | Unlisted;',
  'export type Open = "a long enough literal"',
  '  | Order',
  'export interface Line {\n  price: Money;\n  // @ts-ignore\n}',
  'export interface Line extends Id { sort: Sort }',
  "export enum Sort {\n  Up = 'up',\n  Down = Base,\n}",
  'export type Member = { of: api.Thing, lazy: import("./lazy").Lazy };',
  'export default interface Main { order: Order }',
  "import { Money } from './money';",
  "import * as api from './api';",
  'const Base = 1;',
  'export { Base };',
  '/*',
  '*/',
  'const text = `',
  '`;',
  'namespace Inner {',
  '}',
  '@sealed',
  'export const Sort = [Order, { page: () => Line }], { id, total: sum } = Money;',
  'export namespace Order {\n  export type Variables = Id;\n}',
  'export class Cart {\n  add(Line) { return Line.price + Base; }\n  get size() { return [Sort]; }\n}',
  'export function total(a: Id): Id;',
  'export function total(a) { return require(`./rates`).of(a) + exports.rate; }',
  'export { Order as Sale };',
  "export * from './more';",
  'export default Cart;',
  'export = Cart;',
  'declare global { const version: Id }',
  "declare module './money' { interface Money { id: Id } }",
  "vi.mock('./money', () => ({}));",
  "import { Component } from '@angular/core';",
  "export @Component({ templateUrl: './cart.html' }) class Page {}",
  "const settings = new URL('./settings.json', import.meta.url);",
  "export const save = () => fs.writeFileSync('./settings.json', '');",
  'await (Base);',
  "import type { Rate } from './rates';",
  '// @ts-nocheck',
  'if (Base)',
  '// one line\u2028',
];

test.for(['ts', 'tsx'])('versions of a %s file have the facts that a whole parse gives', (dialect) => {
  const some = fc.array(fc.constantFrom(...PARTS), { maxLength: 4 });
  fc.assert(
    fc.property(some, some, fc.constantFrom('\n', '\r\n'), (above, below, end) => {
      const text = `\n${[...above, ...MANY, ...below].join('\n')}\n`.replaceAll('\n', end);
      const whole = extractWhole(text, dialect);
      expect(JSON.stringify(extractScript(text, dialect))).toBe(JSON.stringify(whole));
      expect(JSON.stringify(summarizeScript(text, dialect))).toBe(JSON.stringify(whole.summary));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

/** Each adds to the summary from inside code, with only one of the words that show it. */
const INNER = [
  "const lazy = () => import /* chunk */ ('./lazy');",
  "function load() { return requ\\u0069re('./escaped'); }",
  "function find() { return require.resolve('./found'); }",
  "jest.doMock('./money', () => ({}));",
  "mock.module('./money', () => ({}));",
  "const real = () => vi.importActual('./real');",
  "const $api = require('./api');",
  'function use() { return $api.first; }',
  'function other() { return api.second; }',
  "import legacy = require('./legacy');",
  'type Third = legacy.Third;',
  'function offer() { module.exports.late = 1; }',
  'exports.plain = function () { return 1; };',
];

test.for(['ts', 'tsx', 'dts', 'js'])('a brief summary of a %s file misses nothing inside its code', (dialect) => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PARTS, ...INNER), { maxLength: 8 }), (parts) => {
      const text = parts.join('\n');
      expect(JSON.stringify(summarizeScript(text, dialect))).toBe(JSON.stringify(extractWhole(text, dialect).summary));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('a passage that was seen before is kept from the parser', () => {
  const parsed = [];
  const memory = new PassageMemory((text) => {
    parsed.push(text);
    return ts.createSourceFile('file.ts', text, ts.ScriptTarget.Latest);
  });
  memory.cut(`// One.\n${MANY.join('\n')}\n`);
  parsed.length = 0;
  const { passages } = memory.cut(`// Two.\nexport type Fresh = 1;\n${MANY.join('\n')}\n`);
  expect(parsed).toEqual(['// Two.\n', 'export type Fresh = 1;\n']);
  expect(passages).toHaveLength(61);
});

test('a name is hidden in each scope that declares it, and only there', () => {
  const hiding = 'function a(id) { return () => { const id = 1; return id; }; }\n{ let id; id = 2; }';
  const usesOf = (body) =>
    extractScript(`const id = 0;\nexport function all() {\n${body}\n}\n`, 'ts').declarations[1].uses;
  expect(usesOf(`${hiding}\n${hiding}`)).toEqual([]);
  expect(usesOf(`${hiding}\nid;\n${hiding}`)).toEqual(['id']);
});
