import { nameOf } from '../../../common/paths.ts';
import type { Language } from '../../graph/language.ts';

export interface IgnoreSummary {
  rules: string;
}

/** Ignore files have facts like any other, so that an old commit knows what was generated in its day. */
export const ignoreFiles: Pick<Language, 'name' | 'dialectOf' | 'loadExtractor'> = {
  name: 'gitignore',
  dialectOf: (path) => (nameOf(path) === '.gitignore' ? 'gitignore' : undefined),
  loadExtractor: () => Promise.resolve((rules) => ({ summary: { rules } satisfies IgnoreSummary, declarations: [] })),
};
