import { findOnPath } from '../../common/programs.ts';
import { causeOf, ok, warning, REINSTALL, type Diagnosis } from '../../common/reports/doctor.ts';

export function examinePerl(): Diagnosis[] {
  // Its client speaks to Unix sockets only.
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
