// SvelteKit types a page's `data` through a copy of its `load` file, made from the working tree. Unstaged code would
// leak in through that copy, so the compiler gets one that is made from the snapshot.
import { ts } from '../../library.ts';

/** The types that would hide what `load` and `actions` really return. */
const WIDENING_TYPE = /\b((Page|Layout)(Server)?Load|Actions)\b/;

/** The file with `load: PageLoad = value` turned into `load = (value) satisfies PageLoad`. */
export function proxyOf(path: string, text: string): string {
  if (path.endsWith('.js'))
    return text.replace(/@type(?=\s*\{[^{}]*\}\s*\*\/\s*export\s+const\s+(load|actions)\b)/g, '@satisfies');
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const declarations = source.statements
    .filter((statement) => ts.isVariableStatement(statement))
    .flatMap(({ declarationList }) => declarationList.declarations);
  let proxy = text;
  for (const { name, type, initializer, end } of declarations.toReversed()) {
    if (!type || !initializer || !WIDENING_TYPE.test(type.getText(source))) continue;
    const value = ` = (${initializer.getText(source)}) satisfies ${type.getText(source)}`;
    proxy = proxy.slice(0, name.end) + value + proxy.slice(end);
  }
  return proxy;
}
