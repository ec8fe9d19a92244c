// Finds the scripts that may watch some keys by their text alone, for a graph that has not parsed them yet.
import { unique, remember } from '../../../common/collections.ts';
import { nameOf, folderOf } from '../../../common/paths.ts';
import { escapeRegExp } from '../../../common/text.ts';
import type { TextTest } from '../../graph/on-demand.ts';
import { isScript, isTypeScript } from './dialects.ts';
import type { Layout } from './resolve/layout.ts';
import type { Resolver } from './resolve/resolver.ts';
import { isRelative } from './resolve/specifiers.ts';

/** What may follow a file's name up to the closing quote: extensions, a density, a slash, a query. */
const AFTER_NAME = /(?:[.@][^\s"'`/]*)?[/\\]?["'`?#]/.source;
/** The imports that need not spell their target's name: those of packages and aliases, and `..` and its like. */
const INDIRECT_IMPORT =
  /(?:from|import|module|(?:import|require|resolve|[mM]ock)\w* ?\()\s*(?:\/\*[^*]*\*\/\s*)*["'`]([./\\]+|[^\s"'`.][^\s"'`]*)["'`]/g;

/** Too many files may pass the test, which costs only their parsing. */
export function importerTest(keys: string[], layout: Layout, resolver: Resolver): TextTest {
  const wanted = new Set(keys);
  const names = keys
    .filter((key) => !key.startsWith('\0'))
    .map(nameOf)
    .filter(Boolean);
  const spellings = unique([...names, ...names.map(encodeURIComponent)]).map(escapeRegExp);
  const spellsName = names.length > 0 ? new RegExp(`(?:${spellings.join('|')})${AFTER_NAME}`) : undefined;
  const answers = new Map<string, Map<string, boolean>>();
  const answersIn = (place: string): Map<string, boolean> => remember(answers, place, () => new Map<string, boolean>());
  return (path, text) => {
    if (!isScript(path)) return false;
    if (spellsName?.test(text)) return true;
    // A package or an alias means the same in all of a project, which saves most look-ups.
    const folder = folderOf(path);
    const scope = `${layout.projects.governing(path)?.path}\0${layout.workspaces.around(folder)[0]?.folder}\0${isTypeScript(path)}`;
    const [ofFolder, ofScope] = [answersIn(folder), answersIn(scope)];
    for (const match of text.matchAll(INDIRECT_IMPORT)) {
      const specifier = match[1] ?? '';
      const known = isRelative(specifier) ? ofFolder : ofScope;
      if (remember(known, specifier, () => resolver.keysOfAnyImport(path, specifier).some((key) => wanted.has(key))))
        return true;
    }
    return false;
  };
}
