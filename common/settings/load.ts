import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { z } from 'zod';
import { codeOf, IntactError, messageOf } from '../errors.ts';
import { parseJson } from '../json.ts';
import { decodeText } from '../text.ts';
import { adviceOn } from './advice.ts';
import { SETTINGS_FILE } from './file.ts';
import { settingsSchema, type Settings } from './schema.ts';

const HINT = `Correct ${SETTINGS_FILE} or delete it; docs/configuration.md lists the settings.`;

/** Settings come from the working tree, so an edit takes effect before it is staged. */
export function loadSettings(root: string): Settings {
  let bytes = Buffer.alloc(0);
  try {
    bytes = readFileSync(join(root, SETTINGS_FILE));
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw new IntactError(`${SETTINGS_FILE}: ${messageOf(error)}`, HINT);
  }
  return parseSettings(decodeText(bytes));
}

export function parseSettings(text: string): Settings {
  const { value = {}, error } = parseJson(text);
  if (error) throw new IntactError(`${SETTINGS_FILE}:${error.line}: ${error.message}`, HINT);
  const result = settingsSchema.safeParse(value);
  if (result.success) return result.data;
  throw new IntactError(`${SETTINGS_FILE}: ${result.error.issues.map(describe).join('; ')}`, HINT);
}

function describe(issue: z.core.$ZodIssue): string {
  const where = issue.path.map(String);
  if (issue.code === 'unrecognized_keys')
    return issue.keys
      .map((key) => `unknown setting "${[...where, key].join('.')}" (${adviceOn(key, where)})`)
      .join('; ');
  const message = issue.message.replace(/^Invalid (input|option): /, '');
  return where.length > 0 ? `${where.join('.')}: ${message}` : message;
}
