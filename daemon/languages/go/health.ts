import { git, type RepoLocation } from '../../../common/git/run.ts';
import { findOnPath, outputOfProgram } from '../../../common/programs.ts';
import { warning, ok, causeOf, type Diagnosis } from '../../../common/reports/doctor.ts';

export async function examineGo(repo: RepoLocation): Promise<Diagnosis[]> {
  if (!(await git(repo, ['ls-files', '--cached', '--others', '--exclude-standard', '--', ':(glob)**/go.mod'])))
    return [];
  const effect = 'so Go code is checked by its imports and names, and not by the compiler';
  const go = findOnPath('go');
  if (!go) return [warning('go', `not on PATH, ${effect}`, 'install Go, then run: intact daemon stop')];
  try {
    // Otherwise it may download the toolchain that go.mod names.
    return [ok('go', await outputOfProgram(go, ['version'], { GOTOOLCHAIN: 'local' }))];
  } catch (error) {
    return [warning('go', `${causeOf(error)}, ${effect}`, 'mend Go until `go version` works')];
  }
}
