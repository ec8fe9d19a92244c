// One or two edits of each kind, with lockfiles cut down to what is read. real-managers.test.ts tries them all.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { renderCheck } from '../../dist/common/reports/render-check.js';
import { installedPad, lock, noTypeScript, uses, withPad } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';
import { scenarios } from '../support/scenarios.ts';

const root = (more = {}) => ({ 'package.json': { ...withPad, ...more } });
const needing = (range, more = {}) => root({ dependencies: { pad: range }, ...more });
const workspaces = { workspaces: ['apps/*'] };
const cli = (more = {}) => ({ 'apps/cli/package.json': { name: 'cli', version: '1.0.0', ...more } });

const npm = (more = {}) => ({
  'package-lock.json': lock({ '': withPad, 'node_modules/pad': { version: '1.2.0' }, ...more }),
});
const pnpm = (head = '') => ({
  'pnpm-lock.yaml': `lockfileVersion: '9.0'\n${head}importers:\n  .:\n    dependencies:\n      pad:\n        specifier: ^1.0.0\n        version: 1.2.0\n`,
});
const yarn = { 'yarn.lock': '# yarn lockfile v1\n\npad@^1.0.0:\n  version "1.2.0"\n' };
const berry = (range = 'npm:^1.0.0', key = '"pad@npm:^1.0.0":') => ({
  'yarn.lock': `__metadata:\n  version: 8\n\n${key}\n  version: 1.2.0\n\n"shop@workspace:.":\n  resolution: "shop@workspace:."\n  dependencies:\n    pad: "${range}"\n`,
});
const bun = { 'bun.lock': { workspaces: { '': withPad }, packages: { pad: ['pad@1.2.0', '', {}] } } };
const patched = (hash) => ({
  ...root({ pnpm: { patchedDependencies: { pad: 'patches/pad.patch' } } }),
  ...pnpm(`patchedDependencies:\n  pad:\n    hash: ${hash}\n`),
});
const patch = 'one\n';

const types = { 'node_modules/@types/pad/package.json': { name: '@types/pad' } };
const untypedPad = { 'node_modules/pad/package.json': { name: 'pad', version: '1.0.0' } };
const withTypes = root({ devDependencies: { '@types/pad': '1' } });
const upgrade = { ...needing('^2.0.0'), 'node_modules/pad/package.json': { name: 'pad', version: '2.0.0' } };
const usesPad = { ...root(), 'old.ts': uses('pad', 'pad') };

const refused = (base, staged) => ({
  base: { ...root(), ...base },
  staged,
  broken: true as const,
  rules: ['lockfile'],
});
const accepted = (base, staged, warns = false) => ({ base: { ...root(), ...base }, staged, warns });

scenarios(
  {
    'npm: a range that the locked version meets': accepted(npm(), needing('^1.1.0')),
    'npm: a range that it does not meet': refused(npm(), needing('^2.0.0')),
    'npm: a new member': refused({ ...root(workspaces), ...npm() }, cli()),
    'npm: an override': refused(npm({ 'node_modules/deep': { version: '1.0.0' } }), root({ overrides: { deep: '2' } })),
    'npm: a new peer': refused(npm(), root({ peerDependencies: { react: '*' } })),
    'npm: a new peer that is not installed': accepted(
      { ...npm(), '.npmrc': 'legacy-peer-deps = true\r\n' },
      root({ peerDependencies: { react: '*' } }),
    ),
    'pnpm: another kind': refused(pnpm(), root({ dependencies: {}, devDependencies: withPad.dependencies })),
    'pnpm: an override': refused(pnpm(), { 'pnpm-workspace.yaml': 'overrides:\n  deep: 2.0.0\n' }),
    'pnpm 9: a catalog entry': accepted(
      {
        ...root({ packageManager: 'pnpm@9.15.9' }),
        ...pnpm('catalogs:\n  default:\n    ms:\n      specifier: ^1.0.0\n'),
        'pnpm-workspace.yaml': 'catalog:\n  ms: ^1.0.0\n',
      },
      { 'pnpm-workspace.yaml': 'catalog:\n  ms: ^2.0.0\n' },
    ),
    'pnpm: a field that this version does not read': accepted(
      pnpm(),
      root({ packageManager: 'pnpm@11.0.0', pnpm: { overrides: { deep: '2' } } }),
    ),
    'pnpm: a patch edited': refused(
      { ...patched(createHash('sha256').update(patch).digest('hex')), 'patches/pad.patch': patch },
      { 'patches/pad.patch': 'two\n' },
    ),
    'pnpm: a patch as Windows saves it': accepted(pnpm(), {
      ...patched(createHash('sha256').update(`\ufeff${patch}`).digest('hex')),
      'patches/pad.patch': '\ufeffone\r\n',
    }),
    'Yarn 1: a range of the root': refused(yarn, needing('^1.1.0')),
    "Yarn 1: a member's range only warns": accepted(
      { ...root(workspaces), ...yarn },
      cli({ dependencies: { pad: '^2.0.0' } }),
      true,
    ),
    'Berry: a dependency removed': refused(berry(), root({ dependencies: {} })),
    'Berry: a catalog entry': refused(
      { ...needing('catalog:'), ...berry('catalog:'), '.yarnrc.yml': 'catalog:\n  pad: ^1.0.0\n' },
      { '.yarnrc.yml': 'catalog:\n  pad: ^2.0.0\n' },
    ),
    'Berry: a key too long for one line': {
      ...accepted({}, berry('npm:^1.0.0', '? "pad@npm:^1.0.0, pad@npm:^1.1.0"\n:')),
      unstaged: berry(),
    },
    'bun: a range that the locked version meets': accepted(bun, needing('^1.1.0')),
    'bun: an override': refused(bun, root({ overrides: { deep: '2' } })),
    'a lockfile that HEAD had out of date only warns': accepted(
      { ...needing('^3.0.0'), ...npm() },
      root({ dependencies: { pad: '^3.0.0', ms: '1' } }),
      true,
    ),
    "another manager's lockfile": accepted(
      { ...root({ packageManager: 'bun@1.3.0' }), ...yarn },
      needing('^2.0.0', { packageManager: 'bun@1.3.0' }),
    ),
    'one of two lockfiles only warns': accepted({ ...yarn, ...npm() }, needing('^1.1.0'), true),

    'a package that is installed and listed nowhere': {
      base: noTypeScript,
      staged: { 'cart.js': "require('pad');\n" },
      unstaged: installedPad,
      warns: true,
    },
    'types left unstaged': {
      base: root(),
      staged: { 'cart.ts': uses('pad', 'pad') },
      unstaged: { ...untypedPad, ...types, ...withTypes },
      fix: ['package.json'],
    },
    'unstaged types of a package that has its own': {
      base: root(),
      staged: { 'cart.ts': uses('pad', 'pad') },
      unstaged: { ...installedPad, ...types, ...withTypes },
      warns: false,
    },
    'a new name from an unstaged upgrade': {
      base: usesPad,
      staged: { 'cart.ts': uses('padEnd', 'pad') },
      unstaged: upgrade,
      fix: ['package.json'],
    },
    'an old name beside an unstaged upgrade': {
      base: usesPad,
      staged: { 'cart.ts': uses('pad', 'pad') },
      unstaged: upgrade,
      warns: false,
    },
  },
  { types: false },
);

test('a finding names the command of its package manager, in its folder', async () => {
  const inWeb = (files) => Object.fromEntries(Object.entries(files).map(([path, file]) => [`my web/${path}`, file]));
  const box = repo({
    base: inWeb({ ...root(), ...pnpm() }),
    staged: inWeb({ ...needing('^2.0.0'), 'cart.js': "import 'ms';\n" }),
    unstaged: { 'my web/node_modules/ms/package.json': {} },
  });
  const report = await box.cold('check', { types: false });
  expect(report.findings.map(({ severity, run }) => [severity, run])).toEqual([
    ['error', "(cd 'my web' && pnpm install)"],
    ['warning', "(cd 'my web' && pnpm add ms)"],
  ]);
  expect(renderCheck(report, { color: false })).toContain("To fix:  (cd 'my web' && pnpm install)");
});
