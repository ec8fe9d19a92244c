import { expect, test } from 'vitest';
import type { Files } from '../support/sandbox.ts';
import { go, sharedMessages, ts } from './message-support.ts';

const messageOf = await sharedMessages();
const subjectOf = async (base: Files, staged: Files) => (await messageOf(base, staged)).subject;

const goGuard = (condition: string, exit: string) =>
  go('name := p.Name', `if ${condition} {`, `\t${exit}`, '}', 'send(name)');
const unguarded = { 'a.go': go('name := p.Name', 'send(name)') };

test.for([
  ['reject a negative Weight in Ship', 'p.Weight < 0', 'return ErrWeight'],
  ['reject an empty name in Ship', 'name == ""', 'return nil, errors.New("no")'],
  ['reject ".." as name in Ship', 'name == ".."', 'panic(name)'],
  ['reject an invalid postal code in Ship', '!valid(name)', 'return fmt.Errorf("%s: invalid postal code %q", p, name)'],
  ['reject unsupported labels in Ship', '!valid(name)', 'return errors.New("unsupported labels")'],
  ['require a return address in Ship', '!valid(name)', 'return errors.New("a return address is required")'],
  ['require the label to be printed in Ship', '!valid(name)', 'return errors.New("the label must be printed")'],
  ['validate name in Ship', '!valid(name) || len(name) > 9', 'return InvalidNameError(name)'],
  ['validate name in Ship', '!valid(name)', 'return errors.New("invalid input")'],
  ['validate name in Ship', '!valid(name)', 'return errors.New("invalid key sk-4471x")'],
  ['validate name in Ship', '!valid(name)', 'return fmt.Errorf("invalid label at line %d", 1)'],
  ['check the error of scanner in Ship', 'err := scanner.Err(); err != nil', 'return err'],
])('a new guard in Go: %s', async ([subject, condition, exit]) => {
  expect(await subjectOf(unguarded, { 'a.go': goGuard(condition, exit) })).toBe(subject);
});

test.for([
  ['a plain return', '!valid(name)', 'return nil'],
  ['an error that only skips', '!valid(name)', 'return SkipError{}'],
  ['a call that is new with its check', 'err := stamp(name); err != nil', 'return err'],
])('%s refuses nothing', async ([, condition, exit]) => {
  expect(await subjectOf(unguarded, { 'a.go': goGuard(condition, exit) })).not.toMatch(/^(reject|validate|check the)/);
});

test.for<[subject: string, path: string, before: string, after: string]>([
  [
    'reject an unknown depot in ship',
    'a.js',
    ts('send(parcel);'),
    ts(
      'if (!depots.has(parcel.to)) {',
      'throw new RangeError(',
      '`Unknown depot ${parcel.to}`,',
      ');',
      '}',
      'send(parcel);',
    ),
  ],
  [
    'reject empty labels in ship',
    'a.js',
    ts('send(parcel);'),
    ts("if (parcel.labels.length === 0) throw Error('no');", 'send(parcel);'),
  ],
  [
    'reject "." as name in Ship',
    'a.go',
    goGuard('name == ""', 'return ErrName'),
    goGuard('name == "" || name == "."', 'return ErrName'),
  ],
  [
    'check the error of depot.Flush in Ship',
    'a.go',
    go('depot.Flush()'),
    go('if err := depot.Flush(); err != nil {', 'return err', '}'),
  ],
  [
    'invert the check of isLost in ship',
    'a.js',
    ts('if (late && !parcel.isLost) send();'),
    ts('if (late && parcel.isLost) send();'),
  ],
])('from a condition: %s', async ([subject, path, before, after]) => {
  expect(await subjectOf({ [path]: before }, { [path]: after })).toBe(subject);
});

test.for([
  [
    "don't update parcel label if address not changed",
    'should not update the parcel label when the address is not changed',
  ],
  ['handle the label being too long', 'does not send the heavy parcel by air to the depot when the label is too long'],
  [
    'handle a scale throwing on letters',
    'should not have a weight on the printed label when a scale throws on letters',
  ],
  ['handle the parcel not being insured', 'the return address is never part of the label if the parcel is not insured'],
  ['only weigh each parcel once', 'should only weigh each parcel once'],
])('from a long title: %s', async ([subject, title]) => {
  const staged = { 'a.js': ts('return parcel + 1;'), 'a.test.js': `test('${title}', () => {});\n` };
  expect(await subjectOf({ 'a.js': ts('return parcel;') }, staged)).toBe(subject);
});

test.for(['when it is too heavy', 'even when the label is missing', 'when express is true'])(
  '"%s" is no situation by itself',
  async (condition) => {
    const title = `does not send the second parcel by air to the nearest depot ${condition}`;
    const staged = { 'a.js': ts('return parcel + 1;'), 'a.test.js': `test('${title}', () => {});\n` };
    expect(await subjectOf({ 'a.js': ts('return parcel;') }, staged)).not.toContain('being');
  },
);

const refusing = (condition: string, message = 'no') =>
  ts(`if (${condition}) {`, `  throw new Error('${message}');`, '}');
const locking = (name: string) => `package p\n\nfunc (d *Depot) ${name}() {\n\td.mu.${name}()\n}\n`;

test.for<[what: string, path: string, before: string, after: string, mistake: RegExp]>([
  ['a token in a message', 'a.js', ts(), refusing('late', 'invalid stamp ghp_AbCdEfGhIjKl'), /ghp/],
  ['a password in a message', 'a.js', ts(), refusing('late', 'password must be horse-battery'), /horse/],
  ['a message that is a sentence', 'a.js', ts(), refusing('late', 'empty names are not allowed'), /allowed/],
  [
    'one more case that passes',
    'a.js',
    refusing("!(way === 'a' || way === 'b')"),
    refusing("!(way === 'a' || way === '*' || way === 'b')"),
    /reject/,
  ],
  ['a guard that refuses less', 'a.js', refusing('!name'), refusing("name === ''"), /reject/],
  ['an error that is caught', 'a.js', ts(), ts('try {', "  if (name === '') throw Error();", '} catch {}'), /reject/],
  ['a call that is named like an error', 'a.go', go(), goGuard('name == ""', 'return errGroup.Wait()'), /reject/],
  ['a call that clears an error', 'a.go', go(), goGuard('name == ""', 'return clearError(p)'), /reject/],
  ['an argument that is turned round', 'a.js', ts('hide(parcel.ready);'), ts('hide(!parcel.ready);'), /check/],
  ['a method that calls another namesake', 'a.go', locking('Lock'), locking('RLock'), /rename/],
  ['an import for its effect', 'a.go', go(), go().replace('\n\n', '\n\nimport _ "net/http/pprof"\n\n'), /switch/],
])('%s is not mistaken', async ([, path, before, after, mistake]) => {
  expect(await subjectOf({ [path]: before }, { [path]: after })).not.toMatch(mistake);
});
