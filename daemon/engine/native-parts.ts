// The parts that are built for one platform, and so may be missing from an installation.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { buildId } from '../../common/build.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { shellQuote } from '../../common/terminal-text.ts';
import { stateFolder } from '../../common/state-folder.ts';
import { FactStore } from '../../store/fact-store.ts';
import { causeOf, ok, warning, type Diagnosis } from '../../common/reports/doctor.ts';
import { outputOfProgram } from '../../client/doctor/programs.ts';

const require = createRequire(import.meta.url);
const REINSTALL = 'install git-intact again on this machine, with its optional dependencies';
const WITHOUT_STORE = 'so each new daemon and each audit parses every file again';

export function examineStore(repo: RepoLocation): Diagnosis {
  try {
    const Sqlite = require('better-sqlite3') as typeof import('better-sqlite3');
    new Sqlite(':memory:').close();
  } catch (error) {
    return warning('store', `better-sqlite3 ${whyNotLoaded(causeOf(error))}, ${WITHOUT_STORE}`, rebuildAdvice());
  }
  const file = join(stateFolder(repo), 'facts.db');
  const store = new FactStore(file, buildId);
  store.close();
  if (store.problem === undefined) return ok('store', file);
  const fix = `it is only a cache: run \`intact daemon stop\`, delete ${file}*, and see that its folder is writable`;
  return warning('store', `${file} cannot be opened (${store.problem}), ${WITHOUT_STORE}`, fix);
}

function whyNotLoaded(cause: string): string {
  if (/bindings file/.test(cause)) return 'was not built (install scripts did not run, or failed)';
  if (/Cannot find module/.test(cause)) return 'is not installed';
  if (/^The module |did not self-register/.test(cause)) return 'was built for another version of Node';
  return `cannot load (${cause})`;
}

function rebuildAdvice(): string {
  const folder = packageFolder('better-sqlite3');
  if (!folder) return `${REINSTALL}; building better-sqlite3 may need Python and a C++ compiler`;
  // Unlike `rebuild`, this is the same for npm and pnpm, global or not, and needs no list of approved builds.
  return `(cd ${shellQuote(folder)} && npm run install) && intact daemon stop`;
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

export async function examineCompiler(): Promise<Diagnosis> {
  try {
    const tsc = join(packageFolder('typescript') ?? 'typescript', 'bin/tsc');
    return ok('typescript', (await outputOfProgram(process.execPath, [tsc, '--version'])).toLowerCase());
  } catch {
    return warning(
      'typescript',
      'the compiler does not start, so imports and exports are checked, but no types',
      REINSTALL,
    );
  }
}

function packageFolder(name: string): string | undefined {
  try {
    return dirname(require.resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}
