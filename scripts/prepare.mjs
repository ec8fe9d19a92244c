// Builds dist/ when the package is packed or installed from git. It prints to stderr, as `npm pack --json` needs.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

// install.mjs sets this, because a build follows it anyway.
if (!process.env.INTACT_BUILD_FOLLOWS) {
  // A fresh clone that is packed has no dev dependencies, and npm leaves them out of a global install from git.
  if (!existsSync('node_modules/tree-sitter-go')) {
    const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
    const { status } = spawnSync('npm', ['ci', ...flags, '--global=false', '--dry-run=false', '--prefix=.'], {
      stdio: ['ignore', 2, 2],
      shell: process.platform === 'win32',
    });
    if (status !== 0) process.exit(1);
  }
  await import('./build.mjs');
}
