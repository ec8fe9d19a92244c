// The audit parses only what differs from a file's last version. The facts must be those of a whole parse.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Excerpt } from '../../dist/daemon/languages/typescript/facts/excerpt.js';
import { extract } from '../../dist/daemon/languages/typescript/facts/extract.js';
import { Outliner } from '../../dist/daemon/languages/typescript/facts/outline.js';
import { parseScript, readScript } from '../../dist/daemon/languages/typescript/facts/script.js';
import { findUnchanged } from '../../dist/daemon/languages/typescript/facts/unchanged.js';

let files = 0;

function expectWholeFacts(versions, dialect = 'ts') {
  const series = `file${files++}`;
  for (const text of versions) expect(extract(text, dialect, series), text).toEqual(extract(text, dialect));
}

const call = "report(total, helper(tools.first, 'a text that makes this statement long'))";
const tail = "finish(total, 'another text that makes this statement long enough to be found')";
const body = (...lines) => `export function run(total) {\n${[...lines, tail].join('\n')}\n}\n`;
const helper = "import { helper } from './helper'\n";
const after = "export const later = () => import('./later')\n";

test('only what changed is left for the parser', () => {
  const text = helper + body(call, 'old()', call.replace('first', 'second'));
  const excerpt = new Excerpt(text);
  const source = parseScript(excerpt, 'ts');
  const outliner = new Outliner(source, excerpt);
  readScript(source, excerpt, 'ts', outliner);

  const edited = text.replace('old()', 'if (total) fresh()');
  const runs = findUnchanged(edited, { text, passages: outliner.passages });
  expect(new Excerpt(edited, runs).text).toBe(
    `export var $;export function run(total) {\n${call}\nif (total) fresh()\n$;}\n`,
  );
});

test.for(
  Object.entries({
    'lines move': [body(call) + after, `\n\n${body('first()', call)}\r\n\u2028${after}`],
    'a name becomes an import': [body(call), helper + body(call)],
    'an import goes': [helper + body(call), body(call)],
    'a name becomes a module object': [
      `const tools = {}\n${body(call)}`,
      `import * as tools from './t'\n${body(call)}`,
    ],
    'a name is spelt with an escape': [
      body(call.replace('helper', '\\u0068elper')),
      helper + body(call.replace('helper', '\\u0068elper')),
    ],
    'a shadow comes': [helper + body(call), helper + body(call, tail, 'const helper = 1')],
    'a statement shadows for its neighbours': [
      helper + body(`var helper = ${tail}`, tail, 'one()'),
      helper + body(`var helper = ${tail}`, tail, 'helper()'),
    ],
    'a return type hides the body': [helper + body(call), helper + body(call).replace('(total)', '(total): void')],
    'a function becomes async': [
      body(`await (${tail})`),
      body(`await (${tail})`).replace('function', 'async function'),
    ],
    'code is commented out': [helper + body(call), helper + body('/*', call, tail, '*/')],
    'code moves into a template': [helper + body(call), helper + body('`', call, tail, '`')],
    'a block becomes a class': [`${helper}{\n${call}\n${tail}\n}`, `${helper}class A {\n${call}\n${tail}\n}`],
    'the line before is left open': [helper + body(call), helper + body('const sum =', call)],
    'a condition takes the first statement': [body(call, tail), body('if (total)', call, tail)],
    'the line after continues it': [body(call), body(call, '.then(more)')],
    'an else follows': [body(`if (total) ${call}`), body(`if (total) ${call}`, 'else other()')],
    'a semicolon before a bracket goes': [body('a;', `(${call})`), body('a', `(${call})`)],
    'a comment excuses the next line': [
      body(call, '// @ts-ignore', "require('./a')"),
      body(call, '// @ts-ignore', "require('./b')"),
    ],
    'a statement imports': [body(`require('./a').${call}`), `\n${body(`require('./a').${call}`)}`],
    'a statement exports': [
      `function f() {\nexports.a = ${call}\n${tail}\n}`,
      `\nfunction f() {\nexports.a = ${call}\n${tail}\n}`,
    ],
    'only a statement makes it a module': [
      `function f() {\nimport.meta.${call}\n${tail}\n}`,
      `\nfunction f() {\nimport.meta.${call}\n${tail}\n}`,
    ],
    'a component turns out to be Angular': ['', "import '@angular/core'\n"].map(
      (head) => head + body("@Component({ templateUrl: './a-template-with-a-rather-long-name.html' }) class A {}"),
    ),
    'the last declaration is continued': [`const a = ${call}`, `const a = ${call}.more`],
    'the only export is left out': [`${body(call)}\nconst a = 1`, `${body(call)}\nconst a = 2`],
    'an export list comes': [
      `${helper}declare const a: "${tail}"\n${after}`,
      `${helper}declare const a: "${tail}"\n${after}export {}`,
    ],
    'a declaration moves into a function': [
      `const a = ${call}\n${tail}`,
      `function f() {\nconst a = ${call}\n${tail}\n}`,
    ],
    'a modifier comes': [body(`const a = ${call}`), body(`declare const a = ${call}`)],
    'a word is left dangling': ['', 'let\n'].map((word) => `${word}type A = "${tail}"\n${body(call)}${after}`),
    'an import moves': ['', '\n\n'].map((gap) => `${gap}import {\na,\nb } from './a'\n${helper}${body(call)}`),
    'an import is excused': ['', '// @ts-ignore\n'].map((mark) => `${mark}${helper}${body(call)}`),
    'types are no longer checked': ['', '// @ts-nocheck\n'].map(
      (mark) => `${mark}import type { A } from './a'\n${body(call)}`,
    ),
    'a comma is left dangling': ['', ','].map(
      (comma) => `const b = 1${comma}\ntype A = "${tail}"\n${body(call)}${after}`,
    ),
    'a syntax error comes and goes': [body(call), body(call, 'if ('), body(call, 'more()')],
  }),
)('%s', ([, versions]) => {
  for (const dialect of ['ts', 'js', 'dts']) expectWholeFacts([...versions, ...versions], dialect);
});

const LINES = [
  call,
  tail,
  `${call};`,
  `const helper = ${tail}`,
  `var tools = ${tail}`,
  `if (total) { ${call}; ${tail} }`,
  `for (const helper of total) { ${call}; ${tail} }`,
  `use(async (tools): Promise<void> => {\n${call}\nawait ${tail}\n})`,
  `function inner() {\n${call}\n${tail}\n}`,
  `(${call})`,
  "require('./required').member",
  'module.exports.added = helper',
  'a()',
  ';',
  '// @ts-expect-error',
  "/** @type {import('./t').T} */",
  'if (total)',
  'const open =',
  '/* a\nb */',
];
const HEADS = [
  helper,
  "import * as tools from './tools'\n",
  "const finish = require('./finish')\n",
  'export const report = 1\n',
  `export interface Shape { total: typeof report; text: 'a text that makes this declaration long' }\n`,
  `const { first, second = helper } = ${tail}\n`,
  `export default class Runner { run() { ${call}; ${tail} } }\n`,
  `export function run(total: number, text = 'a text that makes this overload long'): void\n`,
  `declare global { interface Window { aNameThatMakesThisDeclarationLongEnough: Shape } }\n`,
  'export { first as renamed }\n',
  `${call}\n`,
  `await (${tail})\n`,
  '@decorated\n',
  'export\n',
  "import type { Shape } from './shape'\n",
  '// @ts-nocheck\n',
  '// @ts-ignore\n',
  'declare ',
  'let\n',
];

test.for(['ts', 'tsx', 'js', 'dts'])('random edits to a %s file', (dialect) => {
  const edit = fc.record({ at: fc.nat(9), cut: fc.nat(1), isHead: fc.boolean(), line: fc.nat() });
  fc.assert(
    fc.property(fc.array(edit, { minLength: 20, maxLength: 40 }), (edits) => {
      const [heads, lines] = [[helper], [call, tail]];
      const versions = edits.map(({ at, cut, isHead, line }) => {
        const [list, choices] = isHead ? [heads, HEADS] : [lines, LINES];
        list.splice(at % (list.length + 1), cut, ...(line % 5 === 0 ? [] : [choices[line % choices.length]]));
        return `${heads.join('')}function main(total) {\n${lines.join('\n')}\n}\n${heads[0] ?? ''}`;
      });
      expectWholeFacts(versions, dialect);
    }),
    { seed: 1, numRuns: Number(process.env.RUNS ?? 40) },
  );
});
