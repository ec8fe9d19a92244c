import { lstatSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { Sandbox, type Staging } from '../support/sandbox.ts';

/** One sandbox, and so one daemon, for a whole file. Each call of the result starts its repository afresh. */
export function sharedBox() {
  const box = new Sandbox();
  afterAll(() => box.dispose());
  return (staging: Staging = {}) => {
    box.reset();
    for (const name of ['hooks', 'intact-commit', 'refs/intact', 'rebase-merge'])
      rmSync(join(box.root, '.git', name), { recursive: true, force: true });
    // A busy machine must not turn the compiler off.
    box.sh('mkdir .git/hooks; echo .intact.json > .git/info/exclude');
    configure(box, {});
    return box.arrange(staging);
  };
}

export function configure(box: Sandbox, settings: object) {
  box.write({ '.intact.json': { typesBudgetSeconds: 100, ...settings } });
}

export function hook(box: Sandbox, name: string, script: string) {
  writeFileSync(join(box.root, '.git/hooks', name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

/** Runs `action` in the pre-commit hook of the commit that would make history `length` long. */
export function atCommit(box: Sandbox, length: number, action: string) {
  hook(box, 'pre-commit', `[ "$(git rev-list --count HEAD)" = ${length - 1} ] || exit 0\n${action}`);
}

export const head = (box: Sandbox) => box.git('rev-parse', 'HEAD').trim();
export const titles = (box: Sandbox) => box.git('log', '--reverse', '--format=%s').trim().split('\n').slice(1);
export const status = (box: Sandbox) => box.git('status', '--porcelain', '-uall', '--no-renames');
export const indexOf = (box: Sandbox) => box.git('ls-files', '--stage', '-v') + status(box);

/** Every file's mode, time and content, and every link's target. */
export function diskOf(box: Sandbox, folder = box.root): string[] {
  return readdirSync(folder)
    .toSorted()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = lstatSync(path);
      if (stats.isDirectory()) return name === '.git' ? [] : diskOf(box, path);
      return `${path} ${stats.mode} ${stats.mtimeMs} ${stats.isFile() ? readFileSync(path, 'base64') : readlinkSync(path)}`;
    });
}

/** The tree that `git add -A` would commit. */
export const treeOfEverything = (box: Sandbox) =>
  box.sh('cp -p .git/index ../all; export GIT_INDEX_FILE=../all; git add -A; git write-tree');
export const treeOfHead = (box: Sandbox) => box.git('rev-parse', 'HEAD^{tree}');
