import { join } from 'node:path';
import { buildId } from '../../../common/build.ts';
import { isRecord } from '../../../common/collections.ts';
import { codeOf } from '../../../common/errors.ts';
import type { RepoLocation } from '../../../common/git/run.ts';
import { packageFolder } from '../../../common/programs.ts';
import { causeOf, ok, warning, REINSTALL, type Diagnosis } from '../../../common/reports/doctor.ts';
import { stateFolder } from '../../../common/state-folder.ts';
import { shellQuote } from '../../../common/terminal-text.ts';
import { FactStore } from '../../../store/fact-store.ts';
import { openSqlite } from '../../../store/sqlite.ts';

const WITHOUT_STORE = 'so each new daemon and each audit parses every file again';

export function run(repo: RepoLocation): Promise<Diagnosis> {
  return Promise.resolve(examineStore(repo));
}

function examineStore(repo: RepoLocation): Diagnosis {
  try {
    openSqlite(':memory:').close();
  } catch (error) {
    const cause = `this Node has no SQLite (22.13 has), and better-sqlite3 ${whyNotLoaded(error)}`;
    return warning('store', `${cause}, ${WITHOUT_STORE}`, rebuildAdvice());
  }
  const file = join(stateFolder(repo), 'facts.db');
  const store = new FactStore(file, buildId);
  store.close();
  if (store.problem === undefined) return ok('store', file);
  const fix = `it is only a cache: run \`intact daemon stop\`, delete ${file}*, and see that its folder is writable`;
  return warning('store', `${file} cannot be opened (${store.problem}), ${WITHOUT_STORE}`, fix);
}

function whyNotLoaded(error: unknown): string {
  // The `bindings` package lists the paths at which it looked for the built file.
  if (isRecord(error) && 'tries' in error) return 'was not built (install scripts did not run, or failed)';
  if (codeOf(error) === 'MODULE_NOT_FOUND') return 'is not installed';
  if (codeOf(error) === 'ERR_DLOPEN_FAILED')
    return `was built for another version of Node, or cannot load (${causeOf(error)})`;
  return `cannot load (${causeOf(error)})`;
}

function rebuildAdvice(): string {
  const folder = packageFolder('better-sqlite3');
  if (!folder) return `${REINSTALL}; building better-sqlite3 may need Python and a C++ compiler`;
  // Unlike `rebuild`, this is the same for npm and pnpm, global or not, and needs no list of approved builds.
  return `(cd ${shellQuote(folder)} && npm run install) && intact daemon stop`;
}
