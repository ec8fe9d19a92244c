// A large file's types are remembered and not parsed again. A small file is always parsed whole, so it shows the right facts.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FileWithKnownTypes } from '../../dist/daemon/languages/typescript/facts/known-types.js';
import { ts } from '../../dist/daemon/languages/typescript/facts/parser.js';
import { extractScript } from '../../dist/daemon/languages/typescript/facts/script.js';

const enlarged = (text) => `/*${'x'.repeat(40_000)}*/${text}`;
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
];

test.for(['ts', 'tsx', 'dts'])('versions of a %s file have the facts that a whole parse gives', (dialect) => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PARTS), { maxLength: 8 }), fc.constantFrom('\n', '\r\n'), (parts, end) => {
      const text = `\n${parts.join('\n')}\n`.replaceAll('\n', end);
      expect(JSON.stringify(extractScript(enlarged(text), dialect))).toBe(JSON.stringify(extractScript(text, dialect)));
    }),
    { seed: 1, numRuns: 600 },
  );
});

test('a type that was seen before is kept from the parser', () => {
  const seen = '\nexport type Seen = { first: string; second: number };\n';
  extractScript(enlarged(seen), 'ts');
  const texts = [];
  const { source } = new FileWithKnownTypes(enlarged(`${seen}export type Fresh = { third: 3 };\n`), (text) => {
    texts.push(text);
    return ts.createSourceFile('file.ts', text, ts.ScriptTarget.Latest);
  });
  expect(texts.map((text) => text.match(/first|third/g))).toEqual([['third']]);
  expect(source.statements.map(({ name }) => name.text)).toEqual(['Seen', 'Fresh']);
});
