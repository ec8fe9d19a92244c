import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { explainTodo, renderTodo } from '../../dist/client/audit/rebase-todo.js';
import { Engine } from '../../dist/daemon/engine/engine.js';
import { locateRepository } from '../../dist/common/git/locate.js';
import { cart, fee, tax, uses } from '../support/fixtures.ts';
import { audit, filler, history } from './support.ts';

async function plan(box, revisions = ['HEAD']) {
  const { report } = await audit(box.root, { revisions });
  const mending = await new Engine(await locateRepository(box.root)).callHere('rebase-list', { report, types: false });
  return { todo: renderTodo(mending), command: explainTodo(mending).at(-1) };
}

const odd = "it's $(touch x) [a]";

test.for(
  Object.entries({
    'a commit that came too late moves up': {
      commits: { cart: { 'cart.ts': cart }, ...filler(1), tax: { 'tax.ts': tax } },
      subjects: ['tax', 'cart', 'filler 0'],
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
      subjects: ['tax', 'cart', 'bill'],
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

test('the rebase stops where no move is safe', async () => {
  const box = history(
    { cart: { 'cart.ts': cart }, between: { 'tax.ts': `${fee}// soon\n` }, tax: { 'tax.ts': tax } },
    { 'tax.ts': fee },
  );
  const { todo } = await plan(box, ['HEAD~3..HEAD']);
  expect(todo.map((line) => line.replace(/ \w{40}/, ''))).toEqual(['edit cart', 'pick between', 'pick tax']);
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

test('the command prints the list alone, and explains it on stderr', () => {
  const box = history({ cart: { 'cart.ts': cart }, tax: { 'tax.ts': tax } });
  const { status, stdout, stderr } = box.intact('audit', '-n', '2', '--format', 'rebase-todo');
  expect([status, stdout.replace(/ \w{40}/g, '')]).toEqual([1, 'pick tax\npick cart\n']);
  expect(stderr).toContain(`rebase -i ${box.git('rev-parse', 'HEAD~2')}`);
});
