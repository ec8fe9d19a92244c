import { expect, test } from 'vitest';
import { renderCheck } from '../../dist/common/reports/render-check.js';
import { fee, uses } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';

const broken = 'export const = ;\n';

test.for([
  ['ignoreSpecifiers', { 'cart.ts': uses('fee', './gone') }],
  ['ignore', { 'app/(shop)/[id].ts': broken }],
  ['rules', { 'a.ts': broken, 'b.ts': broken, 'c.ts': broken, 'd.ts': broken }],
] as const)('a block that nothing cures names the setting that lifts it: %s', async ([name, staged]) => {
  const box = repo({ staged });
  const text = renderCheck(await box.cold('check', { types: false }), { color: false });
  expect(text).toContain('git commit --no-verify');
  const settings = JSON.parse(`{${/\.intact\.json: {2}(.*)/.exec(text)?.[1]}}`);
  expect(Object.keys(settings)).toEqual([name]);
  box.write({ '.intact.json': settings });
  expect((await box.cold('check', { types: false })).verdict).toBe('atomic');
});

test('a block that staging cures offers no way round', async () => {
  const box = repo({ staged: { 'cart.ts': uses('fee', './tax') }, unstaged: { 'tax.ts': fee } });
  expect(renderCheck(await box.cold('check', { types: false }), { color: false })).not.toContain('--no-verify');
});
