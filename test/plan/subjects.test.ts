import { afterAll, expect, test } from 'vitest';
import { locateRepository } from '../../dist/common/git/locate.js';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { Sandbox, type Files } from '../support/sandbox.ts';

const box = new Sandbox();
const engine = new Engine(await locateRepository(box.root));
afterAll(async () => {
  await engine.close();
  await box.dispose();
});

async function subjectOf(base: Files, staged: Files): Promise<string> {
  box.reset();
  box.arrange({ base, staged });
  return (await engine.call('message', {})).subject;
}

const ts = (...lines: string[]) => `export function ship(parcel) {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
const go = (...lines: string[]) =>
  `package p\n\nfunc Ship(p *Parcel) {\n${lines.map((line) => `\t${line}\n`).join('')}}\n`;
const guard = ['if p.Label == nil {', '\treturn', '}'];
const other = go(...guard)
  .replace('package p', '')
  .replace('Ship', 'Weigh');

test.for<[subject: string, path: string, before: string, after: string]>([
  ['raise maxWeight to 30', 'a.js', 'export const maxWeight = 20;\n', 'export const maxWeight = 30;\n'],
  ['let safe match OPTIONS', 'a.js', 'const safe = /^(GET|HEAD)$/;\n', 'const safe = /^(GET|HEAD|OPTIONS)$/;\n'],
  ['add oslo to ports', 'a.js', "const ports = [\n  'riga',\n];\n", "const ports = [\n  'riga',\n  'oslo',\n];\n"],
  [
    'reword an error message in ship',
    'a.js',
    ts("throw Error('it is too big');"),
    ts("throw Error('it is too heavy');"),
  ],
  ['stop falling back to home in ship', 'a.js', ts('return parcel.to || home;'), ts('return parcel.to;')],
  ['check parcel.isLost in ship', 'a.js', ts('send(parcel);'), ts('if (parcel.isLost) return;', 'send(parcel);')],
  ['use sendByAir instead of sendBySea in ship', 'a.js', ts('sendBySea(parcel);'), ts('sendByAir(parcel, 1);')],
  [
    'change how ship handles parcel',
    'a.js',
    ts('return parcel.a + 1;'),
    ts('const lastDigit = parcel.b % 10;', 'return -lastDigit;'),
  ],
  ['handle missing label in ship', 'a.js', ts('return parcel.label.text;'), ts('return parcel.label?.text;')],
  ['restyle ship', 'a.jsx', ts('return <p className="wide" />;'), ts('return <p className="wide and dark blue" />;')],
  ['add --quiet in ship', 'a.js', ts('run([', "'-f',", ']);'), ts('run([', "'-f',", "'--quiet',", ']);')],
  ['export tax', 'a.js', "export {\n  fee,\n} from 'x';\n", "export {\n  fee,\n  tax,\n} from 'x';\n"],
  ['export all of rates', 'a.js', "export * from 'x';\n", "export * from 'x';\nexport * from 'x/rates';\n"],
  [
    'use time.Second in Ship',
    'a.go',
    go('p.wait = 10').replace('\n\n', '\n\nimport "time"\n\n'),
    go('p.wait = 10 * time.Second').replace('\n\n', '\n\nimport "time"\n\n'),
  ],
  // The same lines stand in a later function, and are not put down to that one.
  ['handle nil Label in Ship', 'a.go', go('send(p)') + other, go(...guard, 'send(p)') + other],
  ['fix a typo in the comment on ship', 'a.js', `// Sends a pacrel.\n${ts()}`, `// Sends a parcel.\n${ts()}`],
  ['change the build tags of a.go', 'a.go', `//go:build a\n\n${go()}`, `//go:build b\n\n${go()}`],
])('from the lines: %s', async ([subject, path, before, after]) => {
  expect(await subjectOf({ [path]: before }, { [path]: after })).toBe(subject);
});

test('a secret that changes is not quoted', async () => {
  const file = (word: string) => ({ 'a.js': `export const password = '${word}';\n` });
  expect(await subjectOf(file('swordfish'), file('marlin'))).not.toMatch(/swordfish|marlin/);
});

test.for([
  ['handle a late address change', 'should not send the heavy parcels registered after a late address change'],
  ['do not change the parcel in shipAll', 'shipAll does not change its parcel'],
  ['handle a parcel without label', 'should be 200 for a parcel without label'],
  ['reject heavy parcels at the door', 'rejects heavy parcels (e.g. pianos) at the door'],
  ['keep parcels named by @import', 'keeps parcels named by @import'],
  ['correct how ship handles parcel', 'a late parcel becomes lost'],
])('from the title of a test: %s', async ([subject, title]) => {
  const staged = { 'a.js': ts('return parcel + 1;'), 'a.test.js': `test(\n  '${title}',\n  () => {},\n);\n` };
  expect(await subjectOf({ 'a.js': ts('return parcel;') }, staged)).toBe(subject);
});

test.for([
  ['reject heavy parcel', 'TestShipRejectsHeavyParcel'],
  ['handle invalid label', 'TestShipRouteInvalidLabel'],
  ['handle missing label', 'TestShipRouteWithoutLabel'],
  ['use send instead of parcel in Ship', 'TestShipRouteFormat2'],
])('from the name of a Go test: %s', async ([subject, name]) => {
  const staged = { 'a.go': go('send(p)'), 'a_test.go': `package p\n\nfunc ${name}() {}\n` };
  const base = { 'a.go': go(name.endsWith('2') ? 'parcel(p)' : 'parcel(p, 1+2)') };
  expect(await subjectOf(base, staged)).toBe(subject);
});

test('the author of a changelog line is left out', async () => {
  const log = '# Changes\n\n## Fixed\n\n';
  const staged = { 'a.js': ts('return 2;'), 'CHANGELOG.md': `${log}- Skip lost parcels by @someone\n` };
  expect(await subjectOf({ 'a.js': ts('return 1;'), 'CHANGELOG.md': log }, staged)).toBe('skip lost parcels');
});
