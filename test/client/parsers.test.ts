import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normalizeArguments } from '../../dist/client/arguments.js';
import { parsePlan } from '../../dist/client/series/plan-file.js';
import { IntactError } from '../../dist/common/errors.js';
import { Artifact } from '../../dist/daemon/harness/artifact.js';
import { applyToMatcher, governs } from '../../dist/daemon/harness/scope.js';
import { parseMarkdown } from '../../dist/common/instructions/markdown.js';
import { parseConstitution } from '../../dist/common/messages/constitution.js';
import { Conventions } from '../../dist/common/messages/conventions.js';
import { wrap } from '../../dist/common/messages/format.js';
import { lintMessage } from '../../dist/common/messages/lint.js';
import { Connection } from '../../dist/daemon/server/connection.js';
import { readLines } from '../../dist/common/protocol/messages.js';
import { damaged } from '../support/damage.ts';

const RUNS = { seed: Number(process.env.SEED ?? 9), numRuns: Number(process.env.RUNS ?? 150) };
const forAll = (sample: string, holds: (text: string) => void) => fc.assert(fc.property(damaged(sample), holds), RUNS);

const CONSTITUTION = `## Approved Scopes by Commit Type

### \`ops\`

- \`deploy\`: Going live (\`scripts/**\`)
- ~~\`ship\`~~ → \`ops(deploy)\`

### Universal Types: \`feat\`, \`fix\`

| Scope | Description | File Patterns |
| --- | --- | --- |
| \`cart\` | The basket | \`src/cart/**\` |

## Deprecated Scopes

| Old | New |
| --- | --- |
| \`basket\` | \`cart\` |
`;
const MESSAGE = 'feat(cart)!: add a total\n\nWhy.\n\n```\ncode\n```\n\nSigned-off-by: A <a@example.com>';
const INSTRUCTIONS = `---
applyTo: "src/**/*.{ts,tsx}, app/(shop)/[id]/*"
tools: [read, 'edit']
---
# Rules

See [the cart](../src/cart%20a.ts#L1), \`src/tax.ts:3\` and @docs/a.md.

<rules>
- Run scripts/test.sh <!-- old/x.ts -->
</rules>
`;
const conventionsOf = (text: string) => new Conventions({ commitTypes: [] }, parseConstitution(text), false);

test('a damaged constitution gives scopes that each have a type, and the lint works with them', () => {
  forAll(CONSTITUTION, (text) => {
    const conventions = conventionsOf(text);
    expect(conventions.constitution?.scopes.filter(({ scope, types }) => !scope || types.length === 0) ?? []).toEqual(
      [],
    );
    expect(lintMessage('ops(ship): add it', conventions).length).toBeLessThanOrEqual(1);
  });
});

test('a damaged message passes or is told why, and wrapping keeps its letters', () => {
  const conventions = conventionsOf(CONSTITUTION);
  forAll(MESSAGE, (text) => {
    for (const { message } of lintMessage(text, conventions)) expect(message).not.toMatch(/^$|undefined/);
    const paragraph = text.replace(/\s/g, ' ');
    expect(wrap(paragraph).join('').replaceAll(' ', '')).toBe(paragraph.replaceAll(' ', ''));
  });
});

test('what is read from a damaged instruction file lies on one of its lines', () => {
  forAll(INSTRUCTIONS, (text) => {
    const artifact = new Artifact('a.instructions.md', 'scoped', text);
    const lines = [...artifact.pointers.map(({ line }) => line), artifact.fault?.line ?? 1, artifact.lineOf('tools')];
    expect(lines.filter((line) => line < 1 || line > artifact.lines.length)).toEqual([]);
    expect(governs(artifact)('src/a.ts')).toBeTypeOf('boolean');
  });
  expect(applyToMatcher('app/(shop)/**')('web/app/(shop)/page.ts')).toBe(true);
});

test.each(['*a', '> ', '- ', '<!--', '![a]('])('Markdown that repeats %j without end is refused', (piece) => {
  expect(() => parseMarkdown(piece.repeat(50_000))).toThrow(/nested too deeply|thousands of Markdown marks/);
  expect(() => parseConstitution(piece.repeat(50_000))).toThrow('git-scope-constitution.md cannot be read');
});

test('a damaged plan has whole commits, or is refused with a hint', () => {
  const commit = { type: 'feat', scope: 'cart', subject: 'add total', body: 'Why.', files: ['a.ts'] };
  forAll(JSON.stringify({ schema: 1, commits: [commit], fingerprint: { 'a.ts': null } }), (text) => {
    let commits;
    try {
      ({ commits } = parsePlan(text, 'plan.json'));
    } catch (error) {
      expect(error instanceof IntactError && error.hint).toContain('intact plan --json');
      return;
    }
    for (const { type, subject } of commits) expect(`${type}: ${subject}`).toMatch(/^\P{Cc}+: \P{Cc}+$/u);
  });
});

test('any flags choose a command, or are refused with a hint', () => {
  const word = fc.constantFrom(
    '-v',
    '--dir',
    '-dir=x',
    '--select=0',
    '-commit-msg',
    '--prompt-file=',
    '--',
    '-',
    '--x',
  );
  const property = fc.property(fc.array(word, { maxLength: 5 }), (args) => {
    let command;
    try {
      [command] = normalizeArguments(args);
    } catch (error) {
      expect(error instanceof IntactError && error.message).toContain('needs a value');
      return;
    }
    expect(['check', 'next', 'message']).toContain(command);
  });
  fc.assert(property, RUNS);
});

test('socket lines are the same however their bytes are cut, and each gets one answer', () => {
  const requests = damaged('{"method":"check","params":{"é":"✓"}}\n\n{"method":"ping"}\n');
  const property = fc.property(requests, fc.integer({ min: 1, max: 9 }), (text, size) => {
    const bytes = Buffer.from(`${text}\n`);
    const [lines, answers]: string[][] = [[], []];
    const socket = Object.assign(new PassThrough(), { write: (answer: string) => answers.push(answer) });
    readLines(socket, (line) => lines.push(line));
    new Connection(socket, { answer: ({ method }) => method, progress: () => null, onFailure: () => {} }).serve();
    for (let at = 0; at < bytes.length; at += size) socket.emit('data', bytes.subarray(at, at + size));
    expect(lines).toEqual(bytes.toString().split('\n').slice(0, -1));
    expect(answers.map((answer) => /^\{"(result|error)":.*\}\n$/s.test(answer))).toEqual(
      lines.filter((line) => line.trim()).map(() => true),
    );
  });
  fc.assert(property, RUNS);
});
