import { join } from 'node:path';
import type { RepoLocation } from '../../common/git/run.ts';
import { findOnPath, isExecutable } from '../../common/programs.ts';
import { failure, ok, warning, type Diagnosis } from '../../common/reports/doctor.ts';
import { exists, readText, realPath } from '../../hooks/files.ts';
import { forwardingFolder, unforwardedHooks } from '../../hooks/forwarding.ts';
import { activeFolder, inspectHooks, shownPath, type HookState } from '../../hooks/inspect.ts';
import { isCommitHook } from '../../hooks/names.ts';
import { OWN_FOLDER, storedPaths } from '../../hooks/script.ts';
import { findSetup, launcherOf, type HookSetup } from '../../hooks/setup.ts';

const INIT = 'intact init';

export async function examineHooks(repo: RepoLocation): Promise<Diagnosis[]> {
  const setup = await findSetup(repo);
  const states = await inspectHooks(setup);
  const shown = states.filter(({ hook, installed }) => installed || isCommitHook(hook));
  const launchers = new Set(states.flatMap(({ launcher }) => launcher ?? []));
  const paths = new Map(
    Array.from(launchers, (file) => examinePaths(repo, file)).map((found) => [found?.message, found]),
  );
  const pathProblems = Array.from(paths.values()).filter((found) => found !== undefined);
  return [...shown.map(describe), ...pathProblems, ...examineLines(setup), ...(await examineForwarding(setup))];
}

function describe({ hook, runs, detail, fix }: HookState): Diagnosis {
  return runs ? ok(hook, `runs ${detail}`) : failure(hook, `will not run: ${detail}`, fix);
}

function examineLines({ repo, manager }: HookSetup): Diagnosis[] {
  const file = manager?.fileOf('pre-commit');
  const text = file && readText(file);
  if (!text || !manager?.upgrade || manager.upgrade(text) === text) return [];
  return [warning('hook line', `${shownPath(repo.root, file)} has an older line, which fails on Windows`, INIT)];
}

/** Whether the script finds intact and Node, in the order in which it looks. */
function examinePaths(repo: RepoLocation, launcher: string): Diagnosis | undefined {
  const name = 'hook paths';
  const { hooks, node = '' } = storedPaths(readText(launcher) ?? '');
  const modules = launcher === launcherOf(repo) ? [join(repo.root, 'node_modules/.bin')] : [];
  if (hooks === undefined) {
    return findOnPath('intact-hook', modules)
      ? warning(name, 'the hooks rely on PATH, where a GUI client may not find Node or intact', INIT)
      : failure(name, 'the hooks find no intact-hook in node_modules or on PATH, so nothing is checked', INIT);
  }
  if (!exists(join(hooks, 'run.sh'))) {
    return findOnPath('intact', modules)
      ? warning(name, `intact is no longer in ${hooks}, so each commit starts Node to run the one on PATH`, INIT)
      : failure(name, `intact is no longer in ${hooks} and is not on PATH, so nothing is checked`, INIT);
  }
  if (!isExecutable(node)) return warning(name, `Node is no longer at ${node}, so the hooks rely on PATH`, INIT);
  if (realPath(hooks) !== OWN_FOLDER) return warning(name, `the hooks run another copy of intact, in ${hooks}`, INIT);
  return undefined;
}

async function examineForwarding(setup: HookSetup): Promise<Diagnosis[]> {
  if ((await activeFolder(setup)) !== forwardingFolder(setup.repo)) return [];
  const missed = unforwardedHooks(setup.repo, setup.folder);
  return [
    missed.length > 0
      ? failure('other hooks', `${missed.join(', ')} came to ${setup.folder} after init, and will not run here`, INIT)
      : ok('other hooks', `those in ${setup.folder} run first`),
  ];
}
