// Installs the committed HEAD as a stranger would, in temporary folders, and proves `intact init` and a blocked commit.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const USAGE = `Usage: node scripts/try-install.mjs [--all] [--keep] [WORD...]

Tries a set of installs that covers each choice, or with --all each combination. Words narrow that down:
  tarball git    global dev    npm pnpm    node20 node22 current    no-scripts no-compiler compiler
With "compiler", install scripts build better-sqlite3, which takes minutes. With "no-compiler" they run and fail to.
"git" never goes with "no-scripts", since a script builds it. --keep leaves the temporary folder.

Example:
  node scripts/try-install.mjs --all pnpm no-scripts`;

const CHOICES = [
  ['tarball', 'git'],
  ['global', 'dev'],
  ['npm', 'pnpm'],
  ['node20', 'node22', 'current'],
  ['no-scripts', 'no-compiler', 'compiler'],
];
const COVERING = [
  'tarball global npm node20 no-scripts',
  'tarball dev npm node22 no-compiler',
  'tarball global pnpm current no-scripts',
  'tarball dev pnpm node20 no-scripts',
  'git dev npm node20 no-compiler',
  'git global npm current no-compiler',
  'git dev pnpm current no-compiler',
  'git global pnpm node20 no-compiler',
  'tarball global npm node20 compiler',
].map((variant) => variant.split(' '));
const TOOLS = {
  node20: ['node@20', 'pnpm@10'],
  node22: ['node@22.13', 'pnpm@10'],
  current: ['node@latest', 'pnpm@latest'],
};

const { values: flags, positionals: words } = parseArgs({
  options: { all: { type: 'boolean' }, keep: { type: 'boolean' }, help: { type: 'boolean' } },
  allowPositionals: true,
});
const combinations = CHOICES.reduce(
  (rows, choice) => rows.flatMap((row) => choice.map((word) => [...row, word])),
  [[]],
);
// git has only the sources, and it is an install script that builds them.
const possible = combinations.filter((variant) => !(variant.includes('git') && variant.includes('no-scripts')));
const variants = (flags.all ? possible : COVERING).filter((variant) => words.every((word) => variant.includes(word)));
if (flags.help || variants.length === 0) {
  console.log(USAGE);
  process.exit(flags.help ? 0 : 2);
}

const top = realpathSync(mkdtempSync(join(tmpdir(), 'intact-try-')));
const source = join(top, 'source');
const cleanEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(GIT_|INTACT_|npm_(package|lifecycle|config_(local_|global_)?prefix))/.test(name),
    ),
  ),
  // `npm run` puts this checkout's own tools first.
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  GIT_CONFIG_GLOBAL: join(top, 'gitconfig'),
  GIT_CONFIG_NOSYSTEM: '1',
  INTACT_SOCKET_DIR: top,
  INTACT_IDLE_SECONDS: '120',
  NO_COLOR: '1',
};

function run(cwd, env, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: 1e8 });
  return { status, stdout, said: error?.message ?? stdout + stderr };
}

function must(cwd, env, ...command) {
  const { status, stdout, said } = run(cwd, env, ...command);
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${said.slice(-2500)}`);
  return stdout.trim();
}

function write(root, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

let tarball;
function pack() {
  tarball ??= join(top, must(source, cleanEnv, 'npm', 'pack', '--pack-destination', top).split('\n').at(-1));
  return tarball;
}

/** The folder with the `node` and `pnpm` of the npm registry. */
function toolsFor(node) {
  const folder = join(top, node);
  if (!existsSync(folder)) {
    write(folder, { 'package.json': '{}' });
    must(folder, cleanEnv, 'npm', 'install', '--no-audit', '--no-fund', ...TOOLS[node]);
  }
  return join(folder, 'node_modules/.bin');
}

function environmentOf(home, node, scripts) {
  const tools = toolsFor(node);
  const nodedir = join(tools, `../node/node_modules/node-${process.platform}-${process.arch}`);
  return {
    ...cleanEnv,
    PATH: [join(home, 'global/bin'), join(home, 'global'), tools, cleanEnv.PATH].join(delimiter),
    PNPM_HOME: join(home, 'global'),
    // Nothing but packages is downloaded: no prebuilt SQLite, and no headers.
    npm_config_build_from_source: 'better-sqlite3',
    ...(existsSync(join(nodedir, 'include')) && { npm_config_nodedir: nodedir }),
    ...(scripts === 'no-compiler' && { CC: 'false', CXX: 'false' }),
  };
}

function install(project, env, [from, scope, manager, , scripts]) {
  const spec = from === 'git' ? `git+${pathToFileURL(source).href}` : pack();
  const where = scope === 'dev' ? ['--save-dev'] : ['--global'];
  if (manager === 'npm') {
    const prefix = scope === 'global' ? ['--prefix', env.PNPM_HOME] : [];
    const policy = scripts === 'no-scripts' ? ['--ignore-scripts'] : [];
    must(project, env, 'npm', 'install', ...where, ...prefix, ...policy, '--no-audit', '--no-fund', spec);
  } else {
    const policy = scripts === 'no-scripts' ? ['--ignore-scripts'] : ['--config.dangerously-allow-all-builds=true'];
    must(project, env, 'pnpm', 'add', ...where, ...policy, '--store-dir', join(top, 'pnpm-store'), spec);
  }
}

const BREAKS = {
  typescript: {
    base: { 'tsconfig.json': '{ "compilerOptions": { "strict": true, "types": [] } }' },
    staged: { 'cart.ts': "import { tax } from './tax';\nexport const total = tax(1);\n" },
    unstaged: { 'tax.ts': 'export const tax = (net: number) => net;\n' },
  },
  // Only the native compiler finds this one.
  types: {
    staged: { 'cart.ts': "import { tax } from './tax';\nexport const total = tax(1, 2);\n" },
    unstaged: { 'tax.ts': 'export const tax = (net: number, rate: number) => net * rate;\n' },
  },
  // With --no-types, only the wasm grammar can find this one.
  go: {
    base: { 'go.mod': 'module shop\n\ngo 1.20\n' },
    staged: { 'cart.go': 'package shop\n\nfunc Total() int { return tax() }\n' },
    unstaged: { 'tax.go': 'package shop\n\nfunc tax() int { return 1 }\n' },
    flags: ['--no-types'],
  },
};

function prove(project, env, intact, hasStore) {
  const git = (...args) => must(project, env, 'git', ...args);
  must(project, env, intact, 'init');
  for (const [name, { base = {}, staged, unstaged, flags: checkFlags }] of Object.entries(BREAKS)) {
    write(project, base);
    git('add', '--all');
    git('commit', '--allow-empty', '--no-verify', '-m', 'base');
    write(project, { ...staged, ...unstaged });
    git('add', ...Object.keys(staged));
    const cure = `git add ${Object.keys(unstaged).join(' ')}`;
    // Node cannot start with this option, so the verdict proves the perl client.
    const attempt = run(project, { ...env, NODE_OPTIONS: '--no-such-option' }, 'git', 'commit', '-m', name);
    assert.ok(attempt.status === 1 && attempt.said.includes(cure), `${name} was not blocked:\n${attempt.said}`);
    if (checkFlags)
      assert.ok(run(project, env, intact, ...checkFlags).said.includes(cure), `${name} needs its compiler`);
    const managed = run(project, env, join(dirname(intact), 'intact-hook'), 'pre-commit');
    assert.ok(managed.status === 1 && managed.said.includes(cure), `intact-hook did not block:\n${managed.said}`);
    must(project, env, intact, 'fix');
    git('commit', '-m', name);
  }
  assert.match(must(project, env, join(dirname(intact), 'intact-status')), /clean|pending/);

  const { checks } = JSON.parse(must(project, env, intact, 'doctor', '--json'));
  const warnings = checks.filter(({ name, status }) => status !== 'ok' && name !== 'go');
  assert.deepEqual(
    warnings.map(({ name }) => name),
    hasStore ? [] : ['store'],
    JSON.stringify(warnings),
  );
  return warnings.map(({ message, fix }) => `\n       doctor: ${message}\n       to fix: ${fix}`).join('');
}

function tryVariant(variant) {
  const [, scope, , node, scripts] = variant;
  const home = join(top, variant.join('-'));
  const project = join(home, 'project');
  const env = environmentOf(home, node, scripts);
  write(project, { 'package.json': '{ "name": "shop", "private": true }\n', '.gitignore': 'node_modules\n' });
  must(project, env, 'git', 'init');
  try {
    install(project, env, variant);
    const folders = scope === 'dev' ? ['project/node_modules/.bin'] : ['global/bin', 'global'];
    const intact = folders.map((folder) => join(home, folder, 'intact')).find(existsSync);
    assert.ok(intact, 'the install left no `intact`');
    try {
      return `(Node ${must(project, env, 'node', '--version')})${prove(project, env, intact, node !== 'node20' || scripts === 'compiler')}`;
    } finally {
      run(project, env, intact, 'daemon', 'stop');
    }
  } finally {
    if (!flags.keep) rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}

let failed = 0;
try {
  write(top, { gitconfig: '[user]\nname = Test\nemail = test@example.com\n' });
  must(top, cleanEnv, 'git', 'clone', '--quiet', join(import.meta.dirname, '..'), source);
  for (const variant of variants) {
    try {
      console.log(`ok     ${variant.join(' ')} ${tryVariant(variant)}`);
    } catch (error) {
      failed++;
      console.log(`FAILED ${variant.join(' ')}\n${error.message.replace(/^/gm, '       ')}`);
    }
  }
} finally {
  if (flags.keep) console.log(`Kept ${top}`);
  else rmSync(top, { recursive: true, force: true, maxRetries: 5 });
}
console.log(`${variants.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
