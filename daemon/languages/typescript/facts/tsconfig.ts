import { parseJson } from '../../../../common/json.ts';
import type { ConfigSummary } from './types.ts';
import { asRecord, asTexts, linesOf } from './values.ts';

/** Also used outside the parser threads, for the small configs that are installed or generated. */
export function configSummaryOf(text: string): ConfigSummary {
  const { value, error } = parseJson(text);
  const json = asRecord(value);
  const bases = asTexts([json.extends].flat()) ?? [];
  const references = asTexts([json.references].flat().map((reference) => asRecord(reference).path)) ?? [];
  return {
    config: {
      extends: bases,
      references,
      compilerOptions: asRecord(json.compilerOptions),
      vueOptions: asRecord(json.vueCompilerOptions),
      files: asTexts(json.files),
      include: asTexts(json.include),
      exclude: asTexts(json.exclude),
    },
    lines: linesOf(text, [...bases, ...references]),
    syntaxError: error,
  };
}
