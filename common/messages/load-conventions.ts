import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord } from '../collections.ts';
import { codeOf, IntactError, messageOf } from '../errors.ts';
import { parseJson } from '../json.ts';
import type { Settings } from '../settings/schema.ts';
import { decodeText } from '../text.ts';
import { CONSTITUTION_FILE, Conventions, type Constitution } from './conventions.ts';

/** Like settings, conventions come from the working tree. */
export async function loadConventions(root: string, settings: Settings): Promise<Conventions> {
  return new Conventions(settings, await loadConstitution(root), usesCommitlint(root));
}

export function usesCommitlint(root: string): boolean {
  if (readdirSync(root).some((name) => /^(\.commitlintrc(\.|$)|commitlint\.config\.)/.test(name))) return true;
  const { value } = parseJson(readOptional(root, 'package.json') ?? '');
  return isRecord(value) && 'commitlint' in value;
}

export function readOptional(root: string, path: string): string | undefined {
  try {
    return decodeText(readFileSync(join(root, path)));
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw new IntactError(`${path} cannot be read: ${messageOf(error)}`, 'Make it a readable file, or remove it.');
  }
}

async function loadConstitution(root: string): Promise<Constitution | undefined> {
  const text = readOptional(root, CONSTITUTION_FILE);
  return text === undefined ? undefined : (await import('./constitution.ts')).parseConstitution(text);
}
