import { join } from 'node:path';
import { packageFolder, outputOfProgram } from '../../../common/programs.ts';
import { ok, warning, REINSTALL, type Diagnosis } from '../../../common/reports/doctor.ts';

export async function examineCompiler(): Promise<Diagnosis[]> {
  try {
    const tsc = join(packageFolder('typescript') ?? 'typescript', 'bin/tsc');
    return [ok('typescript', (await outputOfProgram(process.execPath, [tsc, '--version'])).toLowerCase())];
  } catch {
    return [
      warning('typescript', 'the compiler does not start, so imports and exports are checked, but no types', REINSTALL),
    ];
  }
}
