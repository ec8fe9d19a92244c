import { ignoreFiles } from '../languages/gitignore/reader.ts';
import { language as go } from '../languages/go/language.ts';
import { language as instructions } from '../languages/instructions/language.ts';
import type { Language } from '../graph/language.ts';
import { language as typescript } from '../languages/typescript/language.ts';

export const LANGUAGES: readonly Language[] = [go, instructions, typescript];

export interface Reading {
  language: Pick<Language, 'name' | 'loadExtractor'>;
  dialect: string;
}

const READERS = [...LANGUAGES, ignoreFiles];

/** Who reads the file at `path`, and as what. */
export function readingOf(path: string): Reading | undefined {
  for (const language of READERS) {
    const dialect = language.dialectOf(path);
    if (dialect) return { language, dialect };
  }
  return undefined;
}

export function languageOf(path: string): Language | undefined {
  return LANGUAGES.find((language) => language.dialectOf(path));
}
