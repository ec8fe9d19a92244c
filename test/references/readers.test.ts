import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../dist/common/text.js';
import * as registered from '../../dist/daemon/engine/languages.js';
import { filesOfScript } from '../../dist/daemon/graph/pointers/commands.js';
import { damaged } from '../support/damage.ts';

const languages = { ...registered };
const options = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) };

/** A language, a path, a text, and each target in it with its line. */
const samples: [string, string, string, string[]][] = [
  ['styles', 'a.css', '/* é url(no.png) */\n@import "b.css";\na { b: url(c.png); }\n', ['b.css:2', 'c.png:3']],
  ['styles', 'a.scss', "// @use 'no';\n@use 'b' with ($c: 1);\na { b: url('c.png'); }\n", ['b:2', 'c.png:3']],
  ['styles', 'b.scss', "@use 'b';\n@mixin c($d, $e: (1, 2)) { @include b.f(b.g('h'), $i: $d); }\n", ['b:1']],
  ['styles', 'a.sass', '@import b, c\n=d($e)\n  f: url(g.png) // h\na\n  +d(1)\n', ['b:1', 'c:1', 'g.png:3']],
  ['styles', 'a.less', '@import (less) "b";\n.a { .b(); c: url("@{d}/e.png"); }\n', ['b:1']],
  ['styles', 'a.vue', '<template><p /></template>\n<style lang="scss">\n@use "b";\n</style>\n', ['b:3']],
  [
    'pages',
    'a.html',
    '<p>é\n<img alt="a"\n  src="b.png">\n<script type="module">\nimport "./c.js";\n</script>\n',
    ['b.png:3', './c.js:5'],
  ],
  [
    'pages',
    'a.mdx',
    "import a from './a';\n\nSome\nprose.\n\n![b](b.png)\n\n<img src='c.png' />\n",
    ['./a:1', 'b.png:6', 'c.png:8'],
  ],
  ['pages', 'a.md', '---\ntitle: ![no](no.png)\n---\n![b](b.png)\n', ['b.png:4']],
  ['pages', 'c.md', '---\ntitle: c\n--- \n![c](c.png)\n\n---\n', ['c.png:4']],
  ['pages', 'b.md', '---\n![a](a.png)\n\n---\n', ['a.png:2']],
  [
    'packageScripts',
    'package.json',
    '{\n"main": "./a.js",\n"scripts": {"b": "node b.js > c.log"}\n}\n',
    ['b.js:3', 'a.js:2'],
  ],
  ['docker', 'Dockerfile', 'FROM a\nCOPY b \\\n  c /\nADD ["d e", "/"]\n', ['b:2', 'c:2', 'd e:4']],
  [
    'workflows',
    'action.yml',
    'runs:\n  steps:\n    - uses: ./a\n    - run: |\n        ls\n        sh b.sh\n',
    ['a:3', 'b.sh:6'],
  ],
  ['snapshots', 'a.test.js', "test('a', () =>\n  expect(1).toMatchFileSnapshot('b.txt'));\n", ['b.txt:2']],
  ['prisma', 'a.prisma', 'model A {\n  // c\n  b Int\n}\n', ['A:1', 'A.b:3']],
];

describe.for(samples)('%s reads %s', ([name, path, text, expected]) => {
  const read = async (content: string): Promise<string[]> => {
    const extract = await languages[name].loadExtractor();
    const { summary, declarations } = await extract(content, languages[name].dialectOf(path));
    return [...(summary.pointers ?? []), ...declarations].map((found) => `${found.target ?? found.name}:${found.line}`);
  };

  test('however it was saved', async () => {
    const windows = text.replaceAll('\n', '\r\n');
    const saved = [
      Buffer.from(text),
      Buffer.from(`\ufeff${windows}`),
      Buffer.from(`\ufeff${windows}`, 'utf16le'),
      Buffer.from(text, 'latin1'),
    ];
    for (const bytes of saved) expect(await read(decodeText(bytes))).toEqual(expected);
  });

  test('when it is damaged, and names only lines that it has', async () => {
    await fc.assert(
      fc.asyncProperty(damaged(text), async (content) => {
        const lines = (await read(content)).map((found) => Number(found.split(':').at(-1)));
        expect(lines.filter((line) => !(line >= 1 && line <= content.split(/\r\n?|\n/).length))).toEqual([]);
      }),
      options,
    );
  });

  if (name !== 'snapshots')
    test('up to a limit', () => expect(read(text.repeat(1_100_000 / text.length))).rejects.toThrow(/more than/));
});

test.for<[string, string[]]>([
  ['cross-env A=1 node -r ./a.js --max-old-space-size=8 b.js c.js', ['a.js', 'b.js']],
  ['pnpm exec tsx watch src/a.ts | tee out.log', ['src/a.ts']],
  ['./a.sh -c b.json; tsc -p c.json', ['a.sh', 'c.json']],
  ['node -e "require(\'./a.js\')" && python -m a/b && bun build a.ts', []],
  ['node $DIR/a.js; node a*.js; sh b.sh || true', []],
  ['pnpm --filter web exec tsx a.ts; yarn workspace web node a.js', []],
  ['(cd a && make); node b.js', []],
  ['cat <<E\nnode a.js\nE', []],
])('%j needs %j', ([script, needed]) => {
  expect(filesOfScript(script).needed).toEqual(needed);
});
