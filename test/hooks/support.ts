import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { cart, defaults, tax } from '../support/fixtures.ts';
import { Sandbox } from '../support/sandbox.ts';

export const modules = join(import.meta.dirname, '../../node_modules');
export const dist = join(import.meta.dirname, '../../dist');
/** No Node can start with this. */
export const NO_NODE = { NODE_OPTIONS: '--no-such-option' };

/** One repository and one daemon for a whole file. Each test finds it new, with one commit and no hooks. */
export function sharedRepo(): Sandbox {
  const box = new Sandbox();
  const configs = ['repo/.git/config', 'home/.gitconfig'].map((path) => join(box.top, path));
  const texts = configs.map((file) => readFileSync(file));
  beforeAll(() => void box.socket());
  beforeEach(() => {
    box.reset();
    box.sh(
      'cd .git; rm -rf hooks* intact-hooks intact/bin info/lefthook* worktrees refs/remotes refs/tags/* ../../tmp',
    );
    for (const folder of ['repo/.git/hooks', 'tmp']) mkdirSync(join(box.top, folder));
    for (const [at, file] of configs.entries()) writeFileSync(file, texts[at]);
    box.commit(defaults);
  });
  afterAll(() => box.dispose());
  return box;
}

export function script(box: Sandbox, path: string, body: string, shebang = '#!/bin/sh\n'): void {
  box.write({ [path]: `${shebang}${body}\n` });
  chmodSync(join(box.root, path), 0o755);
}

/** Stages a file without the one that it imports. */
export function stageBreak(box: Sandbox): void {
  box.write({ 'cart.ts': cart, 'tax.ts': tax });
  box.git('add', 'cart.ts');
}

export function commit(box: Sandbox, env = {}, message = 'feat(cart): add cart') {
  const { status, stdout, stderr } = box.run('git', ['commit', '-q', '--allow-empty', '-m', message], { env });
  return { status, said: stdout + stderr };
}

/** Every byte, mode and link that init could touch. */
export function footprint(box: Sandbox): Record<string, string> {
  const entries: Record<string, string> = {};
  const visit = (path: string) => {
    if (/^repo\/(node_modules|\.git\/(?!hooks|intact-hooks|config$|intact$|intact\/bin))/.test(path)) return;
    const file = join(box.top, path);
    const stats = lstatSync(file);
    if (stats.isSymbolicLink()) entries[path] = `-> ${readlinkSync(file)}`;
    else if (stats.isFile()) entries[path] = `${stats.mode} ${readFileSync(file, 'latin1')}`;
    else for (const name of readdirSync(file)) visit(`${path}/${name}`);
    if (stats.isDirectory() && path !== 'repo/.git/intact') entries[path] = 'folder';
  };
  for (const path of ['repo', 'home/.gitconfig', 'tmp']) visit(path);
  return entries;
}

/** A PATH that has only the basic programs, and these. */
export function pathWith(box: Sandbox, ...more: string[]): string {
  const folder = join(box.top, 'path');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const name of ['git', 'sh', 'cat', 'basename', 'dirname', 'readlink', 'grep', 'ln', 'cp', ...more]) {
    symlinkSync(box.sh(`command -v ${name}`).trim(), join(folder, name));
  }
  return folder;
}

/** What installing git-intact as a dev dependency gives a team mate. */
export function linkAsDependency(box: Sandbox): void {
  const bin = join(box.root, 'node_modules/.bin/intact-hook');
  mkdirSync(dirname(bin), { recursive: true });
  symlinkSync(dirname(dist), join(box.root, 'node_modules/git-intact'));
  symlinkSync('../git-intact/dist/hooks/intact-hook.sh', bin);
}

/** A remote that has main as it is now. */
export function addRemote(box: Sandbox): void {
  box.sh(
    'git init -q --bare ../tmp/remote.git; git remote add origin ../tmp/remote.git; git push -q --no-verify origin main',
  );
}

export function push(box: Sandbox, ...args: string[]) {
  const { status, stdout, stderr } = box.run('git', ['push', '-q', 'origin', ...args]);
  return { status, said: stdout + stderr };
}
