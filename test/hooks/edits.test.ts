import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { CannotEdit } from '../../dist/hooks/edits/cannot-edit.js';
import { readEditable } from '../../dist/hooks/files.js';
import { findLefthook } from '../../dist/hooks/managers/lefthook.js';
import { findPreCommit } from '../../dist/hooks/managers/pre-commit.js';
import { findScriptFolder } from '../../dist/hooks/managers/scripts.js';
import { findSimpleGitHooks } from '../../dist/hooks/managers/simple-git-hooks.js';
import { HOOKS } from '../../dist/hooks/names.js';
import { callsIntact } from '../../dist/hooks/shared-line.js';
import { damaged } from '../support/damage.ts';

const top = mkdtempSync(join(tmpdir(), 'intact-'));
afterAll(() => rmSync(top, { recursive: true }));

function managerOf(find, file: string) {
  const root = mkdtempSync(join(top, 'root-'));
  writeFileSync(join(root, file), '{ "simple-git-hooks": {} }');
  return [find(root, join(root, '.githooks'))].flat()[0];
}

const SAMPLES = {
  'lefthook.yml': [
    findLefthook,
    '',
    '# EXAMPLE USAGE:\n#\n# pre-push:\n#   jobs:\n',
    '---\npre-commit:\n  commands:\n    lint:\n      glob: "*.ts"\n      run: |\n        a\n        b\n\n# pushes\npre-push:\n  jobs:\n    - run: c\n',
    'pre-commit:\n\ncommit-msg:\n  commands:\n',
    'pre-commit: # none yet\n  piped: true # in order\n  # more\noutput: [summary]\n',
    'pre-commit:\n    commands:\n        a:\n            run: a\n            tags:\n            - x\n',
  ],
  'lefthook.jsonc': [findLefthook, '{}\n', '{\n  // why\n  "pre-push": { "jobs": [] }, // and\n}\n'],
  'lefthook.toml': [findLefthook, '', '[pre-commit]\nparallel = true\n'],
  '.pre-commit-config.yaml': [
    findPreCommit,
    'repos:\n',
    'repos:\n  - repo: local\n    hooks:\n      - id: a\n        args: [b]  # c\n  # - repo: off\nci:\n  skip: [a]\n',
    'default_stages: [commit]\nrepos:\n-   repo: meta\n    hooks:\n    -   id: identity\n',
  ],
  'prek.toml': [
    findPreCommit,
    'fail_fast = true\n',
    'repos_note = "x"\n[[repos]]\nrepo = "builtin"\nhooks = [\n  {\n    id = "a", # b\n  },\n]\n\n[update]\nfreeze = true\n',
  ],
  'package.json': [
    findSimpleGitHooks,
    '{"simple-git-hooks":{}}\n',
    '{\n\t"simple-git-hooks": {\n\t\t"pre-commit": "a && b",\n\t\t"pre-push": "cd x; c # d",\n\t\t"commit-msg": "e $1;"\n\t},\n\t"x": 1\n}\n',
    '{ "simple-git-hooks": { "pre-commit": "sh .\\/a \\u0026\\u0026 b" } }\n',
  ],
} as const;

const cases = Object.entries(SAMPLES).flatMap(([file, [find, ...texts]]) =>
  texts.map((text) => ({ file, find, text })),
);
const formsOf = (text: string) => [text, text.trimEnd(), text.replaceAll('\n', '\r\n'), `${text}\n\n`];
const addAll = (manager, text: string) =>
  HOOKS.reduce((rest, hook) => (manager.calls(rest, hook) ? rest : manager.add(rest, hook)), text);
const removeAll = (manager, text: string) => HOOKS.reduce((rest, hook) => manager.remove(rest, hook), text);

test.each(cases)('$file gains every hook and comes back byte for byte: $text', ({ file, find, text }) => {
  const manager = managerOf(find, file);
  for (const form of formsOf(text)) {
    const edited = addAll(manager, form);
    expect(HOOKS.filter((hook) => manager.calls(edited, hook))).toEqual(HOOKS);
    expect(removeAll(manager, edited)).toBe(form);
  }
});

test('any mix of their lines, and any damage, is refused or comes back, and nothing crashes', () => {
  for (const [file, [find, ...texts]] of Object.entries(SAMPLES)) {
    const manager = managerOf(find, file);
    const lines = [...texts.join('').split('\n'), '...', 'a: &a {}', 'pre-commit: *a', '  <<: *a', '- x', '"'];
    const mixed = fc.array(fc.constantFrom(...lines), { maxLength: 6 }).map((chosen) => chosen.join('\n'));
    const property = fc.property(fc.oneof(mixed, ...texts.slice(-1).map(damaged)), (text) => {
      // Without its key, package.json is not this manager's.
      fc.pre(file !== 'package.json' || text.includes('"simple-git-hooks"'));
      let edited = text;
      try {
        edited = addAll(manager, text);
      } catch (error) {
        if (!(error instanceof CannotEdit)) throw error;
      }
      expect(removeAll(manager, edited)).toBe(text);
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 80) });
  }
});

test('a shell script comes back byte for byte, and one that we made goes', () => {
  const manager = managerOf(findScriptFolder, 'unused');
  const scripts = ['', '#!/bin/sh\n', 'a\n', '#!/bin/sh\n. "$(dirname "$0")/_/husky.sh"\n\nexec a\n'];
  for (const hook of HOOKS) {
    for (const text of [undefined, ...scripts.flatMap(formsOf)]) {
      const edited = manager.add(text, hook);
      expect(manager.calls(edited, hook)).toBe(true);
      expect(manager.remove(edited, hook)).toBe(text);
    }
  }
});

test('a damaged shell script comes back too', () => {
  const manager = managerOf(findScriptFolder, 'unused');
  const script = damaged('#!/bin/sh\n. "$(dirname "$0")/_/husky.sh"\n# why\nlint \\\n  --all || exit 1\n');
  const property = fc.property(script, fc.constantFrom(...HOOKS), (text, hook) => {
    expect(manager.remove(manager.add(text, hook), hook)).toBe(text);
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 200) });
});

test('what a person adds beside our entry stays', () => {
  const manager = managerOf(findLefthook, 'lefthook.yml');
  const edited = `${manager.add('', 'pre-push')}    mine:\n      run: a\n`;
  expect(manager.remove(edited, 'pre-push')).toMatch(/^pre-push:.*\n {2}commands:.*\n {4}mine:\n {6}run: a\n$/);
});

test('a file is written back in its own encoding', () => {
  const wide = () => Buffer.from('\ufeffa: é\n', 'utf16le');
  for (const bytes of [Buffer.from('\ufeffa: é\n'), Buffer.from('a: é\n', 'latin1'), wide(), wide().swap16()]) {
    writeFileSync(join(top, 'file'), bytes);
    const file = readEditable(join(top, 'file'));
    expect(file?.text).toBe('a: é\n');
    expect(file?.encode(file.text)).toEqual(bytes);
  }
});

test('a call of intact is told from the word', () => {
  const calls = [
    'intact',
    'npx intact check',
    'a && pnpm exec intact --strict',
    'node_modules/.bin/intact-hook pre-commit',
    'git intact',
  ];
  const others = [
    '# intact check',
    'echo "files are intact"',
    'keep-intact',
    'lint src/intact.ts',
    'intact status',
    'cd packages/intact && a',
  ];
  expect([...calls, ...others].filter(callsIntact)).toEqual(calls);
});
