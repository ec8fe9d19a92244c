import { expect, test } from 'vitest';
import type { Files } from '../support/sandbox.ts';
import { go, sharedMessages, ts } from './message-support.ts';

const messageOf = await sharedMessages();
const subjectOf = async (base: Files, staged: Files) => (await messageOf(base, staged)).subject;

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
  ['reorder the steps of ship', 'a.js', ts('pack(parcel);', 'send(parcel);'), ts('send(parcel);', 'pack(parcel);')],
  ['use 0o600 instead of 0o644 in Ship', 'a.go', go('save(p, 0o644)'), go('save(p, 0o600)')],
  ['use any instead of interface{} in Ship', 'a.go', go('var v interface{}', 'load(v)'), go('var v any', 'load(v)')],
  ['close door on return in Ship', 'a.go', go('door := open(p)'), go('door := open(p)', 'defer door.Close()')],
  [
    'handle falsy parcel.weight in ship',
    'a.js',
    ts('if (parcel.weight) send();'),
    ts('if (parcel.weight != null) send();'),
  ],
  [
    'replace every match in ship',
    'a.js',
    ts("return parcel.to.replace('_', ' ');"),
    ts("return parcel.to.replace(/_/g, ' ');"),
  ],
  [
    'clean up after errors in ship',
    'a.js',
    ts('send(parcel);', 'tidy();'),
    ts('try {', 'send(parcel);', '} finally {', 'tidy();', '}'),
  ],
  [
    'stop handling "sea" in Ship',
    'a.go',
    go('switch p.way {', 'case "air":', 'fly(p)', 'case "sea":', 'sail(p)', '}'),
    go('switch p.way {', 'case "air":', 'fly(p)', '}'),
  ],
  ["allow 'sea' in Way", 'a.ts', "export type Way = 'air';\n", "export type Way = 'air' | 'sea';\n"],
  ['export Fee as a value', 'a.ts', "export type { Fee } from 'x';\n", "export { Fee } from 'x';\n"],
  [
    'deprecate ship',
    'a.js',
    `/** Sends. */\n${ts()}/** Sums. */\nexport const total = 1;\n`,
    `/** @deprecated */\n${ts()}/** Adds up. */\nexport const total = 1;\n`,
  ],
  ['reset labels in ship', 'a.js', ts('send(parcel);'), ts('send(parcel);', 'parcel.labels = [];')],
  ['give weight a default in ship', 'a.js', ts('send(parcel);'), ts('parcel.weight ??= 1;', 'send(parcel);')],
  ['stop setting route in ship', 'a.js', ts('parcel.route = 1;', 'send(parcel);'), ts('send(parcel);')],
  ['log errors in ship', 'a.js', ts('send(parcel);'), ts('send(parcel);', 'console.error(parcel);')],
  ['call depot.close in ship', 'a.js', ts('send(parcel);'), ts('send(parcel);', 'depot.close();')],
  ['skip an empty name in Ship', 'a.go', go('for {', '}'), go('for {', 'if p.name == "" {', 'continue', '}', '}')],
  ['set the allow header in ship', 'a.js', ts('send();'), ts("parcel.headers.set('allow', 'GET');", 'send();')],
  ['use version 1.3.0 in image', 'a.js', "const image = 'depot:1.2.0';\n", "const image = 'depot:1.3.0';\n"],
  ['change route in ship', 'a.js', ts('parcel.route = near(1);'), ts('parcel.route = near(2) + near(3);')],
  ['change the spacing of a text in ship', 'a.js', ts("send('to:');"), ts("send('to: ');")],
  ['keep going after an error in Ship', 'a.go', go('for {', '}'), go('for {', 'if err != nil {', 'continue', '}', '}')],
  ['keep the loop going in Ship', 'a.go', go('for {', 'return', '}'), go('for {', 'continue', '}')],
  ['wrap errors in Ship', 'a.go', go('fail(err)'), go('fail(fmt.Errorf("ship: %w", err))')],
  [
    'check the error of Close in Ship',
    'a.go',
    go('defer door.Close()'),
    go('if err := door.Close(); err != nil {', 'fail(err)', '}'),
  ],
  ['call door.Close in Ship', 'a.go', go('send(p)'), go('send(p)', '_ = door.Close()')],
  [
    'return the result of send in ship',
    'a.js',
    ts('send(parcel);', 'tidy();'),
    ts('const id = send(parcel);', 'tidy();', 'return id;'),
  ],
  [
    'handle "rail" in Ship',
    'a.go',
    go('switch p.way {', 'case "road":', '}'),
    go('switch p.way {', 'case "road", "rail":', '}'),
  ],
  [
    'give Parcel.Ship a pointer receiver',
    'a.go',
    'package p\n\nfunc (p Parcel) Ship() {}\n',
    'package p\n\nfunc (p *Parcel) Ship() {}\n',
  ],
  [
    'set rel and aria-label in ship',
    'a.jsx',
    ts('return <a href="x" />;'),
    ts('return <a href="x" rel="me" aria-label={to} />;'),
  ],
  ['restyle ship', 'a.js', ts('return css`', 'color: red;', '`;'), ts('return css`', 'color: blue;', '`;')],
  ['add 3.23 to ends', 'a.js', 'const ends = {\n};\n', "const ends = {\n  '3.23': new Date(2027, 1),\n};\n"],
  ['catch errors in ship', 'a.js', ts('send(parcel);'), ts('send(parcel).catch(report);')],
  ['reorder the entries of ports', 'a.js', 'const ports = [\n  a,\n  b,\n];\n', 'const ports = [\n  b,\n  a,\n];\n'],
  ['keep the result in err in Ship', 'a.go', go('n, _ = send(p)'), go('n, err = send(p)')],
  [
    'use context.Background instead of TODO in Ship',
    'a.go',
    go('send(context.TODO())'),
    go('send(context.Background())'),
  ],
  [
    'set grace to time.Hour',
    'a.go',
    'package p\n\nconst grace = time.Minute\n',
    'package p\n\nconst grace = time.Hour\n',
  ],
  ['change the patch of stamps', 'patches/stamps@1.2.0.patch', '-a\n+b\n', '-a\n+c\n'],
])('from the lines: %s', async ([subject, path, before, after]) => {
  expect(await subjectOf({ [path]: before }, { [path]: after })).toBe(subject);
});

test.for<[type: string, subject: string, path: string, before: string, after: string]>([
  ['docs', 'document ship', 'a.js', `/*\nUsage:\n*/\n${ts()}`, `/*\nUsage:\napp.get('/ping', ship)\n*/\n${ts()}`],
  ['docs', 'add comments in a.test.js', 'a.test.js', "test('x', run);\n", "// It is slow.\ntest('x', run);\n"],
  ['chore', 'change the lint exceptions in a.go', 'a.go', go('send(p)'), go('send(p) //nolint:errcheck')],
  ['chore', 'change the lint exceptions in a.js', 'a.js', ts('send();'), ts('// eslint-disable-next-line', 'send();')],
  [
    'chore',
    'bump the version to v1.3.0',
    'a.go',
    'package p\n\nconst Version = "v1.2.0"\n',
    'package p\n\nconst Version = "v1.3.0"\n',
  ],
  [
    'refactor',
    'extract maxWeight in ship',
    'a.js',
    ts('weigh(parcel, 30);'),
    ts('const maxWeight = 30;', 'weigh(parcel, maxWeight);'),
  ],
  ['refactor', 'inline place in Ship', 'a.go', go('place := p.To', 'send(place)'), go('send(p.To)')],
  [
    'refactor',
    'loop with range over a count in Ship',
    'a.go',
    go('for i := 0; i < 3; i++ {', '}'),
    go('for range 3 {', '}'),
  ],
  [
    'refactor',
    'stop copying loop variables in Ship',
    'a.go',
    go('for _, v := range p {', 'v := v', '}'),
    go('for _, v := range p {', '}'),
  ],
  ['refactor', 'spell out what is returned in Ship', 'a.go', go('return'), go('return n, err')],
  ['refactor', 'mark parameters as unused in Ship', 'a.go', go(), go().replace('(p ', '(_ ')],
  ['refactor', 'add casts in ship', 'a.ts', ts('send(parcel);'), ts('send(parcel as Parcel);')],
  ['refactor', 'add type annotations in ship', 'a.ts', ts('const to = parcel;'), ts('const to: Place = parcel;')],
  [
    'perf',
    'wait in parallel in ship',
    'a.js',
    ts('await weigh();', 'await label();'),
    ts('await Promise.all([weigh(), label()]);'),
  ],
  [
    'perf',
    'look up through a Set in ship',
    'a.js',
    ts('return parcel.map((one) => lost.includes(one));'),
    ts('const known = new Set(lost);', 'return parcel.map((one) => known.has(one));'),
  ],
])('a change that alters no behaviour is %s: %s', async ([type, subject, path, before, after]) => {
  expect(await messageOf({ [path]: before }, { [path]: after })).toMatchObject({ type, subject });
});

test.for(['README.md', 'jobs.yml'])('a line of %s that begins with # is no lint exception', async (path) => {
  expect(await subjectOf({ [path]: '# Parcels\n' }, { [path]: '# Letters and boxes\n' })).not.toContain('lint');
});

test.for<[subject: string, staged: Files]>([
  ['add the s3 driver', { 'src/drivers/s3.ts': 'export default function create() {}\n' }],
  ['add track', { 'b.ts': 'export interface TrackOptions {}\nexport function track(options: TrackOptions) {}\n' }],
  ['remove a.js', { 'a.js': null }],
])('from whole files: %s', async ([subject, staged]) => {
  expect(await subjectOf({ 'a.js': ts() }, staged)).toBe(subject);
});

test.for([
  ['a password in an address', "open('db://me:1111.2222@host');", "open('db://me:839.774@host');", /839/],
  ['an address', "open('10.20.30.40');", "open('172.31.99.40');", /172/],
  ['a line of a long text', 'open(`\n`);', 'open(`\nSwordfish9(horse)\n`);', /^call Swordfish/],
  ['a new argument behind a cast', 'drop(parcel);', 'drop(parcel as Parcel, true);', /cast/],
  [
    'a copy of a value that changes',
    'parcel = trim(parcel);\nsend(parcel);',
    'const raw = parcel;\nparcel = trim(parcel);\nsend(raw);',
    /extract/,
  ],
  ['a name for another value', 'send(30);', 'const limit = 40;\nsend(limit);', /extract/],
  ['a field of a logger', 'send();', 'send();\ndepot.logger.errorCount = 0;', /^log/],
  ['a test that is turned round', 'if (lost.includes(1)) send();', 'if (!new Set(lost).has(1)) send();', /look up/],
] as const)('%s is not mistaken', async ([, before, after, mistake]) => {
  expect(await subjectOf({ 'a.ts': ts(before) }, { 'a.ts': ts(after) })).not.toMatch(mistake);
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
  ['do not send letters for lost parcel', 'a lost parcel should not send letters'],
  ['reject heavy parcels at the door', 'heavy parcels are rejected at the door'],
  ['reject heavy parcels at the door', 'rejects heavy parcels at the door: %j'],
  ['reject heavy parcels at the door', 'depot: rejects heavy parcels at the door'],
  ['avoid sending a parcel twice', 'avoid sending a parcel twice'],
  ['prune old labels and remove lost parcels', 'prunes old labels and removes lost parcels'],
  ['do not throw and return the parcel', 'does not throw and returns the parcel'],
  ['escape the label of a parcel', 'escapes the label of a parcel with ${sign}'],
])('from the title of a test: %s', async ([subject, title]) => {
  const staged = { 'a.js': ts('return parcel + 1;'), 'a.test.js': `test(\n  '${title}',\n  () => {},\n);\n` };
  expect(await subjectOf({ 'a.js': ts('return parcel;') }, staged)).toBe(subject);
});

test.for([
  ['reject heavy parcel', 'TestShipRejectsHeavyParcel'],
  ['handle invalid label', 'TestShipRouteInvalidLabel'],
  ['handle missing label', 'TestShipRouteWithoutLabel'],
  ['use send instead of parcel in Ship', 'TestShipRouteFormat2'],
  ['handle theft after delivery', 'TestShipTheftAfterDelivery'],
  ['reject weak ETag', 'TestShipRejectsWeakETag'],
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

test.for([
  ['fix', 'skip lost parcels', 'Fixed: skip lost\n  parcels'],
  ['feat', 'add shipping by air', 'Added shipping by air'],
  ['perf', 'improve the speed of shipping', 'Improved the speed of shipping'],
  ['fix', 'skip lost parcels', 'Fixed an issue in `ship` by skipping lost parcels'],
])('the words of a changelog line make it a %s', async ([type, subject, entry]) => {
  const log = '# Changes\n\n## Next\n\n';
  const staged = { 'a.js': ts('return 2;'), 'CHANGELOG.md': `${log}- ${entry}\n` };
  expect(await messageOf({ 'a.js': ts('return 1;'), 'CHANGELOG.md': log }, staged)).toMatchObject({ type, subject });
});

test('a title is not cut off before the condition that makes it true', async () => {
  const title = 'does not send the parcel when the address on its label is longer than a line';
  const staged = { 'a.js': ts('return parcel + 1;'), 'a.test.js': `test('${title}', () => {});\n` };
  expect(await subjectOf({ 'a.js': ts('return parcel;') }, staged)).not.toMatch(/^do not send/);
});

test.for([
  ['prevent lost labels', 'Glue twice to prevent lost labels e.g. in the rain'],
  ['avoid reading parcel.label twice', 'Hold on to avoid reading parcel.label twice. It is slow'],
  ['keep the label if the depot is full', 'If the depot is full, keep the label'],
  ['skip parcels without a weight', 'Workaround: skip parcels without a weight'],
])('from the purpose in a comment: %s', async ([subject, comment]) => {
  const staged = { 'a.js': ts(`// ${comment}`, 'const lastDigit = parcel.b % 10;', 'return -lastDigit;') };
  expect(await subjectOf({ 'a.js': ts('return parcel.a + 1;') }, staged)).toBe(subject);
});

test('a modifier is not named as something that a class uses', async () => {
  const depot = (body: string) => ({ 'a.ts': `export class Depot {\n${body}  size = 1;\n}\n` });
  expect(await subjectOf(depot(''), depot("  static '~depot' = true;\n"))).not.toContain('static');
});

const struct = (name: string, ...fields: string[]) =>
  `package p\n\ntype ${name} struct {\n\tTo string\n${fields.map((field) => `\t${field}\n`).join('')}}\n`;
const weight = 'MaxWeight int `toml:"max_weight"`';
const requires = (...lines: string[]) => ({
  'go.mod': `module shop\n\ngo 1.22\n\nrequire (\n${lines.map((line) => `\t${line}\n`).join('')})\n`,
});

test.for<[subject: string, base: Files, staged: Files]>([
  ['add the max_weight option', { 'a.go': struct('Config') }, { 'a.go': struct('Config', weight) }],
  ['remove the max_weight option', { 'a.go': struct('Config', weight) }, { 'a.go': struct('Config') }],
  [
    'add the max_weight option',
    { 'a.go': struct('Depot'), 'sample.conf': 'to = ""\n' },
    { 'a.go': struct('Depot', weight), 'sample.conf': 'to = ""\nmax_weight = 1\n' },
  ],
  // Nothing shows that users write this file.
  ['add Label.MaxWeight', { 'a.go': struct('Label') }, { 'a.go': struct('Label', weight) }],
  [
    'add Depot',
    { 'a.go': go() },
    { 'b.go': `${struct('Depot')}\nfunc NewDepot() *Depot {\n\td := Depot{}\n\treturn &d\n}\n` },
  ],
  [
    'change the build tags of a.go',
    { 'a.go': `//go:build linux\n\n${go()}` },
    { 'a.go': `// Both work.\n//go:build linux || darwin\n\n${go()}` },
  ],
  [
    'bump post/stamps to v2.0.0',
    requires('example.com/post/stamps v1.0.0', 'example.com/glue v1.0.0 // indirect'),
    requires('example.com/post/stamps/v2 v2.0.0', 'example.com/glue v1.1.0 // indirect'),
  ],
  [
    'make to optional in Parcel',
    { 'a.ts': 'type Parcel = { to: string };' },
    { 'a.ts': 'type Parcel = { to?: string };' },
  ],
  [
    'add the insured option',
    { 'a.ts': 'export function ship(options: {\n  to: string;\n}) {\n  send(options.to);\n}\n' },
    {
      'a.ts':
        'export function ship(options: {\n  to: string;\n  insured?: boolean;\n}) {\n  send(options.to, options.insured);\n}\n',
    },
  ],
  ['switch to example.org/stamps', requires('example.com/stamps v1.0.0'), requires('example.org/stamps v1.0.0')],
  ['replace stamps with labels', requires('example.com/stamps v1.0.0'), requires('example.com/labels v1.0.0')],
  [
    'handle Letter in ship',
    { 'a.ts': ts('send(parcel);') },
    { 'a.ts': ts('if (parcel.kind === Kind.Letter) return;', 'send(parcel);') },
  ],
])('from declarations and manifests: %s', async ([subject, base, staged]) => {
  expect(await subjectOf(base, staged)).toBe(subject);
});

test.for([
  ['test', 'depot/testcases/heavy/expected.out'],
  ['test', 'depot/mock_scale.go'],
  ['test', 'depot/scale_testcase.go'],
  ['test', 'test-setup.ts'],
  ['chore', 'knip.ts'],
  ['build', 'stamps.config.ts'],
  ['docs', 'README.MD'],
  ['feat', 'app.config.ts'],
  ['feat', 'server/db.config.ts'],
  ['feat', 'src/cspell.ts'],
  ['feat', 'packages/test-utils/src/mount.ts'],
])('a commit of type %s adds %s', async ([type, path]) => {
  const text = path.endsWith('.go') ? go() : ts();
  expect((await messageOf({ 'a.js': ts() }, { [path]: text })).type).toBe(type);
});

test('a function has moved only if its code came along', async () => {
  const base = { 'a.js': `${ts('weigh();', 'label();', 'send();')}export const a = 1;\n`, 'b.js': 'const b = 1;\n' };
  const staged = (...lines: string[]) => ({ 'a.js': 'export const a = 1;\n', 'b.js': `const b = 1;\n${ts(...lines)}` });
  expect(await subjectOf(base, staged('weigh();', 'label();', 'fly();'))).toBe('move ship to b.js');
  expect(await subjectOf(base, staged('sail();'))).not.toContain('move ship');
});

test('a variable is not named without the place that it belongs to', async () => {
  const file = (line: string) => ({
    'no-parcels-without-a-return-address.js': ts(line).replace('function ship', 'default function'),
  });
  expect(await subjectOf(file('return parcel.a + 1;'), file('return -parcel.b % parcel.c;'))).toContain('no-parcels');
});

const suite = (title: string) => `test('${title}', () => {\n  ship(parcel);\n});\n`;
const helper = (name: string, comment = '') =>
  `${comment}function ${name}(parcel) {\n  if (parcel.seal !== parcel.stamp) throw Error();\n  parcel.isSafe = true;\n}\n`;
const calling = (name: string, comment?: string) => ({
  'a.js': helper(name, comment) + ts(`${name}(parcel);`, 'send();'),
});
const manifest = (scripts: object) => ({ 'package.json': `${JSON.stringify({ name: 'shop', scripts }, null, 2)}\n` });
const reworked = (...comments: string[]) => ts(...comments, 'const digit = parcel.b % 10;', 'return -digit;');
const plain = { 'a.js': ts('return parcel.a + 1;') };

test.for<[subject: string, base: Files, staged: Files]>([
  [
    'verify the seal of each parcel',
    { 'a.js': ts('send();') },
    calling('vet', '// Verifies the seal of each parcel.\n'),
  ],
  ['verify parcel seal', { 'a.js': ts('send();') }, calling('verifyParcelSeal')],
  [
    'handle "cancel" in ship',
    { 'a.js': ts("listen(parcel, ['up', 'leave'], stop);") },
    { 'a.js': ts("listen(parcel, ['up', 'leave', 'cancel'], stop);") },
  ],
  [
    'set insured to true in ship',
    { 'a.js': ts('send({ insured: false });') },
    { 'a.js': ts('send({ insured: true });') },
  ],
  [
    'raise grace to 425 milliseconds',
    { 'a.go': 'package p\n\nconst grace = 200 * time.Millisecond\n' },
    { 'a.go': 'package p\n\nconst grace = 425 * time.Millisecond\n' },
  ],
  [
    'add the express and insured options',
    { 'a.ts': ts('send(parcel);') },
    {
      'a.ts':
        'export interface ShipOptions {\n  express?: boolean;\n  insured?: boolean;\n}\n' +
        ts('send(parcel, options);').replace('(parcel)', '(parcel, options: ShipOptions)'),
    },
  ],
  ['add ship', {}, { 'ship/index.ts': ts(), 'ship/demo.vue': '<template><p /></template>\n' }],
  ['add the lint script', manifest({ test: 'node' }), manifest({ lint: 'oxlint', test: 'node' })],
  ['skip the toll for letters', plain, { 'a.js': reworked('// The ferry is costly. Skip the toll for letters.') }],
  [
    'skip the toll for letters',
    { 'a.js': ts('// One more for luck.', 'return parcel.a + 1;') },
    { 'a.js': reworked('// Skip the toll for letters.') },
  ],
  [
    'change how ship handles parcel',
    { 'a.js': ts('// Skip the toll for a letter.', 'return parcel.a + 1;') },
    { 'a.js': reworked('// Skip the toll for letters.') },
  ],
  [
    'pass $attrs on to each parcel',
    plain,
    { 'a.js': reworked(), 'a.test.js': suite('passes $attrs on to each parcel') },
  ],
  [
    'end the trip when the parcel is lost',
    plain,
    { 'a.js': reworked(), 'a.test.js': suite('ends the trip when the parcel is lost') },
  ],
  [
    'do not ship parcel on public holidays',
    plain,
    { 'a.js': reworked(), 'a.test.js': suite('should not ship a parcel on public holidays or stormy weekends') },
  ],
])('from what the author named or wrote: %s', async ([subject, base, staged]) => {
  expect(await subjectOf(base, staged)).toBe(subject);
});

test('generated code does not name the commit that it follows', async () => {
  const table = (...lines: string[]) =>
    `// Code generated by stamps. DO NOT EDIT.\n${go(...lines).replace('Ship', 'Table')}`;
  const base = { 'a.go': go('send(p)'), 'table.go': table('row(1)') };
  const staged = { 'a.go': go(...guard, 'send(p)'), 'table.go': table('row(1)', ...Array(9).fill('cell(2)')) };
  expect(await subjectOf(base, staged)).toBe('handle nil Label in Ship');
});

test('a later test of what still works does not name the commit', async () => {
  const titles = suite('rejects heavy boxes') + suite('still returns the last digit of a parcel');
  expect(await subjectOf(plain, { 'a.js': reworked(), 'a.test.js': titles })).toBe('reject heavy boxes');
});

test('the version of a tool inside a function is no release', async () => {
  const file = (version: string) => ({ 'a.go': go(`const version = "${version}"`, 'install(version)') });
  expect(await subjectOf(file('v1.2.0'), file('v1.3.0'))).not.toContain('bump the version');
});

test('files whose names do not fit are counted', async () => {
  const staged = Object.fromEntries(['a', 'b'].map((name) => [`data/${name.repeat(45)}.csv`, `${name}\n`]));
  expect(await subjectOf(plain, staged)).toBe('add 2 files in data/');
});

test('what a new helper returns to its own test does not name the commit', async () => {
  const own = "test('returns nothing for a parcel with a seal', () => {\n  verifyParcelSeal(parcel);\n});\n";
  const staged = { ...calling('verifyParcelSeal'), 'a.test.js': own };
  expect(await subjectOf({ 'a.js': ts('send();') }, staged)).toBe('verify parcel seal');
});

test('a comment on what would go wrong makes a fix of a new export that old code calls', async () => {
  const typeWith = async (comment: string) => {
    const fit = `/** ${comment} */\nexport function fit(parcel) {\n  if (!parcel) return [];\n  return parcel.slice(0, 9);\n}\n`;
    const staged = { 'a.js': fit + ts('weigh(parcel);', 'send(fit(parcel));') };
    return (await messageOf({ 'a.js': ts('send(parcel);') }, staged)).type;
  };
  expect(await typeWith('The first nine.')).toBe('feat');
  expect(await typeWith('The depot would crash on more.')).toBe('fix');
});

const method = (name: string) =>
  `package p\n\nfunc (p *Parcel) ${name}() int {\n\treturn p.size\n}\n\nfunc Ship(p *Parcel) {\n\tsend(p.${name}())\n}\n`;
const commands = (...lines: string[]) => go('register("weigh", weigh)', ...lines);

test.for<[type: string, subject: string, base: Files, staged: Files]>([
  [
    'refactor',
    'rename n to count in Ship',
    { 'a.go': go('n := 1', 'send(n)') },
    { 'a.go': go('count := 1', 'send(count)') },
  ],
  [
    'refactor',
    'rename variables in ship',
    { 'a.js': ts('const a = 1;', 'const b = 2;', 'send(a, b);') },
    { 'a.js': ts('const width = 1;', 'const height = 2;', 'send(width, height);') },
  ],
  ['refactor', 'rename Parcel.Size to Volume', { 'a.go': method('Size') }, { 'a.go': method('Volume') }],
  [
    'refactor',
    'remove the ferry package',
    { 'a.go': go(), 'ways/ferry/sail.go': go(), 'ways/air.go': go() },
    { 'ways/ferry/sail.go': null },
  ],
  [
    'refactor',
    'remove ferry/',
    { 'src/a.js': ts(), 'src/ferry/sail.js': ts('a();'), 'src/ferry/dock.js': ts('b();') },
    { 'src/ferry/sail.js': null, 'src/ferry/dock.js': null },
  ],
  ['feat', 'add the ferry package', { 'a.go': go() }, { 'ferry/sail.go': 'package ferry\n\nfunc init() {}\n' }],
  [
    'feat',
    'add printLabel',
    { 'a.go': commands(), 'README.md': '# Commands\n' },
    {
      'a.go': commands('register("printLabel", label)') + '\nfunc label() {}\n',
      'README.md': '# Commands\n\n## `printLabel` _parcel_\n\nPrints.\n',
    },
  ],
  [
    'perf',
    'speed up ship',
    { 'a.js': ts('return search(parcel);') },
    {
      'a.js': ts(
        '// A linear scan is faster for few.',
        'if (parcel.size < smallLimit) return scanAll(parcel, 1);',
        'return search(parcel);',
      ),
    },
  ],
  [
    'docs',
    'set logo in config.ts',
    { 'docs/.vitepress/config.ts': "export default {\n  logo: 'a.svg',\n};\n" },
    { 'docs/.vitepress/config.ts': "export default {\n  logo: 'docs/mark.png',\n};\n" },
  ],
])('a commit of type %s: %s', async ([type, subject, base, staged]) => {
  expect(await messageOf(base, staged)).toMatchObject({ type, subject });
});

test.for([
  ['is the key of an object', ts('const size = 1;', 'send({ size });'), ts('const width = 1;', 'send({ width });')],
  ['is a member too', ts('const a = parcel?.a;', 'return a;'), ts('const b = parcel?.b;', 'return b;')],
  ['merges with another', ts('const a = 1;', 'map((b) => a + b);'), ts('const c = 1;', 'map((c) => c + c);')],
  ['stays in a template', ts('const a = 1;', 'send(a, `${a}`);'), ts('const b = 1;', 'send(b, `${a}`);')],
  ['stays in use', ts('const a = 1;', 'const b = 2;', 'send(a);'), ts('const a = 1;', 'const b = 2;', 'send(b);')],
])('a variable that %s is not merely renamed', async ([, before, after]) => {
  expect(await subjectOf({ 'a.js': before }, { 'a.js': after })).not.toContain('rename');
});

test.for([
  [true, '.a>.b,.c{color:red}', '.a > .b,\n.c {\n  color: red;\n}\n'],
  [true, "a+b{content:'x'}", 'a + b {\n  content: "x";\n}\n'],
  [false, 'a { content: ", " }\n', 'a { content: "," }\n'],
  [false, 'a { top: calc(1px+2%) }\n', 'a { top: calc(1px + 2%) }\n'],
  [false, '.a .b { color: red }\n', '.a.b { color: red }\n'],
  [false, '.a, .b { color: red }\n', '.a .b { color: red }\n'],
  [false, 'a :hover { color: red }\n', 'a:hover { color: red }\n'],
] as const)('it is %s that only the layout differs between %j and %j', async ([isLayout, before, after]) => {
  expect((await messageOf({ 'src/a.css': before }, { 'src/a.css': after })).type === 'style').toBe(isLayout);
});

test('reformatted files whose names do not fit are counted', async () => {
  const files = (text: string) => Object.fromEntries(['a', 'b'].map((name) => [`${name.repeat(45)}.js`, text]));
  expect(await subjectOf(files(ts('a();')), files(ts('', 'a();')))).toBe('reformat 2 files');
});

const importing = (...paths: string[]) => ({
  'a.go': go().replace('\n\n', `\n\nimport (\n${paths.map((path) => `\t"example.com/${path}"\n`).join('')})\n\n`),
});
const documented = (...names: string[]) => ({
  'a.go': go() + names.map((name) => `\nfunc ${name}() {}\n`).join(''),
  'README.md': `# Parcels\n${names.map((name) => `\n## ${name}\n\n### Example\n`).join('')}`,
});

test.for<[subject: string, base: Files, staged: Files]>([
  ['switch to example.com/post/v2', importing('post/glue', 'post/ink'), importing('post/v2/glue', 'post/v2/ink')],
  ['add Weigh and WeighAll', documented(), documented('Weigh', 'WeighAll')],
  ['add Depot', { 'a.go': go() }, { 'b.go': `${struct('Depot')}\nconst DEPOT = "depot"\n` }],
])('a subject names the whole and not a part: %s', async ([subject, base, staged]) => {
  expect(await subjectOf(base, staged)).toBe(subject);
});

test.for<[what: string, staged: Files, mistake: RegExp]>([
  ['a comment that describes', { 'a.js': reworked('// Used for sorting the parcels.') }, /^use for/],
  [
    'a title of how a test ends',
    { 'a.js': reworked(), 'a.test.js': suite('passes when the parcel is light') },
    /^pass/,
  ],
  [
    'a title that begins with a noun',
    { 'a.js': reworked(), 'a.test.js': suite('default parcels can have labels') },
    /^default/,
  ],
  ['a comment on a loss of speed', { 'a.js': reworked('// This hurts performance, but order matters.') }, /speed/],
  [
    'a heading that is a sentence',
    { 'a.js': ts('return structuredClone(parcel);'), 'a.md': '## structuredClone is slow\n' },
    /^add/,
  ],
  ['a short flag', { 'b.go': go('flag.String("o", "", "")').replace('Ship', 'Run') }, /--o/],
  [
    'a page that tests run in',
    { 'a.js': reworked(), 'test-workspace/main.vue': '<template><p /></template>\n' },
    /main/,
  ],
])('%s names no commit', async ([, staged, mistake]) => {
  expect(await subjectOf(plain, staged)).not.toMatch(mistake);
});

test.for<[vague: boolean, subject: string, staged: Files]>([
  [true, 'change how ship handles parcel', { 'a.js': reworked() }],
  [true, 'check parcel.isLost in ship', { 'a.js': ts('if (parcel.isLost) return;', 'return parcel.a + 1;') }],
  [true, 'extend notes.txt', { 'notes.txt': 'One.\nTwo.\n' }],
  [false, 'skip the toll for letters', { 'a.js': reworked('// Skip the toll for letters.') }],
  [false, 'add weigh', { 'b.js': 'export function weigh() {}\n' }],
  [false, 'remove notes.txt', { 'notes.txt': null }],
])('vague is %s for: %s', async ([vague, subject, staged]) => {
  expect(await messageOf({ ...plain, 'notes.txt': 'One.\n' }, staged)).toMatchObject({ vague, subject });
});
