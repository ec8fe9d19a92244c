import { expect, test } from 'vitest';
import { sharedMessages } from './message-support.ts';

const messageOf = await sharedMessages();

/** `history` has the title of each past commit and the file that it changed, oldest first. */
async function scopeAfter(history: string[][], path: string) {
  const paths = [path, ...history.map(([, file]) => file)];
  const base = Object.fromEntries(paths.map((file) => [file, 'export const rate = 1;\n']));
  const commits = history.map(([title, file]) => `echo // >> ${file}; git commit -qam '${title}'`);
  const edit = `echo 'export const rate = 2;' > ${path}; git add -A`;
  return (await messageOf(base, {}, [...commits, edit].join('\n'))).scope;
}

test.for<[what: string, scope: string, path: string, history: string[][]]>([
  [
    'the depth at which neighbours are named, also with dots',
    'disk-io',
    'plugins/inputs/disk_io/read.ts',
    [
      ['feat(migrations): x', 'plugins/inputs/cpu/old.ts'],
      ['fix(inputs.cpu): x', 'plugins/inputs/cpu/read.ts'],
      ['fix(inputs.net_stat): x', 'plugins/inputs/net_stat/read.ts'],
    ],
  ],
  [
    'the package, though another one had a file of that name for its scope',
    'till',
    'packages/till/src/utils.ts',
    [
      ['fix(utils): x', 'packages/post/src/utils.ts'],
      ['fix(cart): x', 'packages/cart/src/a.ts'],
      ['fix(till): x', 'packages/till/src/a.ts'],
    ],
  ],
  [
    'the file, where files are named',
    'cookie',
    'src/cookie.ts',
    [
      ['fix(proxy): x', 'src/proxy.ts'],
      ['fix(Cors): x', 'src/cors.ts'],
    ],
  ],
  [
    'a name that the path lacks, where that file had it',
    'money',
    'src/a/round.ts',
    [
      ['fix(b): x', 'src/b/x.ts'],
      ['fix(money): x', 'src/a/round.ts'],
      ['fix(money): x', 'src/a/round.ts'],
    ],
  ],
  [
    'not that of one past piece of work which the file took part in',
    'config',
    'src/config/shape.ts',
    [['feat(parcels): x', 'src/config/shape.ts']],
  ],
  [
    'not that of the bumps which the file followed',
    'a',
    'src/a/round.ts',
    [
      ['fix(deps): x', 'src/a/round.ts'],
      ['fix(deps): x', 'src/a/other.ts'],
    ],
  ],
  [
    'not that of the tests which the file came along with',
    'a',
    'src/a/round.ts',
    [
      ['fix(e2e): x', 'src/a/round.ts'],
      ['fix(e2e): x', 'src/a/round.ts'],
    ],
  ],
  [
    'the folder, after a single commit that named its file',
    'ship',
    'src/ship/send.ts',
    [['fix(total): x', 'src/cart/total.ts']],
  ],
  [
    'no version',
    'a',
    'src/a/round.ts',
    [
      ['fix(v1.2): x', 'src/a/round.ts'],
      ['fix(v1.2): x', 'src/a/round.ts'],
    ],
  ],
])('the scope is %s', async ([, scope, path, history]) => {
  expect(await scopeAfter(history, path)).toBe(scope);
});
