// For a hooks folder that we must not write to, such as a global one: this repository gets a folder of its own,
// whose hooks run that folder's first.
import { spawn } from 'node:child_process';
import { readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { cleanEnvironment, git, outputOf, splitNul, type RepoLocation } from '../common/git/run.ts';
import { isExecutable } from '../common/programs.ts';
import type { Change } from './change.ts';
import { exists, readText } from './files.ts';
import { HOOKS, type HookName } from './names.ts';
import { removeScript, writeScript } from './own-scripts.ts';
import { HEADER, hookScript, isOurs, storedPaths } from './script.ts';

const FOLDER = 'intact-hooks';
const INCLUDE = `${FOLDER}/config`;
const HOOK_NAME = /^[a-z][a-z\d-]+$/;

/** A value pattern for `git config`: any core.hooksPath but ours. */
export const NOT_FORWARDING = `!/${FOLDER}$`;

/**
 * These are forwarded even if the other folder lacks them, so that one that is added later runs. The rest are not: some
 * would run very often (reference-transaction), and some change what git does just by existing (push-to-checkout).
 */
const USUAL_HOOKS = [
  ...HOOKS,
  'applypatch-msg',
  'pre-applypatch',
  'post-applypatch',
  'prepare-commit-msg',
  'post-commit',
  'pre-rebase',
  'post-checkout',
  'post-merge',
  'post-rewrite',
  'pre-auto-gc',
];

const FIND_EARLIER = `folder=$(git config --type=path --get core.hooksPath '${NOT_FORWARDING}') || folder=\${0%/*}/../hooks
earlier=$folder/\${0##*/}
`;

const FORWARDER = `${HEADER}${FIND_EARLIER}if [ -x "$earlier" ]; then "$earlier" "$@" || exit; fi\n`;

export function forwardingFolder({ commonDir }: RepoLocation): string {
  return join(commonDir, FOLDER);
}

/** The hooks in `target` that git would run but for us. */
export function unforwardedHooks(repo: RepoLocation, target: string): string[] {
  const isFolder = statSync(target, { throwIfNoEntry: false })?.isDirectory();
  return (isFolder ? readdirSync(target) : []).filter(
    (name) => HOOK_NAME.test(name) && isExecutable(join(target, name)) && !exists(join(forwardingFolder(repo), name)),
  );
}

export function forwardedChecks(repo: RepoLocation): HookName[] {
  return HOOKS.filter((hook) => storedPaths(readText(join(forwardingFolder(repo), hook)) ?? '').hooks);
}

export async function installForwarding(repo: RepoLocation, target: string, hooks: HookName[]): Promise<Change[]> {
  const folder = forwardingFolder(repo);
  const note = `the hooks in ${target} still run first`;
  const others = [...USUAL_HOOKS, ...unforwardedHooks(repo, target)].filter(
    (name) => !hooks.some((hook) => hook === name),
  );
  const changes = [
    ...hooks.flatMap((hook) => writeScript(join(folder, hook), hookScript(repo, hook, FIND_EARLIER))),
    ...others.flatMap((name) => writeScript(join(folder, name), FORWARDER)).filter((change) => change.note),
  ];

  writeFileSync(
    join(repo.commonDir, INCLUDE),
    `[core]\n\thooksPath = "${slashed(folder).replace(/["\\]/g, '\\$&')}"\n`,
  );
  // Linked worktrees need an absolute core.hooksPath. If the repository moved, that path would lead nowhere and no hook
  // would run. So it is included only while the repository is at this place; elsewhere, the other hooks run as before.
  const pattern = slashed(repo.commonDir).replace(/[*?[\\]/g, '\\$&');
  const keys = [pattern, `${pattern}/worktrees/`].map((gitDir) => `includeif.gitdir:${gitDir}.path`);
  if ((await includeKeys(repo)).join() !== keys.join()) {
    await removeIncludes(repo);
    for (const key of keys) await configure(repo, '--add', key, INCLUDE);
    changes.push({ action: 'edited', file: join(repo.commonDir, 'config'), shared: false, note });
  }
  return changes;
}

export async function removeForwarding(repo: RepoLocation): Promise<Change[]> {
  const folder = forwardingFolder(repo);
  const changes: Change[] = [];
  if (await removeIncludes(repo))
    changes.push({ action: 'restored', file: join(repo.commonDir, 'config'), shared: false });
  if (!exists(folder)) return changes;
  rmSync(join(repo.commonDir, INCLUDE), { force: true });
  const scripts = readdirSync(folder)
    .filter((name) => HOOK_NAME.test(name))
    .map((name) => join(folder, name));
  changes.push(
    ...scripts
      .filter(isOurs)
      .flatMap((file) => removeScript(file, { needsPlace: true }))
      .filter(({ note }) => note),
  );
  if (readdirSync(folder).length > 0) {
    return [...changes, { action: 'left', file: folder, shared: false, note: "it holds hooks that are not intact's" }];
  }
  rmdirSync(folder);
  return [...changes, { action: 'removed', file: folder, shared: false }];
}

async function includeKeys(repo: RepoLocation): Promise<string[]> {
  const args = ['config', '--local', '-z', '--name-only', '--get-regexp', '^includeif\\.', `^${INCLUDE}$`];
  return splitNul(await git(repo, args, { okCodes: [1] }));
}

async function removeIncludes(repo: RepoLocation): Promise<boolean> {
  const keys = new Set(await includeKeys(repo));
  for (const key of keys) await configure(repo, '--unset-all', key, `^${INCLUDE}$`);
  return keys.size > 0;
}

function configure({ root, commonDir }: RepoLocation, ...args: string[]): Promise<string> {
  const options = { cwd: root, env: cleanEnvironment(), windowsHide: true };
  return outputOf(spawn('git', ['config', '--file', join(commonDir, 'config'), ...args], options));
}

function slashed(path: string): string {
  return path.replaceAll(sep, '/');
}
