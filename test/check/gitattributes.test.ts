import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filterOf, gitattributes } from '../../dist/daemon/graph/gitattributes.js';
import { repo } from '../support/sandbox.ts';

const PATHS = ['a.ts', '.b.js', 'src/a.ts', 'src/(shop)/c d.ts', 'src/deep/src/e+f.js'];
const PATTERNS = ['*', '*.ts', '/a.ts', 'src', 'src/', 'src/*', 'src/**', '**/src/*.js', '[a-c].??', '*.{ts,js}', '#*'];
const line = fc
  .tuple(
    fc.constantFrom(...PATTERNS, '"c d.ts"', 'e+f.js', '(shop)/*', '!a.ts'),
    fc.array(fc.constantFrom('filter=one', 'filter=two', '-filter', '!filter', 'text', 'hidden'), { maxLength: 2 }),
  )
  .map(([pattern, attributes]) => `${pattern}\t${attributes.join(' ')}`);
const lines = fc.array(line, { maxLength: 4 });

test('a path has the filter that git gives it', async () => {
  const box = repo({ base: null });
  const extract = await gitattributes.loadExtractor();
  const agrees = fc.property(lines, lines, fc.constantFrom('\n', '\r\n'), (outer, inner, end) => {
    const texts: Record<string, string> = {
      '': ['[attr]hidden filter=three', ...outer].join(end),
      src: inner.join(end).replaceAll('hidden', 'diff'),
    };
    box.write({ '.gitattributes': texts[''], 'src/.gitattributes': texts.src });
    const fields = box.git('check-attr', '-z', 'filter', '--', ...PATHS).split('\0');
    const attributesIn = (folder: string) => (folder in texts ? extract(texts[folder]).summary : undefined);
    expect(PATHS.map((path) => filterOf(path, attributesIn) ?? 'none')).toEqual(
      PATHS.map((_, at) => fields[3 * at + 2].replace(/^(unspecified|unset)$/, 'none')),
    );
  });
  fc.assert(agrees, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) });
});
