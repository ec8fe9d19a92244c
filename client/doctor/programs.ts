import type { RepoLocation } from '../../common/git/run.ts';
import { gitVersion, isAtLeast, OLDEST_GIT } from '../../common/git/version.ts';
import { findOnPath } from '../../common/programs.ts';
import { causeOf, failure, ok, warning, REINSTALL, type Diagnosis } from '../../common/reports/doctor.ts';

export async function examineGit(repo: RepoLocation): Promise<Diagnosis> {
  const version = await gitVersion(repo);
  if (isAtLeast(version, OLDEST_GIT)) return ok('git', `version ${version}`);
  return failure('git', `version ${version} is too old`, `install git ${OLDEST_GIT} or later`);
}

export function examinePerl(): Diagnosis[] {
  // The Perl client only speaks to Unix sockets, so Windows always uses the one in Node.
  if (process.platform === 'win32') return [];
  return [
    findOnPath('perl')
      ? ok('perl', 'the hook asks the daemon without starting Node')
      : warning('perl', 'not on PATH, so each commit waits for Node to start', 'install perl; it needs no modules'),
  ];
}

export async function examineWatcher(): Promise<Diagnosis> {
  try {
    await import('@parcel/watcher');
    return ok('watcher', 'native for large repositories');
  } catch (error) {
    const effect = 'so a large repository takes longer and more memory to watch';
    return warning('watcher', `@parcel/watcher cannot load (${causeOf(error)}), ${effect}`, REINSTALL);
  }
}
