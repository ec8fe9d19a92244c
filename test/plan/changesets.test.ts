import { expect, test } from 'vitest';
import { sharedMessages } from './message-support.ts';
import { sharedBox } from './support.ts';

const messageOf = await sharedMessages();
const arrange = sharedBox();

const fn = (name: string, body: string) => `export function ${name}(n: number) {\n  return ${body};\n}\n`;
const changeset = (text: string, bump = 'patch', packages = ['shop']) =>
  `---\n${packages.map((name) => `'${name}': ${bump}\n`).join('')}---\n\n${text}\n`;
const titleOf = async (note: string, name = 'calm-masks-camp') => {
  const staged = { 'ship.ts': fn('ship', 'n % 7 - 1'), [`.changeset/${name}.md`]: note };
  const { type, scope, subject } = await messageOf({ 'ship.ts': fn('ship', 'n') }, staged);
  return `${type}(${scope}): ${subject}`;
};

test.for([
  ['fix(core): fix lost labels', 'Fixed lost labels.'],
  ['fix(core): keep labels dry', '- Kept labels\n  dry.\n- Another matter.'],
  ['fix(core): fix ship dropping heavy parcels', 'Fix an issue where `ship` dropped heavy parcels.'],
  ['fix(core): fix labels not being printed', 'Fixed a bug where labels were not printed (#1234).'],
  ['fix(core): make ship weigh each parcel', '`ship` now weighs each parcel.'],
  ['fix(core): stop ship from dropping parcels on Windows', 'On Windows, `ship` no longer drops parcels.'],
  ['fix(core): do not send parcels when dryRun is set', 'When `dryRun` is set, do not send parcels.'],
  ['fix(core): make ship cache labels', '`ship` now always caches labels.'],
  ['fix(core): use fetch for labels', 'We now use fetch for labels.'],
  ['fix(core): keep labels dry', '<!-- Describe it -->\n### Bug fixes\n\n- Keep labels dry'],
  ['fix(core): keep labels dry', '# Keep labels dry'],
  ['fix(core): fix lost labels', '🐛 Fix lost labels'],
  ['fix(core): fix Date.now() in the justify option', 'Fix `Date.now()` in the justify option'],
  ['fix(core): fix lost labels', 'fix(#123): lost labels'],
  [
    'fix(core): stop dropping heavy parcels',
    'Shipping to the islands by the night ferry no longer drops heavy parcels.',
  ],
  ['fix(core): stop losing the label', 'Prevent `ship --express --insured --tracked` from losing the label.'],
  ['fix(core): trim long labels', 'Trimmed long labels.'],
  ['fix(core): franchise the depot', 'Franchise the depot.'],
  ['fix(depot): correct a weight', 'fix(Depot): correct a weight'],
  ['feat(core): export the scale', 'feat: export the scale'],
  ['perf(core): reduce the overhead of ship', 'Reduce the overhead of `ship`.'],
])('a patch gives %s', async ([title, text]) => {
  expect(await titleOf(changeset(text))).toBe(title);
  expect(await titleOf(changeset(text).replaceAll('\n', '\r\n'))).toBe(title);
});

test.for([
  '`ship` now rarely fails on big carts.',
  '`ship` no longer always rounds weights.',
  '`ship` now does not round weights.',
  '`ship` no longer logs a warning when the cart is empty and the user is signed out.',
  'Fixed a bug where `ship` threw an unhandled error.',
  'Fixed a bug where the cached labels broke.',
  'Under the hood ship uses fetch.',
  'Better error messages',
  'Fixes #123',
  'Исправлена ошибка расчёта',
])('the subject comes from the lines, where a note would be garbled: %s', async (text) => {
  expect(await titleOf(changeset(text))).toBe('fix(core): correct what ship returns');
});

test("another package's changeset does not name the commit", async () => {
  const base = { 'till/package.json': { name: 'till' }, 'till/till.ts': fn('till', 'n') };
  const staged = { 'till/till.ts': fn('till', 'n + 1'), '.changeset/a.md': changeset('Round taxes.', 'minor') };
  expect(await messageOf(base, staged)).toMatchObject({ type: 'fix', subject: expect.stringContaining('till') });
  const own = { ...staged, '.changeset/b.md': changeset('Count the tip.', 'patch', ['till']) };
  expect(await messageOf(base, own)).toMatchObject({ type: 'fix', subject: 'count the tip' });
});

test('a patch is a fix though it brings a helper, and a minor is a feature unless it says otherwise', async () => {
  const typeOf = async (note: string) => {
    const staged = { 'weigh.ts': fn('weigh', 'n'), '.changeset/a.md': note };
    return (await messageOf({ 'ship.ts': fn('ship', 'n') }, staged)).type;
  };
  expect(await typeOf(changeset('Weigh each parcel.'))).toBe('fix');
  expect(await typeOf(changeset('Weigh each parcel.', 'minor'))).toBe('feat');
  expect(await typeOf(changeset('Fix the weight of parcels.', 'minor'))).toBe('fix');
});

test("a changeset's name stands in for a sentence that is no use, unless a tool made it up", async () => {
  const note = changeset('The weight of a parcel is what the scale at the door of the depot has measured.');
  expect(await titleOf(note, 'use-the-measured-weight')).toBe('fix(core): use the measured weight');
  expect(await titleOf(note, 'clean-foxes-join')).not.toContain('foxes');
});

test('a changeset names a change of comments too', async () => {
  const staged = { 'ship.ts': `// In grams.\n${fn('ship', 'n')}`, '.changeset/a.md': changeset('Document the unit.') };
  expect(await messageOf({ 'ship.ts': fn('ship', 'n') }, staged)).toMatchObject({
    type: 'docs',
    scope: 'core',
    subject: 'document the unit',
  });
});

test.for(['type', 'topic'])('by %s, each changeset is in the commit of the packages that it bumps', async (by) => {
  const names = ['cart', 'post', 'till'];
  const base = Object.fromEntries(
    names.flatMap((name) => [
      [`packages/${name}/package.json`, { name: `@shop/${name}-kit` }],
      [`packages/${name}/${name}.ts`, fn(name, 'n')],
    ]),
  );
  const unstaged = {
    'packages/cart/cart.ts': fn('cart', 'n + 1'),
    'packages/post/post.ts': fn('post', 'Math.abs(n)'),
    'packages/till/till.ts': fn('till', 'n || 2'),
    '.changeset/a.md': changeset('Fix wrong totals.', 'patch', ['@shop/till-kit']),
    '.changeset/b.md': changeset('Fix wrong counts.', 'patch', ['@shop/cart-kit']),
  };
  const { commits } = await arrange({ base, unstaged }).ask('plan', { by });
  expect(commits.map(({ subject, files }) => [subject, ...files])).toEqual([
    ['fix wrong counts', '.changeset/b.md', 'packages/cart/cart.ts'],
    [expect.stringContaining('post'), 'packages/post/post.ts'],
    ['fix wrong totals', '.changeset/a.md', 'packages/till/till.ts'],
  ]);
});

test('two changesets of one package go by their words', async () => {
  const files = (postage: string, discount: string) => ({
    'postage.ts': fn('postage', postage),
    'discount.ts': fn('discount', discount),
  });
  const unstaged = {
    ...files('Math.ceil(n)', 'n < 0 ? 0 : n'),
    '.changeset/a.md': changeset('Round postage up.'),
    '.changeset/b.md': changeset('Never give a negative discount.'),
  };
  const base = { 'package.json': { name: 'shop' }, ...files('n', 'n') };
  const { commits } = await arrange({ base, unstaged }).ask('plan', {});
  expect(commits.map(({ files: own }) => own.join()).toSorted()).toEqual([
    '.changeset/a.md,postage.ts',
    '.changeset/b.md,discount.ts',
  ]);
});

test.for([
  [true, changeset('Weigh parcels in grams.', 'major')],
  [true, changeset('feat!: Weigh parcels in grams.', 'minor')],
  [false, changeset('Weigh parcels in grams.', 'minor')],
] as const)('a breaking change is marked in the body: %s', async ([isBreaking, note]) => {
  const staged = { 'ship.ts': fn('ship', 'n * 1000'), '.changeset/calm-masks-camp.md': note };
  const { body } = await messageOf({ 'ship.ts': fn('ship', 'n') }, staged);
  expect(body.endsWith('\n\nBREAKING CHANGE: Weigh parcels in grams.')).toBe(isBreaking);
});
