// Shows a blocked commit and its cure in a throw-away repository.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const root = mkdtempSync(join(tmpdir(), 'intact-demo-'));
const bin = join(import.meta.dirname, '../dist/client/main.js');
// The demo must not depend on the user's hooks, signing or identity.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'))),
  GIT_CONFIG_GLOBAL: join(root, '.git/demo-config'),
  GIT_CONFIG_NOSYSTEM: '1',
};

function run(command, args, stdio) {
  const [file, ...first] = command === 'intact' ? [process.execPath, bin] : [command];
  return spawnSync(file, [...first, ...args], { cwd: root, env, stdio }).status;
}

function show(expectedStatus, command, ...args) {
  console.log(`\n$ ${[command, ...args.map((arg) => (arg.includes(' ') ? `"${arg}"` : arg))].join(' ')}`);
  const status = run(command, args, ['ignore', 1, 1]);
  if (status !== expectedStatus) throw new Error(`${command} exited with ${status}`);
}

try {
  run('git', ['init', '-q'], 'ignore');
  writeFileSync(env.GIT_CONFIG_GLOBAL, '[user]\nname = Demo\nemail = demo@example.com\n');
  mkdirSync(join(root, 'src'));
  writeFileSync(join(root, 'src/tax.ts'), 'export const tax = (net: number) => net * 0.2;\n');
  writeFileSync(
    join(root, 'src/cart.ts'),
    "import { tax } from './tax';\nexport const total = (net: number) => net + tax(net);\n",
  );
  console.log('A new repository has src/cart.ts, which imports src/tax.ts.');
  show(0, 'intact', 'init');
  show(0, 'git', 'add', 'src/cart.ts');
  show(1, 'git', 'commit', '-m', 'feat(cart): add total');
  show(0, 'intact', 'fix');
  show(0, 'git', 'commit', '-m', 'feat(cart): add total');
} finally {
  run('intact', ['daemon', 'stop'], 'ignore');
  rmSync(root, { recursive: true, force: true });
}
