import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAX_BLOB_BYTES } from '../../dist/common/git/entry.js';
import { openLog } from '../../dist/daemon/server/log.js';
import { repo } from '../support/sandbox.ts';
import { broken, needsTax } from './support.ts';

test('a file past a limit is unchecked, and the others are still judged', async () => {
  const staged = {
    ...broken.staged,
    'deep.js': `export default ${'['.repeat(200_000)}${']'.repeat(200_000)};\n`,
    'endless.ts': `export const a = ${'async (a = '.repeat(60)}1${')'.repeat(60)} + ${'f<('.repeat(60)};\n`,
    'huge.js': Buffer.alloc(MAX_BLOB_BYTES + 1, ' '),
  };
  expect(await repo({ ...broken, staged }).cold('check', { types: false })).toMatchObject({
    ...needsTax,
    unchecked: [
      { file: 'deep.js', reason: 'it is nested too deeply' },
      { file: 'endless.ts', reason: 'parsing it takes too long' },
      { file: 'huge.js', reason: 'it is larger than 32 MB' },
    ],
  });
});

test('the log levels off', async () => {
  const folder = join(repo({ base: null }).top, 'state');
  const log = openLog(folder);
  for (let line = 0; line < 500; line++) log.info('x'.repeat(10_000));
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  expect(sizes).toHaveLength(2);
  expect(Math.max(...sizes)).toBeLessThan(1.1 * 2 ** 20);
});
