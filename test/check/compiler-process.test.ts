import { expect, test } from 'vitest';
import { pair, tax, tsconfig, uses, withPad, installedPad } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';

const taxWith = (parameter) => tax.replace('n: number', `n: number, ${parameter}: number`);

async function compilerPid(box): Promise<number> {
  const { pid } = await box.ask('ping');
  const children = box
    .run('ps', ['-A', '-o', 'pid=,ppid=,args='])
    .stdout.split('\n')
    .map((line) => line.trim().split(/\s+/));
  return Number(children.find((fields) => fields[1] === String(pid) && fields.includes('--api'))?.[0]);
}

test('a compiler that was killed starts again, and packages installed meanwhile are seen', async () => {
  const box = repo({
    base: { ...pair, 'package.json': withPad },
    staged: { 'tax.ts': taxWith('a') },
    unstaged: { 'cart.ts': uses('tax', './tax', '1, 2') },
  });
  expect((await box.check()).fix).toEqual(['cart.ts']);
  process.kill(await compilerPid(box), 'SIGKILL');
  box.arrange({
    base: null,
    staged: { 'tax.ts': taxWith('b'), 'cart.ts': pair['cart.ts'] },
    unstaged: { 'cart.ts': uses('tax', './tax', '1, 2') },
  });
  expect(await box.check()).toMatchObject({ fix: ['cart.ts'], unchecked: [] });

  box.arrange({ base: { 'package.json': withPad }, staged: { 'page.ts': uses('pad', 'pad', '1') } });
  expect((await box.check()).findings).toEqual([]);
  box.write(installedPad);
  expect((await box.check()).findings).toMatchObject([{ rule: 'compiler', severity: 'warning' }]);
});

test('projects that the memory cap unloads load again', async () => {
  const each = (filesOf) => Object.assign({}, ...['a', 'b', 'c'].map(filesOf));
  const box = repo({
    base: {
      '.intact.json': { compilerMemoryMb: 0 },
      ...each((name) => ({
        [`${name}/tsconfig.json`]: tsconfig({ lib: ['es5'] }),
        [`${name}/tax.ts`]: tax,
        [`${name}/cart.ts`]: pair['cart.ts'],
      })),
    },
    staged: each((name) => ({ [`${name}/tax.ts`]: taxWith('rate') })),
    unstaged: each((name) => ({ [`${name}/cart.ts`]: uses('tax', './tax', '1, 2') })),
  });
  expect(await box.check()).toMatchObject({ fix: ['a/cart.ts', 'b/cart.ts', 'c/cart.ts'], unchecked: [] });
});
