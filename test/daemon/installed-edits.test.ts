import { expect, test } from 'vitest';
import { FollowedFiles } from '../../dist/daemon/repo/followed-files.js';
import { installedPad, uses, withPad } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';

test('the warm compiler sees an installed file that is edited in place', async () => {
  const box = repo({
    base: { 'package.json': withPad, '.intact.json': { typesBudgetSeconds: 120 } },
    staged: { 'cart.ts': uses('pad', 'pad', '3') },
    unstaged: installedPad,
  });
  expect((await box.check()).findings).toMatchObject([{ rule: 'compiler' }]);
  box.write({ 'node_modules/pad/index.d.ts': 'export declare function pad(width: number): string;\n' });
  expect((await box.check()).findings).toEqual([]);
});

test('among more files than a request looks at, the edited one is found', async () => {
  const names = Array.from({ length: 1000 }, (_, at) => `node_modules/p${at % 10}/${at}.d.ts`);
  const box = repo({ base: null, unstaged: Object.fromEntries(names.map((name) => [name, ''])) });
  const followed = new FollowedFiles();
  followed.add(names.map((name) => `${box.root}/${name}`));
  expect(followed.hasChanged()).toBe(false);
  box.write({ 'node_modules/p9/999.d.ts': 'export {};\n' });
  // No event can arrive within this loop, so this is what happens when one is lost.
  expect(Array.from({ length: 5 }, () => followed.hasChanged())).toEqual([false, false, false, false, true]);
  followed.clear();
});
