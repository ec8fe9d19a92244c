import { describe, expect, test } from 'vitest';
import { repo } from '../support/sandbox.ts';
import { scenarios } from '../support/scenarios.ts';

const warned = { warns: true, rules: ['broken-reference'] };
const quiet = { warns: false, rules: [], unchecked: false as const };
const guide = { 'AGENTS.md': 'Read [the guide](docs/guide.md#start).\n', 'docs/guide.md': 'Guide\n' };

const layers = {
  '.intact.json': {
    boundaries: [
      {
        from: ['core', '!**/*.test.ts'],
        forbid: ['ui', '!ui/types.ts'],
        forbidPackages: 'node:fs',
        message: 'take a callback',
      },
    ],
  },
  'ui/a.ts': 'export const a = 1;\n',
  'ui/b.ts': 'export const b = 2;\n',
  'ui/types.ts': 'export type T = 1;\n',
  'core/x.ts': 'export const x = 1;\n',
};
const importing = (path: string) => `import '${path}';\nexport const x = 1;\n`;
const violating = { ...layers, 'core/x.ts': importing('../ui/a.js') };
const goLayers = {
  '.intact.json': {
    boundaries: [{ from: 'core', forbid: 'ui', forbidPackages: 'unicode', message: 'take a callback' }],
  },
  'go.mod': 'module example.com/m\n\ngo 1.19\n',
  'ui/a.go': 'package ui\n\nconst A = 1\n',
};
const GO_IMPORT = 'package core\n\nimport "example.com/m/ui"\n\nconst X = ui.A\n';
const blocked = { broken: true as const, rules: ['boundary'] };

describe('broken-reference and boundary', () => {
  scenarios({
    'a linked file is removed': { base: guide, staged: { 'docs/guide.md': null }, ...warned },
    'a named folder loses its last file': {
      base: { '.github/copilot-instructions.md': 'Tools are in `tools/`.\n', 'tools/a.sh': '' },
      staged: { 'tools/a.sh': null },
      ...warned,
    },
    'a named folder keeps a file': {
      base: { 'CLAUDE.md': 'Tools are in `tools/`.\n', 'tools/a.sh': '', 'tools/b.sh': '' },
      staged: { 'tools/a.sh': null },
      ...quiet,
    },
    'a skill runs a script that is untracked': {
      staged: { '.github/skills/go/SKILL.md': '```sh\npython scripts/run.py --all\n```\n' },
      unstaged: { '.github/skills/go/scripts/run.py': '' },
      ...warned,
    },
    'an import, in a file with Windows line ends': {
      staged: { 'CLAUDE.md': '# Rules\r\n\r\n@docs/rules.md\r\n' },
      unstaged: { 'docs/rules.md': 'x' },
      ...warned,
    },
    'a path inside tags': {
      base: { 'a.agent.md': '<rules>\nRead `docs/a.md`.\n</rules>\n', 'docs/a.md': '' },
      staged: { 'docs/a.md': null },
      ...warned,
    },
    'the pointer goes with its target': {
      base: guide,
      staged: { 'docs/guide.md': null, 'AGENTS.md': 'Hi\n' },
      ...quiet,
    },
    'examples, addresses and prose': {
      staged: { 'AGENTS.md': 'Name it `src/my-thing.ts` and/or see <https://example.com/a.md>.\n' },
      unstaged: { 'AGENTS.md': 'Shorter.\n', 'and/or': '', 'a.md': '' },
      ...quiet,
    },
    'another file with the same example is being deleted': {
      base: { 'a.prompt.md': 'Write `plan.md`.\n' },
      staged: { 'b.prompt.md': 'Read `plan.md` first.\n' },
      unstaged: { 'a.prompt.md': null },
      ...quiet,
    },
    'a pointer that was broken before': {
      base: { 'AGENTS.md': 'See `gone.md`.\n' },
      staged: { 'AGENTS.md': '# Title\n\nSee `gone.md`.\n' },
      unstaged: { 'gone.md': '' },
      ...quiet,
    },
    'other Markdown is not read': {
      base: { 'README.md': '[a](a.md)\n', 'a.md': '' },
      staged: { 'a.md': null },
      ...quiet,
    },
    'a file that becomes generated': {
      base: guide,
      staged: { '.gitignore': 'docs/\n' },
      after: 'git rm -q --cached docs/guide.md',
      ...quiet,
    },

    'a new violation': { base: layers, staged: { 'core/x.ts': importing('../ui/a.js') }, ...blocked },
    'a forbidden package': { base: layers, staged: { 'core/x.ts': importing('fs/promises') }, ...blocked },
    'exceptions and the other direction': {
      base: layers,
      staged: {
        'core/x.ts': importing('../ui/types.js'),
        'core/x.test.ts': importing('../ui/a.js'),
        'core/AGENTS.md': 'Never import `ui/a.ts`.\n',
        'ui/b.ts': importing('../core/x.js'),
      },
      ...quiet,
    },
    'an old violation moves down': {
      base: violating,
      staged: { 'core/x.ts': `// Why\n${importing('../ui/a.js')}` },
      ...quiet,
    },
    'both ends of an old violation are renamed': {
      base: violating,
      staged: { 'core/x.ts': null, 'ui/a.ts': null, 'core/y.ts': importing('../ui/c.js'), 'ui/c.ts': 'export {};\n' },
      ...quiet,
    },
    'an old violation is traded for another': {
      base: violating,
      staged: { 'core/x.ts': importing('../ui/b.js') },
      ...blocked,
    },
    'a file moves behind the boundary': {
      base: { ...layers, 'lib/y.ts': importing('../ui/a.js') },
      staged: { 'lib/y.ts': null, 'core/y.ts': importing('../ui/a.js') },
      ...blocked,
    },
    'a Go import across a boundary': { base: goLayers, staged: { 'core/x.go': GO_IMPORT }, ...blocked },
    'a forbidden Go package': {
      base: goLayers,
      staged: { 'core/x.go': 'package core\n\nimport _ "unicode/utf8"\n' },
      ...blocked,
    },
    'an old Go import comes to reach another file': {
      base: { ...goLayers, 'core/x.go': GO_IMPORT },
      staged: { 'ui/a.go': 'package ui\n', 'ui/b.go': 'package ui\n\nconst A = 1\n' },
      rules: [],
    },
    'the working tree mends the violation': {
      base: layers,
      staged: { 'core/x.ts': importing('../ui/a.js') },
      unstaged: { 'core/x.ts': 'export const x = 2;\n' },
      fix: ['core/x.ts'],
    },
  });
});

test('findings say where, what is needed and how to comply', async () => {
  const box = repo({
    base: { ...layers, ...guide },
    staged: { 'docs/guide.md': null, 'a.prompt.md': '---\nname: a\n---\n\nRun `tools/new.sh`.\n' },
    unstaged: { 'AGENTS.md': 'No guide.\n', 'tools/new.sh': '', 'tools/other.sh': '' },
  });
  expect(await box.cold('check')).toMatchObject({
    verdict: 'atomic',
    fix: [],
    findings: [
      { severity: 'warning', file: 'AGENTS.md', line: 1, needs: ['AGENTS.md'] },
      { severity: 'warning', file: 'a.prompt.md', line: 5, needs: ['tools/new.sh'] },
    ],
  });
  expect((await box.cold('check', { strict: true })).fix).toEqual(['AGENTS.md', 'tools/new.sh']);

  box.commit({});
  for (const unstaged of [{ 'core/x.ts': importing('../ui/b.js') }, { 'ui/a.ts': null }]) {
    box.git('reset', '-q', '--hard');
    box.arrange({ base: null, staged: { 'core/x.ts': importing('../ui/a.js') }, unstaged });
    expect((await box.cold('check')).findings).toEqual([
      expect.objectContaining({ line: 1, message: 'may not import ui/a.ts: take a callback', needs: [] }),
    ]);
  }
});

test('a plan orders instructions around their paths, and holds back a violation', async () => {
  const box = repo({
    base: { ...layers, 'AGENTS.md': 'Run what is in `old/`.\n', 'old/a.sh': 'one\n' },
    unstaged: {
      'AGENTS.md': 'Run what is in `tools/`.\n',
      'old/a.sh': null,
      'tools/b.sh': 'two\n',
      'core/x.ts': importing('../ui/a.js'),
    },
  });
  const { commits, blocked: held } = await box.cold('plan');
  expect(held).toMatchObject({ files: ['core/x.ts'], findings: [{ rule: 'boundary' }] });
  expect(commits.flatMap(({ files }) => files).toSorted()).toEqual(['AGENTS.md', 'old/a.sh', 'tools/b.sh']);
  for (const { files } of commits) {
    box.git('add', '-A', '--', ...files);
    expect((await box.cold('check')).findings).toEqual([]);
    box.git('commit', '-qm', 'step');
  }
});

test('the audit of history applies both rules', () => {
  const box = repo({ base: { ...layers, ...guide } });
  box.commit({ 'docs/guide.md': null, 'core/x.ts': importing('../ui/a.js') });
  const { commits } = JSON.parse(box.intact('audit', 'HEAD~1..HEAD', '--json').stdout);
  expect(commits[0].findings.map(({ rule }) => rule)).toEqual(['boundary', 'broken-reference']);
});

test('a boundary needs a message and something to forbid', async () => {
  const box = repo({ unstaged: { '.intact.json': { boundaries: [{ from: 'a', forbid: 'b' }] } } });
  await expect(box.cold('check')).rejects.toThrow('boundaries.0.message: expected a sentence that says how to comply');
  box.write({ '.intact.json': { boundaries: [{ from: 'a', message: 'no' }] } });
  await expect(box.cold('check')).rejects.toThrow('expected "forbid" or "forbidPackages"');
});
