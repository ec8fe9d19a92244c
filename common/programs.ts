import { execFile } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join, dirname } from 'node:path';
import { promisify } from 'node:util';

const TIMEOUT_MS = 20_000;

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findOnPath(name: string, firstFolders: string[] = []): string | undefined {
  const folders = [...firstFolders, ...(process.env.PATH ?? '').split(delimiter).filter(Boolean)];
  const names = process.platform === 'win32' ? [`${name}.exe`, name] : [name];
  return folders.flatMap((folder) => names.map((file) => join(folder, file))).find(isExecutable);
}

export async function outputOfProgram(file: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<string> {
  const options = { env: { ...process.env, ...env }, timeout: TIMEOUT_MS, windowsHide: true };
  return (await promisify(execFile)(file, args, options)).stdout.trim();
}

/** Where one of our own dependencies is installed. */
export function packageFolder(name: string): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}
