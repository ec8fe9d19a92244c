import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { repo, Sandbox, type Files, type Staging } from '../support/sandbox.ts';

const lines = (count: number, word = 'Rule') => Array.from({ length: count }, (_, at) => `${word} ${at}\n`).join('');
const agent = (fields: string, body = '') =>
  `---\ndescription: Reviews pull requests for bugs.\n${fields}\n---\n${body}`;
const skill = (name: string, body = '') =>
  `---\nname: ${name}\ndescription: Releases the package to npm.\n---\n${body}`;
const scoped = (applyTo: string, body = '') => `---\napplyTo: ${applyTo}\n---\n${body}`;
const A = '.github/agents/a.agent.md';
const B = '.github/agents/b.agent.md';
const S = '.github/skills/go/SKILL.md';
const I = '.github/instructions/x.instructions.md';
const PARAGRAPH = `${'Always run the whole test suite before you commit anything at all. '.repeat(4)}\n`;

/** Committed files, the findings as `rule artifact:line`, and what happens after the commit. */
const cases: Record<string, [Files, string[], Omit<Staging, 'base'>?]> = {
  'front matter that does not parse': [{ [A]: agent('name: a: b') }, [`front-matter ${A}:3`]],
  'an unquoted glob': [{ [I]: scoped('**/*.ts') }, [`front-matter ${I}:2`]],
  'front matter that never ends': [{ [S]: '---\nname: go\n' }, [`front-matter ${S}:1`]],
  'front matter in a code fence': [{ [S]: `\`\`\`skill\n${skill('go')}\`\`\`\n` }, [`front-matter ${S}:2`]],
  'no description': [{ [A]: '---\ntools: []\n---\n' }, [`required-field ${A}:1`]],
  'an unknown target': [{ [A]: agent('tools: []\ntarget: vim') }, [`field-value ${A}:4`]],
  'a required section': [
    {
      '.intact.json': { harness: { requiredSections: { agent: ['Scope', 'Output'] } } },
      [A]: agent('tools: []', '## 1. Scope\n```\n## Output\n```\n'),
      [B]: agent('tools: []', '<scope>\nAll\n</scope>\n\n# Output format\n'),
    },
    [`required-section ${A}:5`],
  ],
  'UTF-16 with Windows line ends': [
    { [S]: Buffer.from(`\ufeff${skill('go', '[a](a.md)\n').replaceAll('\n', '\r\n')}`, 'utf16le') },
    [`broken-link ${S}:5`],
  ],

  'budgets that are met, front matter apart': [
    { 'AGENTS.md': lines(105), [I]: scoped(`src/**\n${lines(40, '#')}`, lines(50, 'Hint')), 'src/a.ts': '' },
    [],
  ],
  'budgets that are passed': [
    { 'AGENTS.md': lines(120), 'src/AGENTS.md': lines(60, 'Hint'), [S]: skill('go', lines(600, 'Step')) },
    [`line-budget ${S}:505`, 'line-budget AGENTS.md:101', 'line-budget src/AGENTS.md:51'],
  ],
  'an agent near its limit': [{ [A]: agent('tools: []', 'word '.repeat(5600)) }, [`character-limit ${A}:5`]],
  'a page two hops away': [
    { [S]: skill('go', '[a](a.md)\n'), '.github/skills/go/a.md': '[b](b.md)\n', '.github/skills/go/b.md': '' },
    [`deep-reference ${S}:5`],
  ],
  'a linked page that is too deep to parse': [{ 'AGENTS.md': '[a](a.md)\n', 'a.md': '> '.repeat(200) }, []],
  'a repeated block': [{ 'AGENTS.md': PARAGRAPH, [S]: skill('go', `Hi\n\n${PARAGRAPH}`) }, [`repeated-block ${S}:7`]],

  'links, imports and paths that lead nowhere': [
    { 'CLAUDE.md': '[a](docs/a.md)\n\n@notes/b.md\n\nSee `src/gone.ts`.\n', 'src/a.ts': '' },
    ['broken-link CLAUDE.md:1', 'broken-link CLAUDE.md:3', 'missing-path CLAUDE.md:5'],
  ],
  'a path that history removed': [
    { 'AGENTS.md': '```sh\nsh tools/run.sh\n```\n', 'tools/run.sh': '' },
    ['missing-path AGENTS.md:2'],
    { after: 'git rm -q tools/run.sh && git commit -qm remove' },
  ],
  'examples, output, optional files and packages': [
    {
      '.gitignore': '*.gen.ts\n',
      'src/deep/util/a.ts': '',
      'util/b.ts': '',
      [A]: agent(
        'tools: []',
        [
          'Name it like `src/thing.ts`, or `src/my-part.ts`. Cite as [title](url) or [it](<path/to/x.md>).',
          'The short form is `src/filename.ts`.',
          'The build generates `src/out.ts`.',
          'Types are in `src/api.gen.ts`, and helpers in `util/a.ts`.',
          'If `src/local.md` exists, load it:\n@src/local.md',
          'Use the @acme/design.md toolkit.',
          'Fetch these (they are not available locally):\n- `src/remote.md`',
          '```md\n[link](src/sample.md)\n```',
        ].join('\n\n'),
      ),
    },
    [],
  ],
  'applyTo that matches nothing': [{ [I]: scoped('"lib/**, src/**"'), 'src/a.ts': '' }, [`apply-to-unmatched ${I}:2`]],
  'applyTo with braces and a spare type': [{ [I]: scoped('"src/*.{ts,tsx},**/*.vue"'), 'src/a.ts': '' }, []],
  'applyTo that matches everything': [{ [I]: scoped('"**"') }, [`apply-to-everything ${I}:2`]],
  'delegation and handoffs': [
    {
      [A]: agent(
        'tools: [read]\nagents: [Bee, ghost]\nhandoffs:\n  - { label: Go, agent: b }\n  - { label: Go, agent: agent }',
      ),
      [B]: agent('name: Bee\ntools: []\nhandoffs:\n  - { label: Go, agent: nobody }'),
    },
    [`cannot-delegate ${A}:3`, `unknown-agent ${A}:4`, `unknown-agent ${B}:5`],
  ],
  'a retired key, and no tools': [
    { [A]: agent('infer: true\ncolor: red') },
    [`retired-key ${A}:3`, `tools-omitted ${A}:1`],
  ],
  'what each target ignores': [
    {
      [A]: agent('target: github-copilot\ntools: [read, github/search, runCommands]\nargument-hint: x'),
      [B]: agent('target: vscode\ntools: [read, runCommands]\nmcp-servers: {}'),
    },
    [`ignored-field ${A}:5`, `ignored-field ${B}:5`, `ignored-tool ${A}:4`],
  ],

  'two writers, and an agent that is not there': [
    { '.intact.json': { harness: { writers: { a: 'src', c: 'src/ui/**' } } }, [A]: agent('tools: [edit]') },
    ['shared-path .intact.json:5', 'unknown-owner .intact.json:5'],
  ],
  'writers that keep apart': [
    {
      '.intact.json': { harness: { writers: { a: ['src', '!src/ui'], b: 'src/ui' } } },
      [A]: agent('tools: [edit]'),
      [B]: agent('tools: [read]'),
      'src/ui/a.ts': '',
    },
    [`writer-cannot-write ${B}:3`],
  ],
  'observers that can write': [
    {
      '.intact.json': { harness: { observers: ['a', 'b', 'c'] } },
      [A]: agent('tools: [read, edit/editFiles]'),
      [B]: agent('tools: [read, search]'),
      '.claude/agents/c.md': agent('name: c\ntools: Read, Bash(git:*)'),
    },
    ['observer-writes .claude/agents/c.md:4', `observer-writes ${A}:3`],
  ],

  'files that nothing loads': [
    {
      'agents/a.agent.md': agent('tools: []'),
      'agents/b.agent.md': agent('tools: []'),
      'copilot-instructions.md': 'Hi\n',
      '.github/instructions/style.md': 'Hi\n',
    },
    [
      'not-loaded .github/instructions/style.md:1',
      'not-loaded agents/a.agent.md:1',
      'not-loaded copilot-instructions.md:1',
    ],
  ],
  'files that are loaded or shipped in other ways': [
    {
      '.intact.json': { harness: { published: ['catalog'] } },
      'catalog/a.agent.md': agent('tools: []'),
      '.vscode/settings.json': { 'chat.promptFilesLocations': { ai: true } },
      'ai/a.prompt.md': 'Hi\n',
      'pkg/package.json': { files: ['skills'], contributes: { chatPromptFiles: [{ path: './assets/a.prompt.md' }] } },
      'pkg/assets/a.prompt.md': 'Hi\n',
      'pkg/skills/go/SKILL.md': skill('go'),
      'pkg/skills/go/deeper/SKILL.md': skill('go-deeper'),
      'linked/go/SKILL.md': skill('go'),
      'docs/README.instructions.md': 'A list\n',
      'old/.archived/a.agent.md': 'Hi\n',
    },
    [],
    { after: 'mkdir .claude && ln -s ../linked .claude/skills' },
  ],
  'untracked and ignored files': [
    { '.gitignore': '.claude/\n' },
    ['untracked .claude/skills/go/SKILL.md:1', 'untracked AGENTS.md:1'],
    { unstaged: { 'AGENTS.md': 'Hi\n', '.claude/skills/go/SKILL.md': skill('go') } },
  ],
  'names and descriptions': [
    {
      [S]: skill('release'),
      [A]: agent('name: x\ntools: []'),
      [B]: '---\nname: x\ndescription: TODO\ntools: []\n---\n',
      [I]: 'Hi\n',
    },
    [`duplicate-name ${B}:2`, `skill-name ${S}:2`, `undiscoverable ${B}:3`, `undiscoverable ${I}:1`],
  ],
};

describe('the passes', () => {
  let box: Sandbox;
  beforeAll(() => void (box = new Sandbox()));
  afterAll(() => box.dispose());

  test.for(Object.entries(cases))('%s', async ([, [base, expected, later]]) => {
    box.reset();
    const { findings } = await box.arrange({ base, ...later }).cold('harness-audit');
    expect(findings.map(({ rule, artifact, line }) => `${rule} ${artifact}:${line}`)).toEqual(expected);
    for (const { invariant, evidence, remedy, rerunOn } of findings)
      expect([invariant, evidence, remedy, rerunOn].join('|')).toMatch(/^(?!.*undefined)(.+\|){3}.+$/);
  });
});

test('instructions are stale when they are old and their own code is busy', async () => {
  const box = repo({ base: null });
  const commitOn = (date: string, files: Files) => {
    box.env.GIT_COMMITTER_DATE = `${date}T12:00:00Z`;
    box.commit(files);
  };
  const stale = async () =>
    (await box.cold('harness-audit')).findings.map(({ artifact, evidence }) => `${artifact}: ${evidence}`);
  commitOn('2024-01-01', {
    '.intact.json': { harness: { staleCommits: 3 } },
    'CLAUDE.md': '@busy/AGENTS.md\n',
    'busy/AGENTS.md': 'Hi\n',
    'calm/AGENTS.md': 'Ho\n',
  });
  for (const day of [1, 2, 3]) commitOn(`2024-02-0${day}`, { 'busy/a.ts': `${day}` });
  expect(await stale()).toEqual([]);
  commitOn('2024-04-10', { 'calm/a.ts': '' });
  expect(await stale()).toEqual([
    'busy/AGENTS.md: it is unchanged for 100 days, in which the code that it governs had 3 commits',
  ]);
  box.write({ 'busy/AGENTS.md': 'Reviewed\n' });
  expect(await stale()).toEqual([]);
});

test('maturity rises with the evidence, and grades follow the guidance', async () => {
  const box = repo({ base: { 'src/a.ts': '', 'packages/ui/package.json': {}, 'packages/ui/a.ts': '' } });
  const after = async (files: Files) => {
    box.commit(files);
    const { maturity, areas } = await box.cold('harness-audit');
    return [maturity.level, areas.map(({ area, grade }) => `${area} ${grade}`).join(', ')];
  };
  const workflow = '.github/workflows/ci.yml';
  expect(await after({})).toEqual([1, 'packages/ui F, src F']);
  expect(await after({ 'AGENTS.md': 'Hi\n' })).toEqual([2, '. A, packages/ui B, src B']);
  expect(await after({ 'src/AGENTS.md': 'Ho\n', [workflow]: '# run: intact check\n' })).toEqual([
    3,
    '. A, packages/ui B, src A',
  ]);
  expect((await after({ [workflow]: 'run: npx git-intact harness audit\n' }))[0]).toBe(4);
  expect((await after({ [workflow]: 'on: schedule\nrun: intact harness audit\n', 'QUALITY_SCORE.md': '' }))[0]).toBe(5);
  expect(await after({ 'src/AGENTS.md': '[a](a.md) [b](b.md)\n' })).toEqual([3, '. A, packages/ui B, src F']);
});

test('GEMINI.md is a guide, and a shared file is charged only where it lies', async () => {
  const gone = Array.from({ length: 7 }, (_, at) => `Read \`api/gone${at}.ts\` first.\n`).join('\n');
  const box = repo({
    base: {
      ...Object.fromEntries(['api', 'cli', 'web'].map((area) => [`${area}/a.ts`, ''])),
      'tools/a.py': '',
      'GEMINI.md': gone,
      'api/GEMINI.md': 'Keep handlers thin.\n',
      '.github/instructions/types.instructions.md': scoped('"**/*.ts"', 'Read `api/types.ts` first.\n'),
      '.github/instructions/web.instructions.md': scoped('web/**', 'Read `web/gone.ts` first.\n'),
    },
  });
  const { areas } = await box.cold('harness-audit');
  expect(areas.map(({ area, grade, score, warnings }) => `${area} ${grade} ${score} ${warnings}`)).toEqual([
    '. D 60 7',
    '.github A 90 2',
    'api A 100 0',
    'cli A 100 0',
    'tools B 85 0',
    'web A 90 1',
  ]);
});
