import { existsSync, readdirSync } from 'node:fs';
import { ignoreFiles } from './gitignore/reader.ts';
import type { Language } from './language.ts';

const modules = readdirSync(new URL('.', import.meta.url))
  .toSorted()
  .map((folder) => new URL(`./${folder}/language.js`, import.meta.url))
  .filter((file) => existsSync(file));

/** Each folder here with a language.ts is one language. */
export const LANGUAGES: readonly Language[] = await Promise.all(
  modules.map(async (file) => ((await import(file.href)) as { language: Language }).language),
);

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
