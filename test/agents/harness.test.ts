import { expect, test } from 'vitest';
import { repo } from '../support/sandbox.ts';

test.for(['vscode', 'github-copilot'])('what init writes for %s passes the audit', async (target) => {
  const harness = {
    requiredSections: { agent: ['Scope', 'Rules', 'Process', 'Output', 'Boundaries'] },
    observers: ['observer'],
    writers: { actor: 'src', maintainer: '.github' },
  };
  const box = repo({ base: { '.intact.json': { harness } } });
  const { stdout } = box.intact('harness', 'init', '--target', target);
  box.sh(/git add .*/.exec(stdout)![0]);
  const { artifacts, findings } = await box.cold('harness-audit');
  expect(findings).toEqual([]);
  expect(artifacts.map(({ kind }) => kind)).toEqual(['agent', 'agent', 'agent', 'skill']);
  expect(box.read('.github/agents/actor.agent.md')).toContain(`target: ${target}`);
});

test('init overwrites nothing, and stays in the repository', () => {
  const mine = '.github/agents/actor.agent.md';
  const box = repo({ unstaged: { [mine]: 'Mine\n' } });
  expect(JSON.parse(box.intact('harness', 'init', '--json').stdout).kept).toEqual([mine]);
  expect(box.read(mine)).toBe('Mine\n');

  box.sh('rm -r .github && ln -s ../home .github');
  expect(box.intact('harness', 'init')).toMatchObject({ status: 2, stderr: expect.stringContaining('leads out') });
  expect(box.sh('ls ../home')).toBe('');
});

test('audit prints its findings, and --write keeps what people added', () => {
  const box = repo({ base: { 'AGENTS.md': '[a](docs/a.md)\n', 'a|b/x.ts': '', 'QUALITY_SCORE.md': 'Our notes é\n' } });
  const { status, stdout } = box.run('intact', ['--dir', box.root, 'harness', 'audit', '--write'], { cwd: box.top });
  expect(status).toBe(1);
  expect(stdout).toMatchInlineSnapshot(`
    "✗ 1 instruction file: 1 error, 0 warnings.

    error consistency/broken-link  Links and imports lead to something.
      AGENTS.md:1  docs/a.md does not exist
      To fix: Correct the path, or drop it.
      Rerun after an edit of the text, or a file that is moved or removed.

    Grades
      C  75  .    its own instructions, 1 error
      B  85  a|b  repository-wide instructions only

    Maturity: level 2 of 5, documented
      runtimes load 1 tracked instruction file
      Next: Give the busiest area an AGENTS.md of its own, or a file in .github/instructions/ with \`applyTo\`.

    The grades are in QUALITY_SCORE.md.
    "
  `);
  expect(box.read('QUALITY_SCORE.md')).toMatch(/\| \. \| C \| 75 \|[^]*\| a\\\|b \| B \| 85 \|/);

  box.write({ 'docs/a.md': '', 'QUALITY_SCORE.md': `${box.read('QUALITY_SCORE.md')}After\n` });
  expect(box.intact('harness', 'audit', '--write', '--json').status).toBe(0);
  expect(box.read('QUALITY_SCORE.md')).toMatch(/^Our notes é\n[^]*\| B \| 85 \|[^]*After\n$/);
  expect(box.read('QUALITY_SCORE.md')).not.toContain('| C |');
});

test('drift tells files, packages, exports and the areas whose docs stood still', async () => {
  const many = (area: string) =>
    Object.fromEntries(Array.from({ length: 10 }, (_, at) => [`${area}/f${at}.ts`, `// ${at}\n`]));
  const box = repo({
    base: {
      'api/a.ts': "import 'old';\nexport const gone = 1;\nexport function f(): void {}\nexport function g(): void {}\n",
      'api/b.ts': "import 'kept';\nexport const moved = 'a value that stays as it is';\n",
    },
  });
  box.commit({
    'api/a.ts':
      "import 'kept';\nimport '@new/pkg/sub';\nexport const come = 1;\nexport function f(a: 1): void {}\nexport function g(): void { g(); }\n",
    'api/b.ts': null,
    'api/c.ts': box.read('api/b.ts'),
    ...many('api'),
    ...many('ui'),
    'docs/ui.md': 'New\n',
    'api/CHANGELOG.md': 'New\n',
  });
  expect(await box.cold('harness-drift', { range: 'HEAD~1..HEAD' })).toMatchObject({
    files: { removed: [], modified: ['api/a.ts'], renamed: [{ from: 'api/b.ts', to: 'api/c.ts' }] },
    packages: { added: [{ name: '@new/pkg', files: ['api/a.ts'] }], removed: [{ name: 'old' }] },
    exports: [{ file: 'api/a.ts', added: ['come'], removed: ['gone'], changed: ['f'] }],
    areas: [
      { area: 'api', files: 12, lines: 19, docs: [], undocumented: true },
      { area: 'ui', files: 10, docs: ['docs/ui.md'], undocumented: false },
    ],
  });
  expect(box.intact('harness', 'drift', 'HEAD~1').stdout).toMatch(/no change to their docs\n {2}api {2}12 files/);
  expect(box.intact('harness', 'drift', 'nope..HEAD')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"nope" is not a commit'),
  });
});
