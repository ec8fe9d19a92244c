import type { Edit } from './edits.ts';

const SAMPLE_FOLDER = /(^|\/)_?(examples?|playgrounds?|demos?|samples?|\w+_tests?)\//;

/** An example that comes with a change of the product only shows that change off, so it does not name the commit. */
export function withoutSamples(code: readonly Edit[]): readonly Edit[] {
  const product = code.filter(({ path }) => !SAMPLE_FOLDER.test(path));
  return product.length > 0 ? product : code;
}
