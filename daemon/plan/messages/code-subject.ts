import type { Declaration } from '../../graph/language.ts';
import { importedNames, newMembers, parameterChange } from '../code-clues.ts';
import { ownLinesIn, type Edit } from '../edits.ts';
import { mainPartOf } from '../parts.ts';
import { stemOf } from '../stems.ts';
import { detailsOf } from './details.ts';
import { shortened } from './sentences.ts';
import { commentSubjects, noteSubjects, purposeOf, testSubjectsFor } from './stated.ts';
import type { Topic } from './subject.ts';
import { entrySubjects, optionSubjects } from './surfaces.ts';
import { fileName, phrases, symbolNames } from './wording.ts';

interface Touched {
  edit: Edit;
  declaration: Declaration;
  name: string;
}

/** One detail would misstate a sweep over more symbols. */
const MAX_DETAILED = 3;

/** Subjects for a change of code, best first: what the author wrote about it, and then what its symbols and lines show. */
export function codeSubjects(topic: Topic): string[] {
  const { type, edits, company, refactorings } = topic;
  const isOwn = ({ declaration }: Touched): boolean => !refactorings.explains(declaration);
  const added = withoutMembers(touched(edits, 'added').filter(isOwn));
  const removed = withoutMembers(touched(edits, 'removed').filter(isOwn));
  const changed = touched(edits, 'changed').filter(
    ({ edit, declaration }) => !refactorings.onlyFollows(edit, declaration),
  );
  const exported = added.filter(({ declaration }) => declaration.exported);
  const additions = (symbols: Touched[]): string[] => phrases(namesOf(symbols), (list) => `add ${list}`);
  const removals = phrases(namesOf(removed), (list) => `remove ${list}`);
  const changes = changeSubjects(changed, topic);
  const notes = noteSubjects(company, type);
  const tested = testSubjectsFor(edits, company, type);
  if (type === 'feat') {
    const newFiles = edits.filter(({ status }) => status === 'added').map(({ path }) => fileName(path));
    // A new type alone seldom is the point.
    const isTypeOnly = newFiles.length === 0 && exported.every(({ declaration }) => declaration.kind === 'type');
    return [
      ...notes,
      ...entrySubjects(edits),
      ...(newFiles.length === 0 ? changed.flatMap(({ edit, declaration }) => optionSubjects(edit, declaration)) : []),
      ...(isTypeOnly ? changed.flatMap(extensionSubjects) : []),
      ...purposeSubjects(exported),
      ...additions(exported),
      ...phrases(newFiles, (list) => `add ${list}`),
      ...changed.flatMap(extensionSubjects),
      ...tested,
      ...commentSubjects(edits),
      ...adoptionSubjects(topic, changed),
      ...additions(added),
      ...changes,
      ...importSubjects(edits),
    ];
  }
  const replacements =
    added.length > 0 ? phrases(namesOf(removed), (list) => `replace ${list} with ${added[0]?.name}`) : [];
  if (type !== 'refactor') {
    const stated = [...notes, ...(type === 'fix' ? tested : []), ...commentSubjects(edits)];
    return [...stated, ...changes, ...additions(added), ...removals, ...importSubjects(edits)];
  }
  return [
    ...notes,
    ...reshuffleSubjects(topic),
    ...replacements,
    ...removals,
    ...changes,
    ...additions(added),
    ...importSubjects(edits),
  ];
}

/** The symbols that matter most come first: exported ones, then those with the most changed lines. */
function touched(edits: readonly Edit[], how: keyof Edit['symbols']): Touched[] {
  const all = edits.flatMap((edit) =>
    edit.symbols[how].flatMap((declaration) => {
      const lines = ownLinesIn(how === 'removed' ? edit.before : edit.after, declaration).length;
      const weight = lines * (declaration.exported ? 3 : 1) * (declaration.kind === 'type' ? 0.2 : 1);
      return symbolNames(edit, [declaration]).map((name) => ({ edit, declaration, name, weight }));
    }),
  );
  return all.toSorted((a, b) => b.weight - a.weight);
}

/** `Type.member` goes without saying beside `Type`. */
function withoutMembers(symbols: Touched[]): Touched[] {
  const names = new Set(namesOf(symbols));
  return symbols.filter(({ name }) => !name.includes('.') || !names.has(name.slice(0, name.indexOf('.'))));
}

function namesOf(symbols: Touched[]): string[] {
  return symbols.map(({ name }) => name);
}

function reshuffleSubjects({ edits, refactorings: { renames, moves } }: Topic): string[] {
  const involved = new Set(
    edits.flatMap(({ symbols }) => [...symbols.added, ...symbols.removed].map(({ name }) => name)),
  );
  const renamed = [...renames].filter(([old]) => involved.has(old));
  const moved = [...moves].filter(([name]) => involved.has(name));
  const homes = new Set(moved.map(([, path]) => fileName(path)));
  const home = homes.size === 1 ? ` to ${[...homes].join('')}` : '';
  return [
    ...(renamed.length === 1 ? renamed.map(([old, fresh]) => `rename ${old} to ${fresh}`) : []),
    ...phrases(
      renamed.map(([old]) => old),
      (list) => `rename ${list}`,
    ),
    ...phrases(
      moved.map(([name]) => name),
      (list) => `move ${list}${home}`,
    ),
  ];
}

/** One new symbol can be told with what its doc comment says of it. */
function purposeSubjects([only, ...others]: Touched[]): string[] {
  const purpose = only && others.length === 0 && purposeOf(only.edit, only.declaration);
  const subject = purpose && !/^(return|do not)\b/.test(purpose) && shortened(`add ${only.name} to ${purpose}`);
  return subject && subject.split(' ').length > 4 ? [subject] : [];
}

function extensionSubjects({ edit, declaration, name }: Touched): string[] {
  return [
    ...phrases(parameterChange(edit, declaration)?.gained ?? [], (list) => `let ${name} take ${list}`),
    ...phrases(newMembers(edit, declaration), (list) => `add ${list} to ${name}`),
  ];
}

function adoptionSubjects({ links, edits }: Topic, changed: Touched[]): string[] {
  const adopted = links.filter(({ kind, later }) => kind === 'added' && edits.some(({ path }) => path === later.path));
  const [first] = adopted;
  if (!first) return [];
  const names = adopted.map(({ symbol, earlier }) => symbol ?? stemOf(earlier.path));
  if (changed.length === 0) return phrases(names, (list) => `export ${list}`);
  const users = changed.filter(({ edit }) => edit.path === first.later.path);
  return [
    ...phrases(namesOf(users), (list) => `use ${names[0]} in ${list}`),
    `use ${names[0]} in ${stemOf(first.later.path)}`,
  ];
}

function importSubjects(edits: readonly Edit[]): string[] {
  const kept = edits.filter(
    ({ status, symbols }) => status === 'changed' && Object.values(symbols).flat().length === 0,
  );
  const all = (how: 'gained' | 'lost' | 'repointed'): string[] => kept.flatMap((edit) => importedNames(edit)[how]);
  const lines = kept.flatMap(({ before, after }) => [...before.ownLines, ...after.ownLines]);
  const noun = lines.some(({ text }) => text.startsWith('export ')) ? 'export' : 'import';
  if (!lines.some(({ text }) => text.startsWith(`${noun} `))) return [];
  return [
    ...phrases(all('gained'), (list) => `${noun} ${list}`),
    ...phrases(all('lost'), (list) => `stop ${noun}ing ${list}`),
    ...phrases(all('repointed'), (list) => `${noun} ${list} by another path`),
  ];
}

function changeSubjects(changed: Touched[], { type, edits }: Topic): string[] {
  const resigned = (isRetyped: boolean): string[] =>
    namesOf(
      changed.filter(
        ({ edit, declaration }) => declaration.exported && parameterChange(edit, declaration)?.isRetyped === isRetyped,
      ),
    );
  const growth = edits.reduce((sum, { before, after }) => sum + after.ownLines.length - before.ownLines.length, 0);
  const verb =
    { perf: 'speed up', refactor: growth < 0 ? 'simplify' : 'restructure', feat: 'extend' }[type] ?? 'correct';
  const stems = changed.map(({ edit }) => stemOf(edit.path));
  const isSweep = changed.length > MAX_DETAILED;
  const narrowed = isSweep ? changed : changed.map(narrow);
  const details = (isSweep ? [] : narrowed).flatMap(({ edit, declaration, name }) => {
    const places = [name, name.replace(/\..*/, ''), ...(edits.length === 1 ? [stemOf(edit.path)] : [])];
    return detailsOf(edit, declaration, changed.length === 1).flatMap((detail) =>
      places.map((place) => `${detail} in ${place}`),
    );
  });
  const areTypes = changed.every(({ declaration }) => declaration.kind === 'type');
  return [
    ...phrases(resigned(false), (list) => `change the parameters of ${list}`),
    ...details,
    ...phrases(resigned(true), (list) => `retype the parameters of ${list}`),
    ...(areTypes ? phrases(namesOf(changed), (list) => `redefine ${list}`) : []),
    ...(isSweep && edits.length > 1 ? phrases(stems, (list) => `${verb} ${list}`) : []),
    ...[narrowed, changed].flatMap((symbols) => phrases(namesOf(symbols), (list) => `${verb} ${list}`)),
  ];
}

function narrow(symbol: Touched): Touched {
  const part = symbol.name === symbol.declaration.name ? mainPartOf(symbol.edit, symbol.declaration) : undefined;
  return part ? { ...part, name: part.declaration.name } : symbol;
}
