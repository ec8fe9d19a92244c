import { scenarios } from '../support/scenarios.ts';
import { manifest, quiet } from './support.ts';

const workflow = (...steps: string[]) => ({
  '.github/workflows/ci.yml': `on: push\njobs:\n  a:\n    steps:\n${steps.map((step) => `      - ${step}\n`).join('')}`,
});
const schema = (more = '') => ({ 'prisma/schema.prisma': `model Order {\n  id Int @id\n${more}}\n` });
const orders = (field: string) => ({
  'src/orders.js': `export const all = (db) =>\n  db.order.findMany({ select: { ${field}: true } });\n`,
});
const snapshotTest = (value: number) => ({ 'a.test.js': `test('a', () => expect(${value}).toMatchSnapshot());\n` });

scenarios(
  {
    'scripts, their configs and programs': {
      staged: manifest({
        bin: { shop: 'bin/shop.js' },
        scripts: { build: 'A=1 tsx --tsconfig x.json tools/a.ts && cd web && vite -c vite.lib.js' },
      }),
      unstaged: { 'bin/shop.js': '', 'tools/a.ts': '', 'web/vite.lib.js': '' },
      fix: ['bin/shop.js', 'tools/a.ts', 'web/vite.lib.js'],
    },
    'output, secrets and what a script creates are never needed': {
      base: { '.gitignore': 'lib\n' },
      staged: manifest({
        main: 'lib/index.js',
        exports: './build/index.js',
        scripts: {
          make: 'esbuild a.js --outfile=made.js',
          start: 'node made.js && node lib/cli.js && node dist/main.js && node secrets.js',
          local: 'test -f mine.sh && sh mine.sh',
        },
      }),
      unstaged: {
        'lib/index.js': '',
        'lib/cli.js': '',
        'build/index.js': '',
        'made.js': '',
        'dist/main.js': '',
        'secrets.js': '',
        'mine.sh': '',
      },
      ...quiet,
    },
    "removing the build's script blocks, and removing another warns": {
      base: { ...manifest({ scripts: { build: 'sh a.sh', bench: 'sh b.sh' } }), 'a.sh': 'a', 'b.sh': 'b' },
      staged: { 'a.sh': null, 'b.sh': null },
      broken: true,
      rules: ['missing-file', 'missing-file'],
    },
    'an entry that moves to TypeScript is compiled': {
      base: { ...manifest({ main: 'index.js' }), 'index.js': 'export {};\n' },
      staged: { 'index.js': null, 'index.ts': 'export {};\n' },
      ...quiet,
    },
    'a Dockerfile copies from any context above it': {
      staged: { 'api/Dockerfile': 'FROM a\nCOPY --chown=a \\\n  api/run.sh conf/ /\nADD ["a b.txt", "/"]\n' },
      unstaged: { 'api/run.sh': '', 'conf/a.ini': '', 'api/a b.txt': '' },
      fix: ['api/a b.txt', 'api/run.sh', 'conf/a.ini'],
    },
    'stages, globs and secrets are not copied from the commit': {
      staged: { Dockerfile: 'FROM a\nCOPY --from=b app /\nCOPY .env .npmrc *.lock target/a.jar $X /\n' },
      unstaged: { app: '', '.env': '', '.npmrc': '', 'target/a.jar': '' },
      ...quiet,
    },
    'a folder that is copied loses its last file': {
      base: { Dockerfile: 'FROM a\nCOPY conf /conf\n', 'conf/deep/a.ini': '' },
      staged: { 'conf/deep/a.ini': null },
      broken: true,
    },
    'a workflow needs its action, and the action its script': {
      staged: workflow('uses: ./.github/actions/setup', 'run: ./test.sh\n        working-directory: api'),
      unstaged: {
        '.github/actions/setup/action.yml':
          'runs:\n  using: composite\n  steps:\n    - run: ${{ github.action_path }}/go.sh\n',
        '.github/actions/setup/go.sh': '',
        'api/test.sh': '',
      },
      fix: ['.github/actions/setup/action.yml', '.github/actions/setup/go.sh', 'api/test.sh'],
    },
    'a workflow checks out and downloads what it runs': {
      staged: workflow(
        'uses: actions/checkout@v4\n        with: { path: other }',
        'uses: ./other',
        'run: curl -o get.sh $URL && sh get.sh',
      ),
      unstaged: { 'other/action.yml': '', 'get.sh': '' },
      ...quiet,
    },
    'an untracked snapshot': {
      staged: snapshotTest(1),
      unstaged: { '__snapshots__/a.test.js.snap': 'exports[`a 1`] = `1`;\n' },
      rules: ['broken-link'],
    },
    'a test changes without its snapshot': {
      base: { ...snapshotTest(1), '__snapshots__/a.test.js.snap': 'exports[`a 1`] = `1`;\n' },
      staged: snapshotTest(2),
      unstaged: { '__snapshots__/a.test.js.snap': 'exports[`a 1`] = `2`;\n' },
      rules: ['drift'],
    },
    'code uses a field of an unstaged schema': {
      base: { ...schema(), ...orders('id') },
      staged: orders('note'),
      unstaged: schema('  note String?\n'),
      rules: ['drift'],
    },
    'a schema drops a field that the commit still uses': {
      base: { ...schema('  note String?\n'), ...orders('note') },
      staged: schema(),
      unstaged: orders('id'),
      rules: ['drift'],
    },
    'an unstaged schema that the change does not use': {
      base: schema(),
      staged: { ...orders('id'), 'src/music.js': "export const note = 'c';\n" },
      unstaged: schema('  note String?\n'),
      ...quiet,
    },
  },
  { types: false },
);
