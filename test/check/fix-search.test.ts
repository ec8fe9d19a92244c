// The search for a fix: it must cure, bring no new error, and have no path to spare.
import { describe } from 'vitest';
import { fee, tax, uses } from '../support/fixtures.ts';
import { scenarios } from '../support/scenarios.ts';

const noise = Object.fromEntries(
  Array.from({ length: 40 }, (_, at) => [`noise/${at}.ts`, `export const n = ${at};\n`]),
);
const needing = (from) => `import '${from}';\n`;
const cart = { 'cart.ts': uses('fee', './tax') };

describe('the search for a fix', () =>
  scenarios(
    {
      'takes one file among many unstaged ones': {
        staged: cart,
        unstaged: { ...noise, 'tax.ts': fee },
        fix: ['tax.ts'],
      },
      'follows what each cure needs in turn': {
        staged: cart,
        unstaged: { ...noise, 'tax.ts': needing('./b') + fee, 'b.ts': needing('./a'), 'a.ts': 'export {};\n' },
        fix: ['a.ts', 'b.ts', 'tax.ts'],
      },
      'takes two files that cure only together': {
        base: { 'tax.ts': tax, 'fee.ts': 'export {};\n' },
        staged: cart,
        unstaged: { ...noise, 'tax.ts': `export * from './fee';\n${tax}`, 'fee.ts': fee },
        fix: ['fee.ts', 'tax.ts'],
      },
      'ends on files that need each other': {
        staged: cart,
        unstaged: { 'tax.ts': needing('./b') + fee, 'b.ts': needing('./tax') },
        fix: ['b.ts', 'tax.ts'],
      },
      'cures several errors with one file': {
        staged: { ...cart, 'till.ts': uses('tax', './tax', '1') },
        unstaged: { 'tax.ts': tax + fee },
        fix: ['tax.ts'],
      },
      "prefers a file's own edit to several others": {
        staged: { 'cart.ts': needing('./a') + needing('./b') },
        unstaged: { 'cart.ts': 'export {};\n', 'a.ts': 'export {};\n', 'b.ts': 'export {};\n' },
        fix: ['cart.ts'],
      },
      'passes over a cure that has an error of its own, for one that has none': {
        staged: cart,
        unstaged: { 'tax.ts': needing('./nowhere') + fee, 'cart.ts': 'export {};\n' },
        fix: ['cart.ts'],
      },
      'offers nothing when the only cure has an error of its own': {
        staged: cart,
        unstaged: { 'tax.ts': needing('./nowhere') + fee },
        broken: true,
      },
      'keeps both halves of a rename together': {
        base: { 'old.ts': fee },
        staged: cart,
        unstaged: { 'old.ts': null, 'tax.ts': fee },
        fix: ['old.ts', 'tax.ts'],
      },
      'finds the other half of a rename among many files of one name': {
        base: Object.fromEntries(
          Array.from({ length: 30 }, (_, at) => [`old/${at}/index.ts`, `${fee}export const n = ${at};\n`]),
        ),
        staged: { 'cart.ts': uses('fee', './new/7') },
        after: 'mv old new',
        fix: ['new/7/index.ts', 'old/7/index.ts'],
      },
      'is not excused by the removal of an unrelated file with the same problem': {
        base: { 'old/a.ts': `${needing('./util')}export const old = 'something else entirely';\n` },
        staged: { 'old/a.ts': null, 'src/b.ts': needing('./util') },
        unstaged: { 'src/util.ts': 'export {};\n' },
        fix: ['src/util.ts'],
      },
    },
    { types: false },
  ));
