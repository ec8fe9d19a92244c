// Files as people save and mistype them: the clean file's result, or a message that names the cause.
import { expect, test } from 'vitest';
import { parseSettings } from '../../dist/common/settings/load.js';
import { fee, tsconfig, uses, withPad } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';

const conflict = '{\n<<<<<<< HEAD\n"a": 1\n=======\n>>>>>>> other\n}\n';
const linesOf = ({ findings }) =>
  findings.map(({ severity, file, line, message }) => `${severity} ${file}:${line} ${message}`);

test('a file that cannot be read is named with its line and the cause', async () => {
  const box = repo({
    staged: {
      'a/package.json': '{\n  "name": "a",\n}\n',
      'b/package-lock.json': conflict,
      'c/pnpm-lock.yaml': 'importers:\n\t.: {}\n',
      'd/pnpm-workspace.yaml': 'catalog:\n  a: 1\n\tb: 2\n',
      'en.json': conflict,
      'fee.ts': fee,
      'main.ts': uses('fee', './Fee'),
    },
  });
  expect(linesOf(await box.cold('check', { types: false })).toSorted()).toEqual([
    'error d/pnpm-workspace.yaml:3 does not parse: not valid YAML: Tabs are not allowed as indentation',
    'error en.json:2 does not parse: it has a conflict marker',
    "error main.ts:1 total uses fee from './Fee', which is not in this commit (fee.ts differs in case)",
    'warning a/package.json:3 does not parse: it has a comment or a trailing comma, which npm and Node reject',
    'warning b/package-lock.json:2 does not parse: it has a conflict marker',
    'warning c/pnpm-lock.yaml:1 does not parse: not valid YAML: Tabs are not allowed as indentation',
  ]);
});

const clean = {
  '.gitignore': 'made.ts\n',
  'package.json': JSON.stringify({ ...withPad, description: 'café' }, null, 2),
  'yarn.lock': 'pad@^1.0.0:\n  version "1.0.0"\n',
  'pnpm-workspace.yaml': 'packages:\n  - a\n',
  'tsconfig.json': `// café\n${JSON.stringify(tsconfig({ paths: { '@/*': ['./*'] } }))}`,
  'main.ts': `import './made';\n${uses('fee', '@/café')}`,
};

test.for(
  Object.entries({
    'a byte-order mark': (text) => `\ufeff${text}`,
    'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'a legacy code page': (text) => Buffer.from(text, 'latin1'),
    'CRLF after spaces': (text) => text.replaceAll('\n', ' \r\n'),
  }),
)('files with %s read as the clean ones', async ([, save]) => {
  const staged = Object.fromEntries(Object.entries(clean).map(([path, text]) => [path, save(text)]));
  const box = repo({ staged, unstaged: { 'café.ts': fee, 'yarn.lock': clean['yarn.lock'] } });
  expect(linesOf(await box.cold('check', { types: false }))).toEqual([
    "error main.ts:2 total uses fee from '@/café', which is not in this commit",
  ]);
});

test.for([
  ['{ "rules": { "drfit": "off" } }', '"rules.drfit" (did you mean "drift"?)'],
  ['{ "harness": { "budgets": { "guidelines": 1 } } }', '(did you mean "guideLines"?)'],
  ['{ "boundaries": [{ "form": "a" }] }', '"boundaries.0.form" (did you mean "from"?)'],
  ['{ "typesBudget": 1 }', '(did you mean "typesBudgetSeconds"?)'],
  ['{ "drift": "off" }', '(did you mean "rules.drift"?)'],
  ['{ "exclude": [] }', '(known here: ignore, ignoreSpecifiers, '],
  ['{ "rules": { "drift": "warn" } }', 'rules.drift: expected one of "error"|"warning"|"off"'],
])('the settings %s are refused with advice', ([text, advice]) => {
  expect(() => parseSettings(text)).toThrow(advice);
});
