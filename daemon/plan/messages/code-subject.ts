import { TOP_LEVEL, type Declaration } from '../../graph/language.ts';
import { groupBy } from '../../../common/collections.ts';
import { importedNames, lostNames, newMembers, newNames, parameterChange } from '../code-clues.ts';
import { ownLinesIn, type Edit } from '../edits.ts';
import { mainPartOf } from '../parts.ts';
import { stemOf } from '../stems.ts';
import { detailsOf, outlinesOf } from './details.ts';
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
    const isTested = (name: string): boolean =>
      company.some(({ after }) => after.ownLines.some(({ text }) => text.includes(name.replace(/.*\./, ''))));
    // A new type alone seldom is the point.
    const isTypeOnly = newFiles.length === 0 && exported.every(({ declaration }) => declaration.kind === 'type');
    return [
      ...notes,
      ...entrySubjects(edits),
      ...(newFiles.length === 0 ? changed.flatMap(({ edit, declaration }) => optionSubjects(edit, declaration)) : []),
      ...(isTypeOnly ? changed.flatMap(extensionSubjects) : []),
      ...purposeSubjects(exported),
      // New symbols that no test names and that old code calls are helpers, and the tests know what they are for.
      ...(changed.length > 0 && !exported.some(({ name }) => isTested(name)) ? tested : []),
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
      const isLoose = how === 'changed' && declaration.name === TOP_LEVEL;
      return (isLoose ? [stemOf(edit.path)] : symbolNames(edit, [declaration])).map((name) => ({
        edit,
        declaration,
        name,
        weight,
      }));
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
  const verb = first.earlier.kind === 'code' ? 'export' : 'use';
  if (changed.length === 0) return phrases(names, (list) => `${verb} ${list}`);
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
  const areTypes = changed.every(({ declaration }) => declaration.kind === 'type');
  const isSweep = changed.length > MAX_DETAILED;
  const narrowed = isSweep ? changed : changed.map(narrow);
  const details = (isSweep || areTypes ? [] : narrowed).flatMap(({ edit, declaration, name }) => {
    const places = [name, name.replace(/\..*/, ''), ...(edits.length === 1 ? [stemOf(edit.path)] : [])];
    return detailsOf(edit, declaration, changed.length === 1).flatMap((detail) =>
      places.map((place) => `${detail} in ${place}`),
    );
  });
  return [
    ...phrases(resigned(false), (list) => `change the parameters of ${list}`),
    ...sweepSubjects(changed),
    ...details,
    ...phrases(resigned(true), (list) => `retype the parameters of ${list}`),
    ...(areTypes
      ? phrases(namesOf(changed), (list) => `${verb} the type${changed.length > 1 ? 's' : ''} ${list}`)
      : []),
    ...(changed.length === 1 && type === 'fix' ? narrowed : []).flatMap(({ edit, declaration, name }) =>
      outlinesOf(edit, declaration, name, verb),
    ),
    ...(isSweep && edits.length > 1 ? phrases(stems, (list) => `${verb} ${list}`) : []),
    ...[narrowed, changed].flatMap((symbols) => phrases(namesOf(symbols), (list) => `${verb} ${list}`)),
  ];
}

/** For the same edit in most of several symbols. */
function sweepSubjects(changed: Touched[]): string[] {
  const [fresh, old] = [newNames, lostNames].map((find) => {
    const names = changed.flatMap(({ edit, declaration }) => find(edit, declaration, /(.*)/));
    const [most = []] = [...groupBy(names, String).values()].toSorted((a, b) => b.length - a.length);
    return most.length >= 2 && most.length > changed.length / 2 ? most[0] : undefined;
  });
  if (fresh && old) return [`use ${fresh} instead of ${old}`];
  const places = changed.map(({ edit }) => stemOf(edit.path));
  return fresh || old ? phrases(places, (list) => `${fresh ? `use ${fresh}` : `stop using ${old}`} in ${list}`) : [];
}

function narrow(symbol: Touched): Touched {
  const part = symbol.name === symbol.declaration.name ? mainPartOf(symbol.edit, symbol.declaration) : undefined;
  return part ? { ...part, name: part.declaration.name } : symbol;
}
