import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { explainTodo, renderTodo } from '../../dist/client/audit/rebase-todo.js';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { cart, fee, tax, uses } from '../support/fixtures.ts';
import { asUser } from './mend-support.ts';
import { audit, filler, history } from './support.ts';

async function plan(box, revisions = ['HEAD']) {
  const location = await locateRepository(box.root);
  const mending = await new Engine(location).callHere('rebase-list', { revisions });
  return { todo: await asUser(box, () => renderTodo(location, mending)), command: explainTodo(mending).at(-1) };
}

const odd = "it's $(touch x) [a]";

test.for(
  Object.entries({
    'a hunk passes a commit that edits the same file': {
      commits: {
        fee: { 'tax.ts': fee },
        cart: { 'cart.ts': cart },
        between: { 'tax.ts': fee.replace('3', '4') },
        tax: { 'tax.ts': fee.replace('3', '5') + tax },
      },
      subjects: ['fee', 'cart', 'between', 'tax'],
    },
    'a commit and its revert are both dropped': {
      commits: { cart: { 'cart.ts': cart }, ...filler(1), revert: { 'cart.ts': null } },
      subjects: ['filler 0'],
    },
    'an afterthought is folded in': {
      commits: { cart: { 'cart.ts': cart }, ...filler(1), 'forgot a file': { 'tax.ts': tax } },
      subjects: ['cart', 'filler 0'],
    },
    'a healer that cannot stand first is folded in': {
      commits: { cart: { 'cart.ts': cart }, tax: { 'tax.ts': `import './cart';\n${tax}` } },
      subjects: ['cart'],
    },
    'only the needed file is taken from a commit that does more': {
      commits: {
        cart: { 'cart.ts': uses('tax', `./${odd.replace("'", "\\'")}`) },
        ...filler(1),
        more: { [`${odd}.ts`]: tax, 'filler.ts': fee },
      },
      subjects: ['cart', 'filler 0', 'more'],
    },
    'two breaks with one healer': {
      commits: { cart: { 'cart.ts': cart }, bill: { 'bill.ts': cart }, tax: { 'tax.ts': tax } },
      subjects: ['cart', 'bill'],
    },
  }),
)('%s', async ([, { commits, subjects }]) => {
  const box = history(commits);
  const tree = box.git('rev-parse', 'HEAD^{tree}');
  const { todo, command } = await plan(box);
  writeFileSync(join(box.top, 'todo'), `${todo.join('\n')}\n`);
  box.sh(command.replace('FILE', '../todo'));
  expect(box.git('log', '--reverse', '--format=%s').trim().split('\n')).toEqual(['base', ...subjects]);
  expect([box.git('rev-parse', 'HEAD^{tree}'), box.git('status', '--porcelain')]).toEqual([tree, '']);
  expect((await audit(box.root)).breaks).toEqual({});
});

test('the rebase stops where nothing cures a commit', async () => {
  const box = history({ cart: { 'cart.ts': cart }, fee: { 'fee.ts': fee } });
  const { todo } = await plan(box, ['HEAD~2..HEAD']);
  expect(todo.map((line) => line.replace(/ \w{40}/, ''))).toEqual(['edit cart', 'pick fee']);
});

test('a commit that was made after the list is not dropped by it', async () => {
  const box = history({ cart: { 'cart.ts': cart }, tax: { 'tax.ts': tax } });
  const { todo, command } = await plan(box, ['HEAD~2..HEAD']);
  writeFileSync(join(box.top, 'todo'), `${todo.join('\n')}\n`);
  const newest = box.commit({ 'fee.ts': fee }, 'fee');
  expect(() => box.sh(command.replace('FILE', '../todo'))).toThrow(/dropped/);
  expect(box.git('rev-parse', 'main').trim()).toBe(newest);
});

test('a list that would lose or flatten commits is refused', async () => {
  const box = history(filler(2));
  await expect(plan(box, ['HEAD~1'])).rejects.toThrow('does not end at HEAD');
  box.sh('git checkout -qb side HEAD~1 && git commit -q --allow-empty -m side && git merge -q -m merge main');
  await expect(plan(box)).rejects.toThrow('holds a merge');
});

test('a list that would overwrite a file which is no longer tracked is refused', async () => {
  const box = history({
    cart: { 'cart.ts': cart },
    more: { 'tax.ts': tax, 'fee.ts': fee },
    untrack: { 'cart.ts': null, 'tax.ts': null, '.gitignore': 'tax.ts\n' },
  });
  const { todo } = await plan(box, ['HEAD~3..HEAD']);
  expect(todo).toContainEqual(expect.stringMatching(/ restore .* tax\.ts /));
  box.write({ 'tax.ts': '// in no commit\n' });
  await expect(plan(box, ['HEAD~3..HEAD'])).rejects.toThrow('would overwrite tax.ts');
});

test('the command prints the list alone, and explains it on stderr', () => {
  const box = history({ cart: { 'cart.ts': cart }, tax: { 'tax.ts': tax } });
  const { status, stdout, stderr } = box.intact('audit', '-n', '2', '--format', 'rebase-todo');
  expect([status, stdout.replace(/ \w{40}/g, '')]).toEqual([1, 'pick cart\nfixup tax\n']);
  expect(stderr).toContain(`rebase -i ${box.git('rev-parse', 'HEAD~2')}`);
});

test('the rebase stops after it has moved a cure that is broken itself', async () => {
  const box = history({ cart: { 'cart.ts': cart }, tax: { 'tax.ts': `import './nowhere';\n${tax}` } });
  const { todo } = await plan(box, ['HEAD~2..HEAD']);
  expect(todo.map((line) => line.replace(/ \w{40}/, ''))).toEqual(['pick cart', 'fixup tax', 'break']);
});
