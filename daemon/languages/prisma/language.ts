import { folderOf, isInside } from '../../../common/paths.ts';
import { isInstalled } from '../../graph/file-kinds.ts';
import type { Language, Linker } from '../../graph/language.ts';
import { extract } from './facts.ts';

/** A schema names no file. It matters through the client that is generated from it. */
const NO_LINKS: Linker = {
  watches: () => [],
  keysOf: () => [],
  disturbs: () => [],
  references: () => [],
  problems: () => [],
};

/** Prisma's schemas, whose models, enums and fields are declarations. */
export const language: Language = {
  name: 'prisma',
  dialectOf: (path) => (path.endsWith('.prisma') && !isInstalled(path) ? 'prisma' : undefined),
  loadExtractor: () => Promise.resolve(extract),
  link: () => NO_LINKS,
  mayUseOutput(schema, path, text) {
    if (path.endsWith('.sql')) return isInside(folderOf(schema), path);
    return /\.([cm]?[jt]sx?|vue|svelte|astro)$/.test(path) && /prisma|\b(db|database|generated)\b/i.test(text);
  },
};
