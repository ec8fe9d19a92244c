import type { Declaration } from '../languages/language.ts';
import {
  importedNames,
  newCases,
  newCode,
  newMembers,
  newNames,
  parameterChange,
  replacementIn,
} from '../plan/code-clues.ts';
import { ownLinesIn, type Edit } from '../plan/edits.ts';
import { stemOf } from '../plan/path-kinds.ts';
import type { Topic } from './subject.ts';
import { fileName, phrases, symbolNames, testTitles } from './wording.ts';

interface Touched {
  edit: Edit;
  declaration: Declaration;
  name: string;
}

const CONDITION = /^(?=(?:\} )?(?:else )?if\b|.*(?:&&|\|\|)$)(.*)/;
/** Short names are too common to tell anything. */
const CALL = /(?<![.\w$])([\w$]{6,})\(/;
const EXPECTATION = /^should (not )?(?!work|be |have )([a-z]+(?: [^%\s]+){2,})$/;

/** Subjects for a change of code, best first. Each says only what the symbols and lines show. */
export function codeSubjects(topic: Topic): string[] {
  const { type, edits, refactorings } = topic;
  const isOwn = ({ declaration }: Touched): boolean => !refactorings.explains(declaration);
  const added = touched(edits, 'added').filter(isOwn);
  const removed = touched(edits, 'removed').filter(isOwn);
  const changed = touched(edits, 'changed').filter(
    ({ edit, declaration }) => !refactorings.onlyFollows(edit, declaration),
  );
  const exported = added.filter(({ declaration }) => declaration.exported);
  const additions = (symbols: Touched[]): string[] => phrases(namesOf(symbols), (list) => `add ${list}`);
  const removals = phrases(namesOf(removed), (list) => `remove ${list}`);
  const changes = changeSubjects(changed, topic);
  if (type === 'feat') {
    const newFiles = edits.filter(({ status }) => status === 'added').map(({ path }) => fileName(path));
    // A new type alone seldom is the point.
    const isTypeOnly = newFiles.length === 0 && exported.every(({ declaration }) => declaration.kind === 'type');
    return [
      ...(isTypeOnly ? changed.flatMap(extensionSubjects) : []),
      ...additions(exported),
      ...phrases(newFiles, (list) => `add ${list}`),
      ...changed.flatMap(extensionSubjects),
      ...adoptionSubjects(topic, changed),
      ...additions(added),
      ...changes,
      ...importSubjects(edits),
    ];
  }
  const replacements =
    added.length > 0 ? phrases(namesOf(removed), (list) => `replace ${list} with ${added[0]?.name}`) : [];
  if (type !== 'refactor') return [...changes, ...additions(added), ...removals];
  return [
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

function extensionSubjects({ edit, declaration, name }: Touched): string[] {
  return [
    ...phrases(parameterChange(edit, declaration)?.gained ?? [], (list) => `let ${name} take ${list}`),
    ...phrases(newMembers(edit, declaration), (list) => `add ${list} to ${name}`),
  ];
}

function adoptionSubjects({ links, edits }: Topic, changed: Touched[]): string[] {
  const adopted = links.filter(({ kind, later }) => kind === 'added' && edits.includes(later));
  const [first] = adopted;
  if (!first) return [];
  const names = adopted.map(({ symbol, earlier }) => symbol ?? stemOf(earlier.path));
  if (changed.length === 0) return phrases(names, (list) => `export ${list}`);
  const users = changed.filter(({ edit }) => edit === first.later);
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

function changeSubjects(changed: Touched[], { type, edits, tests }: Topic): string[] {
  const [main] = changed;
  if (!main) return [];
  const resigned = changed.filter(
    ({ edit, declaration }) => declaration.exported && parameterChange(edit, declaration),
  );
  const verb =
    type === 'perf' ? 'cache results in' : type === 'refactor' ? 'rework' : type === 'feat' ? 'extend' : 'adjust';
  const stems = changed.map(({ edit }) => stemOf(edit.path));
  // One detail would misstate a sweep over many symbols.
  const isSweep = changed.length > 3;
  const details = isSweep || type === 'perf' ? [] : detailsOf(main, changed.length === 1);
  const places = [main.name, ...(edits.length === 1 ? [stemOf(main.edit.path)] : [])];
  return [
    ...(type === 'fix' && edits.length === 1 ? expectationsIn(tests) : []),
    ...phrases(namesOf(resigned), (list) => `change the parameters of ${list}`),
    ...details.flatMap((detail) => places.map((place) => `${detail} in ${place}`)),
    ...(isSweep && edits.length > 1 ? phrases(stems, (list) => `${verb} ${list}`) : []),
    ...phrases(namesOf(changed), (list) => `${verb} ${list}`),
  ];
}

/** A fix's one new test often says what it does: "should reject empty names". */
function expectationsIn(tests: readonly Edit[]): string[] {
  const [title = '', ...others] = tests.flatMap(({ after }) => testTitles(after.ownLines));
  const [, not, action] = (others.length === 0 && EXPECTATION.exec(title)) || [];
  return action ? [`${not ? 'do not ' : ''}${action}`] : [];
}

function detailsOf({ edit, declaration }: Touched, isAlone: boolean): string[] {
  const [old, fresh] = (isAlone && replacementIn(edit, declaration)) || [];
  const longest = (names: string[]): string[] => names.toSorted((a, b) => b.length - a.length).slice(0, 1);
  const warns = newCode(edit, declaration).some((text) => /\bwarn\(/.test(text));
  // Text in quotes may be a secret.
  const isPlain = old !== undefined && !/['"]/.test(`${old}${fresh}`);
  return [
    ...(isPlain ? [`use ${fresh} instead of ${old}`, `use ${fresh}`] : []),
    ...(warns ? ['add a warning'] : []),
    ...phrases(newCases(edit, declaration), (list) => `handle ${list}`),
    ...longest(newNames(edit, declaration, CONDITION)).map((name) => `check ${name}`),
    ...longest(newNames(edit, declaration, CALL)).map((name) => `call ${name}`),
  ];
}
