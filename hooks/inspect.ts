import { join, relative, resolve } from 'node:path';
import { git } from '../common/git/run.ts';
import { isExecutable } from '../common/programs.ts';
import { shellQuote } from '../common/terminal-text.ts';
import { exists, isWithin, readText, realPath } from './files.ts';
import { forwardingFolder } from './forwarding.ts';
import { LEGACY } from './legacy.ts';
import { HOOKS, type HookName } from './names.ts';
import { callsItself, placeOf } from './private-hooks.ts';
import { storedPaths } from './script.ts';
import { declaredCall, isListed, launcherOf, runsThroughManager, type HookSetup } from './setup.ts';
import { callsIntact } from './shared-line.ts';

export interface HookState {
  hook: HookName;
  /** Whether a script or a config is set up to run intact in this hook. */
  installed: boolean;
  runs: boolean;
  /** How it runs, or why it does not. */
  detail: string;
  fix?: string;
  /** The script whose stored paths lead to intact, if it takes one. */
  launcher?: string;
}

const INIT: Record<HookName, string> = {
  'pre-commit': 'intact init',
  'pre-merge-commit': 'intact init',
  'commit-msg': 'intact init --commit-msg',
  'pre-push': 'intact init --pre-push',
};

/** The folder that git really uses, which may be the forwarding one. */
export async function activeFolder({ repo }: HookSetup): Promise<string> {
  return realPath(resolve(repo.root, (await git(repo, ['rev-parse', '--git-path', 'hooks'])).replace(/\n$/, '')));
}

/** Follows each hook from git to intact. It runs nothing, because people's hooks may do anything. */
export async function inspectHooks(setup: HookSetup): Promise<HookState[]> {
  const folder = await activeFolder(setup);
  return HOOKS.map((hook) => ({ hook, ...inspect(setup, folder, hook) }));
}

export function shownPath(root: string, path: string): string {
  return isWithin(root, path) ? relative(root, path) : path;
}

function inspect(setup: HookSetup, folder: string, hook: HookName): Omit<HookState, 'hook'> {
  const { repo, manager } = setup;
  const script = join(folder, hook);
  const shown = (path: string): string => shownPath(repo.root, path);
  const stopped = (detail: string, fix: string): Omit<HookState, 'hook'> => ({
    installed: true,
    runs: false,
    detail,
    fix,
  });
  const text = readText(script) ?? '';
  const isOurs = storedPaths(text).hooks !== undefined;
  const listed = manager && isListed(manager, hook);
  const declared = declaredCall(setup, hook);

  if (callsItself(folder, hook))
    return stopped(`${shown(script)} and ${shown(script + LEGACY)} call each other, so git always fails`, INIT[hook]);
  if (declared && !declared.obstacle)
    return { installed: true, runs: true, detail: `from hook.${declared.name}.command in git's config` };
  if ((isOurs || listed || callsIntact(text)) && exists(script) && !isExecutable(script)) {
    return stopped(`git ignores ${shown(script)}, which is not executable`, `chmod +x ${shellQuote(shown(script))}`);
  }
  if (isOurs) return { installed: true, runs: true, detail: `from ${shown(script)}`, launcher: script };
  if (manager && runsThroughManager(setup, hook)) {
    const reason = manager.skipReason?.(hook);
    if (reason) return stopped(`${manager.name} skips it: ${reason}`, 'undo that setting');
    const launcher = (readText(manager.fileOf(hook)) ?? '').includes('/intact/bin:') ? launcherOf(repo) : undefined;
    return {
      installed: true,
      runs: true,
      detail: `through ${manager.name}, from ${shown(manager.fileOf(hook))}`,
      launcher,
    };
  }
  const place = placeOf(folder, hook);
  if (storedPaths(readText(place) ?? '').hooks)
    return { installed: true, runs: true, detail: `from ${shown(place)}`, launcher: place };
  if (listed) {
    const fix = setup.isPrivate ? INIT[hook] : manager.activation;
    return stopped(`${shown(manager.fileOf(hook))} calls intact, but ${manager.name} has not installed this hook`, fix);
  }
  if (!manager?.owns(script) && callsIntact(text))
    return { installed: true, runs: true, detail: `from ${shown(script)}` };
  const idle = [script + LEGACY, join(repo.commonDir, 'hooks', hook), join(forwardingFolder(repo), hook)].find(
    (file) => storedPaths(readText(file) ?? '').hooks,
  );
  if (idle) return stopped(`it is in ${shown(idle)}, but git runs ${shown(script)}`, INIT[hook]);
  if (declared) return stopped(`hook.${declared.name}.command calls intact, but ${declared.obstacle}`, INIT[hook]);
  return { installed: false, runs: false, detail: 'not installed', fix: INIT[hook] };
}
