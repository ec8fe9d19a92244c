import { execFile } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { git, type RepoLocation } from '../../common/git/run.ts';
import { isExecutable } from '../../hooks/files.ts';
import { causeOf, ok, warning, type Diagnosis } from '../../common/reports/doctor.ts';

const TIMEOUT_MS = 20_000;

export function findOnPath(name: string, firstFolders: string[] = []): string | undefined {
  const folders = [...firstFolders, ...(process.env.PATH ?? '').split(delimiter).filter(Boolean)];
  const names = process.platform === 'win32' ? [`${name}.exe`, name] : [name];
  return folders.flatMap((folder) => names.map((file) => join(folder, file))).find(isExecutable);
}

export async function outputOfProgram(file: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  const options = { env: { ...process.env, ...env }, timeout: TIMEOUT_MS, windowsHide: true };
  return (await promisify(execFile)(file, args, options)).stdout.trim();
}

export function examinePerl(): Diagnosis[] {
  // Its client speaks to Unix sockets only.
  if (process.platform === 'win32') return [];
  return [
    findOnPath('perl')
      ? ok('perl', 'the hook asks the daemon without starting Node')
      : warning('perl', 'not on PATH, so each commit waits for Node to start', 'install perl; it needs no modules'),
  ];
}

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
