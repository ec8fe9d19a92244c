import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { pathMatcher } from '../dist/common/path-matcher.js';

const root = join(import.meta.dirname, '..');
const read = (path) => readFileSync(join(root, path), 'utf8');
const folders = ['client', 'common', 'daemon', 'hooks', 'store'];
const sources = execFileSync('git', ['ls-files', '-co', '--exclude-standard', ...folders], {
  cwd: root,
  encoding: 'utf8',
})
  .split('\n')
  .filter((path) => path.endsWith('.ts') && existsSync(join(root, path)));
const imports = sources.flatMap((from) =>
  Array.from(read(from).matchAll(/(?:from |import\()'(\.[^']*\.ts)'/g), ([, to]) => [from, posix.join(from, '..', to)]),
);
const { boundaries } = JSON.parse(read('.intact.json'));
const floorOf = (path) => /^(daemon\/languages\/[^/]+|daemon\/[^/]+|[^/]+)/.exec(path)![1];

test('a boundary governs every source file, and none is crossed', () => {
  const rules = boundaries.map(({ from, forbid }) => [pathMatcher(from), pathMatcher(forbid)]);
  expect(sources.filter((path) => !rules.some(([governs]) => governs(path)))).toEqual([]);
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(([from, to]) => rules.some(([governs, forbids]) => governs(from) && forbids(to)))).toEqual([]);
});

test('the floors form no circle, and no language imports another', () => {
  let edges = imports.map((pair) => pair.map(floorOf)).filter(([from, to]) => from !== to);
  expect(edges.filter((pair) => pair.every((floor) => floor.startsWith('daemon/languages/')))).toEqual([]);
  // Taking away the floors that import nothing leaves only circles.
  for (let count = -1; count !== edges.length;) {
    count = edges.length;
    const importers = new Set(edges.map(([from]) => from));
    edges = edges.filter(([, to]) => importers.has(to));
  }
  expect([...new Set(edges.map((pair) => pair.join(' → ')))]).toEqual([]);
});
