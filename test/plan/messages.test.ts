import { readFileSync, rmSync, symlinkSync, writeFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { normalizeArguments } from '../../dist/client/arguments.js';
import { parseConstitution } from '../../dist/common/messages/constitution.js';
import { Conventions } from '../../dist/common/messages/conventions.js';
import { lintMessage } from '../../dist/common/messages/lint.js';
import { fee, lock, pair, tax, workspace } from '../support/fixtures.ts';
import { bin, type Sandbox } from '../support/sandbox.ts';
import { configure, hook, sharedBox, titles } from './support.ts';

const arrange = sharedBox();
const CONSTITUTION = '.github/git-scope-constitution.md';

const constitution = `# Scopes

- \`outside\`: not in the chapter

## Approved Scopes by Commit Type

### \`feat\`

- \`cart\`: The basket
- ~~\`basket\`~~ → \`feat(cart)\`
- *(a note about \`notes\`)*

\`\`\`
- \`fenced\`: an example
\`\`\`

### \`wip\`

> **Deprecated type.** Use \`chore\` instead.

### Universal Types: \`fix\`, \`perf\`

| Scope | Description | File Patterns |
| --- | --- | --- |
| \`tax\` | Taxes | \`tax/**\` |
| \`[more]\` | [Description] | [Patterns] |

## Deprecated Scopes

| Deprecated Scope | Replacement |
| --- | --- |
| \`vat\` | \`tax\` |
`;

describe('lint', () => {
  const conventions = new Conventions({ commitTypes: ['release'] }, parseConstitution(constitution), false);
  const lint = (message) =>
    lintMessage(message, conventions)
      .map((problem) => problem.message)
      .join('\n');

  test.each([
    'feat(cart): add taxRate',
    'perf(tax)!: embed the table\n\nSee https://example.com/' + 'x'.repeat(80),
    'docs(anything): process 50 characters' + '!'.repeat(29),
    'release: ship it',
    'agent(skill): add pdf',
    "Merge branch 'x'",
    'Revert "Anything"',
    'fixup! Anything.',
  ])('accepts %s', (message) => {
    expect(lint(message)).toBe('');
  });

  test.each([
    ['', 'empty'],
    ['add tax', 'is not "type(scope): subject"'],
    ['feature(cart): add tax', 'did you mean "feat"'],
    ['feat(cart): Add tax', 'lower case'],
    ['feat(cart): added tax', '"add", not "added"'],
    ['feat(cart): add tax.', 'full stop'],
    [`feat(cart): ${'x'.repeat(51)}`, '51 characters'],
    ['feat(cart): add tax\nbody', 'blank line'],
    [`feat(cart): add tax\n\n${'word '.repeat(15)}`, 'wrap the body'],
    ['docs(a,b): add tax', 'several scopes'],
    ['docs(userForm): add tax', '"user-form"'],
    ['feat(fenced): add tax', 'use one of cart'],
    ['fix(more): add tax', 'use one of tax'],
    ['feat(basket): add tax', 'use feat(cart)'],
    ['fix(vat): add tax', 'use fix(tax)'],
    ['wip(x): add tax', 'use chore(x)'],
    ['ai(skill): add pdf', 'use agent(skill)'],
  ])('refuses %s', (message, cause) => {
    expect(lint(message)).toContain(cause);
  });

  test('judges the message that git will keep', () => {
    const box = arrange({
      base: { [CONSTITUTION]: Buffer.from(`\ufeff${constitution.replaceAll('\n', '\r\n')}`, 'utf16le') },
      staged: { 'a.md': 'long line '.repeat(20) },
    });
    hook(box, 'commit-msg', 'intact lint-message "$1"');
    const commit = (title) =>
      box.run('git', ['-c', 'core.commentChar=;', 'commit', '-v'], {
        env: { GIT_EDITOR: `f() { (echo "; note"; echo "${title}"; cat "$1") > ../m; cp ../m "$1"; }; f` },
      });
    expect(commit('feat(basket): add a')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('use feat(cart)'),
    });
    expect(commit('feat(cart): add a').status).toBe(0);
    expect(box.intact('lint-message', 'absent')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('does not exist'),
    });
  });
});

describe('message', () => {
  /** Runs intact with a PATH that holds git and the stand-in alone, so that no real agent can be reached. */
  const withAgent = (box: Sandbox, program: string, script: string, ...args: string[]) => {
    const folder = join(box.top, 'agents');
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    for (const tool of ['git', 'cat', 'sleep']) symlinkSync(box.sh(`command -v ${tool}`).trim(), join(folder, tool));
    const record = `printf '%s\\n' "$@" "$OPENCODE_PERMISSION" > ../call; cat >> ../call`;
    writeFileSync(join(folder, program), `#!/bin/sh\n${record}\n${script}\n`, { mode: 0o755 });
    return box.run(process.execPath, [bin, ...args], { env: { PATH: folder } });
  };
  const callOf = (box: Sandbox) => readFileSync(join(box.top, 'call'), 'utf8');
  const LINE = 'feat(tax): charge VAT';

  test('is written from the staged symbols alone', () => {
    const box = arrange({
      base: pair,
      staged: { 'tax.ts': tax + fee },
      unstaged: { 'other.ts': 'export const x = 1;' },
    });
    expect(box.intact('message')).toEqual({ status: 0, stdout: 'feat(core): add fee\n', stderr: '' });
    box.git('reset');
    expect(box.intact('message')).toMatchObject({ status: 2, stderr: expect.stringContaining('nothing is staged') });
  });

  test.each([
    ['claude', 'claude', `echo '{"result":"${LINE}"}'`, '--tools\n\n--strict-mcp-config'],
    ['codex', 'codex', `echo working >&2; echo '${LINE}'`, '--sandbox\nread-only'],
    ['mistral', 'vibe', `echo '\`${LINE}\`'`, '--enabled-tools\nNO_SUCH_TOOL'],
    ['opencode', 'opencode', `echo 'Here it is:'; echo '${LINE}'`, 'run\n{"*":"deny"}'],
    ['gemini', 'gemini', `echo '{"response":"\`\`\`\\\\n${LINE}\\\\n\`\`\`"}'`, '--output-format\njson'],
    ['copilot', 'copilot', `echo '${LINE}'`, '--deny-tool=shell,write'],
  ])('asks %s with its tools off and a short diff', (agent, program, script, guard) => {
    const box = arrange({
      staged: { 'tax.ts': tax, 'package-lock.json': lock({}), 'big.txt': `${'x'.repeat(99)}\n`.repeat(4000) },
    });
    expect(withAgent(box, program, script, `-commit-msg=${agent}`)).toEqual({
      status: 0,
      stdout: `${LINE}\n`,
      stderr: '',
    });
    expect(callOf(box)).toContain(guard);
    expect(callOf(box)).toMatch(
      /package-lock.json \(\+\d+ -0, not shown\).*more lines not shown.*\+export function tax/s,
    );
    expect(callOf(box)).not.toContain('lockfileVersion');
  });

  test.each(['claude', 'gemini'])('gives %s no @word that it would replace with a file', (agent) => {
    const box = arrange({ staged: { 'tax.ts': `/** @param n */\n${tax}` }, unstaged: { param: 'private' } });
    box.write({ '../prompt': 'Ask @param.' });
    const args = ['message', '--agent', agent, '--prompt-file', '../prompt'];
    expect(withAgent(box, agent, `echo '${LINE}'`, ...args).stdout).toBe(`${LINE}\n`);
    expect(callOf(box).match(/.@param/g)).toEqual(['\\@param', '\\@param']);
    expect(callOf(box)).not.toMatch(/(?<!\\)@/);
  });

  test.each([
    ['an unknown agent', '', ['--agent', 'hal'], 'unknown agent "hal"'],
    ['a missing agent', '', ['--agent', 'codex'], '`codex` was not found'],
    ['a timeout', 'sleep 100', ['--agent', 'claude'], 'timed out'],
    ['an empty answer', `echo '{"result":" "}'`, ['--agent', 'claude'], 'empty answer'],
    [
      'a failure',
      `echo '{"is_error":true,"result":"Log in first"}'`,
      ['--agent', 'claude'],
      'claude failed: Log in first',
    ],
    ['a prompt file alone', '', ['--prompt-file', 'tax.ts'], '--prompt-file needs an agent'],
    ['a missing prompt file', '', ['--agent', 'claude', '--prompt-file', 'absent'], 'absent does not exist'],
  ])('explains %s', (name, script, args, cause) => {
    const box = arrange({ staged: pair });
    if (name === 'a timeout') configure(box, { agentTimeoutSeconds: 0.3 });
    expect(withAgent(box, 'claude', script, 'message', ...args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });

  test('commit --agent takes an answer only if it passes the lint', () => {
    const box = arrange({ unstaged: { 'tax.ts': tax, 'README.md': 'x', '../prompt': 'Be brief.' } });
    const script = `case $(cat ../call) in *'Be brief.'*tax.ts*) echo '${LINE}';; *) echo 'Updated files.';; esac`;
    const { stderr } = withAgent(
      box,
      'codex',
      script,
      'commit',
      '--yes',
      '--agent',
      'codex',
      '--prompt-file',
      '../prompt',
    );
    expect(titles(box)).toEqual([LINE, 'docs(readme): add README.md']);
    expect(stderr).toContain('codex wrote "Updated files."');
  });
});

test.each([
  ['', 'check'],
  ['--v -dir next', 'check -v --dir=next'],
  ['-select -dependants=true --dir=x', 'next --dependants --dir=x'],
  ['--committable=false', 'check'],
  ['-commit-msg plan -prompt-file p', 'message --agent=plan --prompt-file=p'],
  ['-dir x plan --json', 'plan --dir x --json'],
])("darna's flags: %s", (given, meant) => {
  expect(normalizeArguments(given.split(' ').filter(Boolean)).join(' ')).toBe(meant);
});

test('scopes lists and drafts, and keeps what a person edited', async () => {
  const box = arrange({
    base: { ...workspace, 'tools/x.ts': fee },
    after: "git commit -q --allow-empty -m 'fix(web): x'",
  });
  const names = async () =>
    (await box.ask('scopes')).scopes
      .filter(({ source }) => source !== 'extended')
      .map(({ scope, paths }) => `${scope} ${paths}`);
  const expected = ['money packages/money/**', 'tools tools/**', 'web packages/web/**'];
  expect(await names()).toEqual(expected);
  expect(box.intact('scopes', '--write').stdout).toMatch(/^Wrote .*\nWrote /);
  expect(box.read('.github/git-scope-inventory.md')).toContain('### `fix`\n\n- web\n');
  expect(await names()).toEqual(expected);

  const edited = box.read(CONSTITUTION).replace('`tools`', '`tooling`');
  box.commit({ [CONSTITUTION]: edited }, 'fix(money): y');
  expect(box.intact('scopes', '--write').stdout).toMatch(/^Kept .*\nWrote /);
  expect(box.read(CONSTITUTION)).toBe(edited);
  expect(box.intact('scopes').stdout).toMatch(/tooling +tools\/\*\*/);
});
