// Which lockfiles install a package, and with which package manager.
import { ancestorsOf, childOf, relativeTo } from '../../../../common/paths.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import { LOCKFILES } from '../dialects.ts';
import type { LockSummary } from '../facts/install-types.ts';
import type { WorkspaceSummary } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';
import type { Package } from '../resolve/workspaces.ts';
import { bun } from './bun.ts';
import { settingsIn, type Install, type Manager, type Member } from './install.ts';
import { npm } from './npm.ts';
import { pnpm } from './pnpm.ts';
import { berry, yarn } from './yarn.ts';

const MANAGERS: Record<NonNullable<LockSummary['format']>, Manager> = { npm, 'npm 6': npm, pnpm, yarn, berry, bun };

export interface Managed extends Install {
  manager: Manager;
}

/** The installs that can be run in a folder: one for each lockfile there that its package manager would read. */
export function installsAt(
  { view, layout: { workspaces } }: TypeScriptLinker,
  before: LanguageView,
  folder: string,
): Managed[] {
  const has = (name: string): boolean => view.snapshot.has(childOf(folder, name));
  const names = [...LOCKFILES.keys()].filter(
    (name) => has(name) && !(name === 'package-lock.json' && has('npm-shrinkwrap.json')),
  );
  return names.flatMap((name) => {
    const file = childOf(folder, name);
    const lock = view.summary<LockSummary>(file);
    if (!lock?.format || lock.isEmpty) return [];
    const nearest = workspaces.workspaceOf(folder);
    const workspace = nearest?.folder === folder ? nearest : undefined;
    const root = workspaces.packageAt(folder)?.manifest;
    return { view, before, workspaces, folder, file, lock, root, workspace, manager: MANAGERS[lock.format] };
  });
}

/** The installs that cover the package in `folder`. A workspace's come first, and pass over a member's own lockfile. */
export function installsOf(linker: TypeScriptLinker, before: LanguageView, folder: string): Managed[] {
  const shared = ancestorsOf(folder)
    .slice(1)
    .flatMap((outer) => installsAt(linker, before, outer))
    .filter((install) => isMember(install, folder));
  const own = installsAt(linker, before, folder);
  // Only pnpm installs a member by a lockfile of its own, and then the root's does not know of it.
  const isSeparate = ({ lock, folder: outer }: Install): boolean =>
    lock.format === 'pnpm' &&
    own.some((install) => install.lock.format === 'pnpm') &&
    !lock.importers[relativeTo(outer, folder)];
  const covering = shared.filter((install) => !isSeparate(install));
  return covering.length > 0 ? covering : own;
}

export function memberOf({ folder, lock }: Install, owner: Package): Member {
  const key = relativeTo(folder, owner.folder);
  return { ...owner, key, locked: Object.hasOwn(lock.importers, key) ? lock.importers[key] : undefined };
}

function isMember(install: Install, folder: string): boolean {
  const { lock, workspace, root, view } = install;
  const key = relativeTo(install.folder, folder);
  const isRecorded = Object.hasOwn(lock.importers, key);
  // In Berry, a member may have members of its own.
  if (lock.format === 'berry' && isRecorded) return true;
  // The managers' globs pass over hidden folders, unless they name them.
  if (!workspace?.contains(folder) || (!isRecorded && /(^|\/)(\.|bower_components\/)/.test(key))) return false;
  if (lock.format !== 'pnpm')
    return root?.workspaces !== undefined && lock.format !== 'npm 6' && (isRecorded || !workspace.isPnpm);
  const isShared =
    !settingsIn(install, '.npmrc').sharesNoLockfile &&
    !view.summary<WorkspaceSummary>(childOf(install.folder, 'pnpm-workspace.yaml'))?.sharesNoLockfile;
  return workspace.isPnpm && isShared;
}
