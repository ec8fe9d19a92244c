// Subjects for a change of nothing but imports, exports and build tags.
import { unique } from '../../../common/collections.ts';
import { ancestorsOf, isInside } from '../../../common/paths.ts';
import { codeLines, importedNames } from '../code-clues.ts';
import type { Edit, Version } from '../edits.ts';
import { stemOf } from '../stems.ts';
import { fileName, lists } from './wording.ts';

const LISTED_NAME = /^\s+(\/\/|(type )?[\w$]+( as [\w$]+)?,?\s*$)/;
const SPECIFIER = /from ['"](.+)['"]/;

export function importSubjects(edits: readonly Edit[]): string[] {
  const kept = edits.filter(
    ({ status, symbols }) => status === 'changed' && Object.values(symbols).flat().length === 0,
  );
  const all = (how: 'gained' | 'lost' | 'repointed'): string[] => kept.flatMap((edit) => importedNames(edit)[how]);
  const lines = kept.flatMap(({ before, after }) => [...codeLines(before), ...codeLines(after)]);
  if (lines.length > 0 && lines.every(({ text }) => /^\/\/(go:build| \+build)/.test(text)))
    return lists(kept.map(({ path }) => fileName(path))).map((list) => `change the build tags of ${list}`);
  const module = newGoModuleIn(kept);
  if (module) return [module, module.replace(/^[^/]*\//, '')].map((name) => `switch to ${name}`);
  const keywords = kept.flatMap(({ before, after }) => [before, after].flatMap(keywordsOfLines));
  const noun = ['export', 'import'].find((keyword) => keywords.includes(keyword));
  if (!noun) return [];
  const pathsIn = (version: Version): string[] =>
    version.ownLines.flatMap(({ text }) => SPECIFIER.exec(text)?.[1] ?? []);
  const hasNewPath = kept.some(({ before, after }) => pathsIn(after).some((one) => !pathsIn(before).includes(one)));
  const valuesNow = kept.flatMap(({ before, after }) =>
    namesIn(after, false).filter((name) => namesIn(before, true).includes(name)),
  );
  const modules = kept.flatMap(({ before, after }) =>
    before.ownLines.length > 0
      ? []
      : after.ownLines.flatMap(({ text }) => /^export \* from ['"](.+)['"]/.exec(text)?.[1] ?? []),
  );
  return [
    ...lists(modules.map(stemOf)).map((list) => `export all of ${list}`),
    ...lists(all('gained')).map((list) => `${noun} ${list}`),
    ...lists(all('lost')).map((list) => `stop ${noun}ing ${list}`),
    ...lists(all('repointed')).flatMap((list) => (hasNewPath ? `${noun} ${list} by another path` : [])),
    ...lists(valuesNow).map((list) => `${noun} ${list} as a value`),
    ...lists(kept.map((edit) => fileName(edit.path))).map((list) => `change the ${noun}s of ${list}`),
  ];
}

/** The package, or the module of several packages, that all new lines import. In Go, such a line is nothing but a path. */
function newGoModuleIn(edits: readonly Edit[]): string | undefined {
  const paths = unique(
    edits.flatMap(({ after }) =>
      codeLines(after).map(({ text }) => /^(?:import )?(?:[a-z]\w* )?"(\S+)"$/.exec(text)?.[1] ?? ''),
    ),
  );
  const [first = ''] = paths;
  // A module's path has a host, and a name below it.
  const folders = ancestorsOf(first).filter((folder) => folder === first || folder.includes('/'));
  const module = folders.find((folder) => paths.every((path) => path === folder || isInside(folder, path)));
  // An import that only moves to another group is no switch.
  const isNew = edits.some(({ before }) => !before.text.includes(`"${first}"`));
  const isSwitch = first.includes('/') || edits.some(({ before }) => before.ownLines.length > 0);
  return module && isNew && isSwitch ? module : undefined;
}

/** The names in the changed lines of the form `import { a }`, or with `isType` of the form `import type { a }`. */
function namesIn({ ownLines }: Version, isType: boolean): string[] {
  const list = isType ? /^\w+port type \{(.*)\}/ : /^\w+port \{(.*)\}/;
  return ownLines.flatMap(({ text }) => list.exec(text)?.[1]?.match(/(?<!type )\b(?!type )[\w$]+/g) ?? []);
}

/** For each changed line, the `import` or `export` that begins it, or that begins the list of names in which it stands. */
function keywordsOfLines({ text, ownLines }: Version): string[] {
  let ofList: string | undefined;
  const keywords = text.split('\n').map((line) => {
    if (LISTED_NAME.test(line)) return ofList;
    ofList = /^(import|export) (type )?\{/.exec(line)?.[1];
    return /^\s*(import|export) /.exec(line)?.[1];
  });
  return ownLines.flatMap(({ number }) => keywords[number - 1] ?? []);
}
