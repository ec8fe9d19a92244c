import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePlainMappings } from '../../dist/daemon/languages/typescript/facts/plain-yaml.js';
import { parseYaml } from '../../dist/daemon/languages/typescript/facts/yaml.js';
import { damaged } from '../support/damage.ts';

const lockfile = `lockfileVersion: '9.0'

importers:

  .:
    dependencies:
      '@scope/a':
        specifier: ^1.10 || 2.x
        version: 1.10.0(b@2.0.0)
      b:
        specifier: workspace:*
        version: link:../b
    empty:
  packages/b: {}
`;

test('what pnpm writes is read without the YAML parser', () => {
  expect(parsePlainMappings(lockfile)).toEqual(parseYaml(lockfile));
});

test.for([
  'a: b # c',
  'a:\n  - b',
  'a: b\n  c',
  'a: {b: c}',
  "a: 'b''c'",
  'a: b: c',
  'a: 1\na: 2',
  '__proto__:\n  a: b',
])('%j is left to the YAML parser', (text) => {
  expect(parsePlainMappings(text)).toBeUndefined();
});

test('whatever it reads, it reads as the YAML parser does', () => {
  const scalar = fc.string({ unit: fc.constantFrom(..."ab1.~^$<=>@*+()|,!&%-: /#'_".split('')), maxLength: 4 });
  const line = fc.tuple(fc.nat(2), scalar, fc.option(scalar, { freq: 2 }));
  const madeUp = fc
    .array(line, { minLength: 1, maxLength: 2 })
    .map((lines) =>
      lines
        .map(([indent, key, value], at) => `${' '.repeat(at * indent)}a${key}:${value === null ? '' : ` ${value}`}\n`)
        .join(''),
    );
  let read = 0;
  fc.assert(
    fc.property(
      fc.oneof(
        damaged(lockfile),
        madeUp,
        scalar.map((key) => `${key}: a\n`),
      ),
      (text) => {
        const plain = parsePlainMappings(text);
        if (plain) read++;
        if (plain) expect(plain).toEqual(parseYaml(text));
      },
    ),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 3000) },
  );
  expect(read).toBeGreaterThan(500);
});
