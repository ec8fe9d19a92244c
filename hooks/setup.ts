import { join, resolve } from 'node:path';
import { git, splitNul, type RepoLocation } from '../common/git/run.ts';
import { isExecutable } from '../common/programs.ts';
import { stateFolder } from '../common/state-folder.ts';
import { declaredHooks, type DeclaredHook } from './declared.ts';
import { isWithin, readText, realPath } from './files.ts';
import { NOT_FORWARDING } from './forwarding.ts';
import { findLefthook } from './managers/lefthook.ts';
import type { Manager } from './managers/manager.ts';
import { findPreCommit } from './managers/pre-commit.ts';
import { findHusky, findScriptFolder, isHuskyFolder } from './managers/scripts.ts';
import { findSimpleGitHooks } from './managers/simple-git-hooks.ts';
import { HOOKS, type HookName } from './names.ts';
import { foreignHook } from './private-hooks.ts';
import { callsIntact } from './shared-line.ts';

/** How a repository runs its hooks, leaving aside what intact has installed. */
export interface HookSetup {
  repo: RepoLocation;
  /** Where git looks for them. */
  folder: string;
  /** Whether that folder is under .git, and so this clone's own. */
  isPrivate: boolean;
  /** Every manager that has a config here. */
  managers: Manager[];
  /** The one to join. */
  manager?: Manager;
  declared: DeclaredHook[];
}

export async function findSetup(repo: RepoLocation): Promise<HookSetup> {
  const { root, commonDir } = repo;
  const args = ['config', '-z', '--show-scope', '--type=path', '--get', 'core.hooksPath', NOT_FORWARDING];
  const [scope = 'local', configured] = splitNul(await git(repo, args, { okCodes: [1] }));
  const folder = realPath(configured === undefined ? join(commonDir, 'hooks') : resolve(root, configured));
  const isPrivate = isWithin(commonDir, folder);
  const isShared = !isPrivate && isWithin(root, folder) && ['local', 'worktree'].includes(scope);

  const found = [
    findHusky(root, isShared ? folder : ''),
    findLefthook(root),
    findSimpleGitHooks(root),
    ...findPreCommit(root),
    isShared && !isHuskyFolder(folder) ? findScriptFolder(root, folder) : undefined,
  ].filter((manager) => manager !== undefined);
  const declared = await declaredHooks(repo);
  const inUse = found.find((manager) =>
    HOOKS.some((hook) => manager.owns(foreignHook(folder, hook)) || isDeclared(declared, manager, hook)),
  );
  // A manager that has a config but no scripts yet is joined too, since the next install activates it. That does not
  // hold if the team keeps its hooks in a folder of their own.
  return { repo, folder, isPrivate, managers: found, manager: inUse ?? (isShared ? undefined : found[0]), declared };
}

export function launcherOf(repo: RepoLocation): string {
  return join(stateFolder(repo), 'bin/intact-hook');
}

export function isListed(manager: Manager, hook: HookName): boolean {
  return manager.calls(readText(manager.fileOf(hook)) ?? '', hook);
}

/** Whether git reaches the manager's call of intact. */
export function runsThroughManager({ folder, manager, declared }: HookSetup, hook: HookName): boolean {
  if (manager && isDeclared(declared, manager, hook)) return isListed(manager, hook);
  const script = foreignHook(folder, hook);
  if (!manager?.owns(script) || !isExecutable(script)) return false;
  return manager.removeCopy ? callsIntact(readText(script) ?? '') : isListed(manager, hook);
}

/** The hook in git's config that calls intact itself. One that runs is preferred to one that does not. */
export function declaredCall({ declared }: HookSetup, hook: HookName): DeclaredHook | undefined {
  const calls = declared.filter(({ event, command }) => event === hook && callsIntact(command));
  return calls.find(({ obstacle }) => !obstacle) ?? calls[0];
}

function isDeclared(declared: DeclaredHook[], manager: Manager, hook: HookName): boolean {
  return declared.some(({ event, command, obstacle }) => event === hook && !obstacle && manager.isRunBy?.(command));
}
