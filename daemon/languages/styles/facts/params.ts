import parseValue from 'postcss-value-parser';

/** The quoted texts of an at-rule, outside any parentheses. */
export function textsIn(params: string): string[] {
  return parseValue(params).nodes.flatMap(({ type, value }) => (type === 'string' ? [value] : []));
}

/** Sass imports several files at once, and its indented syntax needs no quotes. */
export function importedBySass(params: string): string[] {
  return /["'(]/.test(params) ? textsIn(params) : params.split(',').map((target) => target.trim());
}
