import { readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { IntactError } from '../common/errors.ts';
import type { Change } from './change.ts';
import { CannotEdit } from './edits/cannot-edit.ts';
import { exists, isWithin, readEditable, readText, realPath, replaceFile } from './files.ts';
import { forwardedChecks, installForwarding, removeForwarding } from './forwarding.ts';
import type { Manager } from './managers/manager.ts';
import { HOOKS, isCommitHook, type HookName } from './names.ts';
import { writeScript } from './own-scripts.ts';
import {
  assertRoomFor,
  dropOutdatedCopies,
  installPrivateHook,
  moveBehindLegacyRunner,
  placeOf,
  removePrivateHooks,
} from './private-hooks.ts';
import { isOurs, launcherScript } from './script.ts';
import { declaredCall, launcherOf, runsThroughManager, type HookSetup } from './setup.ts';

/** Makes git run intact in these hooks, and in those where it was installed before. What was there keeps running. */
export async function installHooks(setup: HookSetup, wanted: readonly HookName[]): Promise<Change[]> {
  const { repo, folder, isPrivate, manager } = setup;
  const forwarded = forwardedChecks(repo);
  const isInstalled = (hook: HookName): boolean => forwarded.includes(hook) || isOurs(placeOf(folder, hook));
  // A call in git's own config is the user's choice, and a second one would check everything twice.
  const isDeclared = (hook: HookName): boolean => {
    const call = declaredCall(setup, hook);
    return call !== undefined && call.obstacle === undefined;
  };
  const hooks = HOOKS.filter((hook) => isInstalled(hook) || (wanted.includes(hook) && !isDeclared(hook)));

  // The steps that can refuse come before any hook is written, so that a refusal leaves nothing half done.
  const texts = manager ? withIntact(setup, manager, hooks) : new Map<string, string>();
  if (isPrivate) dropOutdatedCopies(folder, manager ? [manager] : []);
  if (isPrivate) for (const hook of hooks) if (!runsThroughManager(setup, hook)) assertRoomFor(folder, hook);

  const changes = Array.from(texts).flatMap(([file, text]) => save(file, text));
  if (manager) changes.push(...writeScript(launcherOf(repo), launcherScript(repo)));

  // Until a manager has installed its script for a hook, one of ours runs the check. A manager whose folder is in the
  // working tree (husky) gets no such stand-in, because that would mean changing the team's core.hooksPath.
  const isInPlace = !isPrivate && isWithin(repo.root, folder) && manager?.owns(join(folder, 'pre-commit'));
  const own = isInPlace ? [] : hooks.filter((hook) => !runsThroughManager(setup, hook));
  if (!isPrivate && own.length > 0) return [...changes, ...(await installForwarding(repo, folder, own))];
  changes.push(...(await removeForwarding(repo)));
  if (!isPrivate) return changes;
  for (const hook of hooks) {
    moveBehindLegacyRunner(folder, hook);
    const isWanted = own.includes(hook) || runsBesideManager(setup, hook);
    changes.push(...(isWanted ? installPrivateHook(repo, folder, hook) : removePrivateHooks(folder, [hook])));
  }
  return changes;
}

/**
 * Whether a script of ours should check a commit although the manager lists intact, because the manager hides unstaged
 * edits. The script runs before a manager's own script, or after a manager that git's config starts.
 */
function runsBesideManager({ folder, manager }: HookSetup, hook: HookName): boolean {
  const place = placeOf(folder, hook);
  return manager?.hidesEdits === true && isCommitHook(hook) && (isOurs(place) || !exists(place));
}

export async function uninstallHooks({ repo, folder, isPrivate, managers }: HookSetup): Promise<Change[]> {
  const changes: Change[] = [];
  if (isPrivate) dropOutdatedCopies(folder, managers);
  for (const manager of managers) {
    for (const hook of HOOKS) {
      const [file, script] = [manager.fileOf(hook), join(folder, hook)];
      const text = readText(file);
      if (text !== undefined) changes.push(...save(file, manager.remove(text, hook)));
      if (manager.removeCopy && isWithin(repo.commonDir, script) && manager.owns(script)) {
        changes.push(...save(script, manager.removeCopy(readText(script) ?? '', hook), false));
      }
      if (manager.calls(readText(file) ?? '', hook)) {
        changes.push({ action: 'left', file, shared: true, note: 'it calls intact in words that init did not write' });
      }
    }
  }
  for (const own of new Set([join(repo.commonDir, 'hooks'), ...(isPrivate ? [folder] : [])])) {
    if (realPath(own) === own) changes.push(...removePrivateHooks(own));
  }
  changes.push(...(await removeForwarding(repo)));
  if (exists(launcherOf(repo))) {
    changes.push(...save(launcherOf(repo), undefined, false));
    if (readdirSync(dirname(launcherOf(repo))).length === 0) rmdirSync(dirname(launcherOf(repo)));
  }
  return Array.from(new Map(changes.map((change) => [change.file, change])).values());
}

/** The manager's files, as they will be. */
function withIntact({ repo }: HookSetup, manager: Manager, hooks: HookName[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const hook of hooks) {
    const file = manager.fileOf(hook);
    const before = texts.get(file) ?? readText(file);
    const text = before && (manager.upgrade?.(before) ?? before);
    const isListed = manager.calls(text ?? '', hook);
    if (isListed && text === before) continue;
    try {
      if (!isWithin(repo.root, realPath(file))) throw new CannotEdit('it links to a file outside the repository');
      if (/\r(?!\n)/.test(text ?? '')) throw new CannotEdit('it has lines that end with a bare carriage return');
      texts.set(file, isListed && text ? text : manager.add(text, hook));
    } catch (error) {
      if (!(error instanceof CannotEdit)) throw error;
      throw new IntactError(
        `cannot add intact to ${relative(repo.root, file)}, because ${error.message}`,
        `Add this yourself, and run \`intact init\` again: ${manager.byHand(hook)}`,
      );
    }
  }
  return texts;
}

/** Writes in the file's own encoding. Undefined deletes it. */
function save(file: string, text: string | undefined, shared = true): Change[] {
  const before = readEditable(file);
  if (before?.text === text) return [];
  if (text === undefined) {
    rmSync(file);
    return [{ action: 'removed', file, shared }];
  }
  replaceFile(file, before?.encode(text) ?? text, before ? undefined : 0o755);
  return [{ action: before ? 'edited' : 'created', file, shared }];
}
