import { lastPart, TOP_LEVEL, type Declaration } from '../../graph/language.ts';
import { newMembers, parameterChange, sourceOf } from '../code-clues.ts';
import { ownLinesIn, type Edit, type Version } from '../edits.ts';
import { noteIn } from '../notes.ts';
import { stemOf } from '../stems.ts';
import { vaguely, type Candidate } from './candidates.ts';
import { changeSubjects, type Touched } from './change-subjects.ts';
import { folderSubjects } from './folders.ts';
import { foremost, listed } from './foremost.ts';
import { helpersAmong, helperSubjects } from './helper-subjects.ts';
import { importSubjects } from './import-subjects.ts';
import { noteSubjects } from './note-subjects.ts';
import { shortened } from './sentences.ts';
import { commentSubjects, purposeOf } from './stated.ts';
import type { Topic } from './subject.ts';
import { documentedSubjects, entrySubjects, optionSubjects, settingSubjects } from './surfaces.ts';
import { titleSubjects } from './titles.ts';
import { fileName, lists, phrases, symbolNames } from './wording.ts';

/** Subjects for a change of code, best first: what the author wrote about it, and then what its symbols and lines show. */
export function codeSubjects(topic: Topic): Candidate[] {
  const { type, edits, company, refactorings } = topic;
  const isOwn = ({ declaration }: Touched): boolean => !refactorings.explains(declaration);
  const [come = [], gone = []] = (['added', 'removed'] as const).map((how) =>
    withoutMembers(touched(edits, how).filter(isOwn)),
  );
  // A symbol that was edited on its way to another file is neither new nor gone.
  const carried = come.filter((symbol) => gone.some((old) => old.name === symbol.name && isAlike(old, symbol)));
  const [added = [], removed = []] = [come, gone].map((symbols) =>
    symbols.filter(({ name }) => !namesOf(carried).includes(name)),
  );
  const moves = listed(carried).map((list) => `move ${list} to ${fileName(carried[0]?.edit.path ?? '')}`);
  const changed = touched(edits, 'changed').filter(
    ({ edit, declaration }) => !refactorings.onlyFollows(edit, declaration),
  );
  // A method of a private type is no more public than its type.
  const exported = added.filter(({ declaration, name }) => declaration.exported && !/^[a-z]\w*\./.test(name));
  const additions = (symbols: Touched[]): string[] => listed(foremost(symbols)).map((list) => `add ${list}`);
  const goneFiles = edits.filter(({ status }) => status === 'removed');
  const isWholeFiles = removed.every(({ edit }) => goneFiles.includes(edit));
  const removals = [
    ...folderSubjects(topic.folder, 'remove'),
    ...(isWholeFiles
      ? phrases(
          goneFiles.map(({ path }) => fileName(path)),
          (list) => `remove ${list}`,
        )
      : []),
    ...listed(foremost(removed)).map((list) => `remove ${list}`),
  ];
  const { exact, cures, partial, vague } = changeSubjects(changed, added, topic);
  const { told: notes, named, terse } = noteSubjects(noteIn(company, edits));
  // A refactoring or a speed-up changes nothing for a user, so to say where it lies is to say enough.
  const weakly = /^(fix|feat)$/.test(type) ? vaguely : (subjects: string[]): Candidate[] => subjects;
  const changes = [...exact, ...cures, ...weakly(partial), ...terse, ...weakly(vague)];
  const { commands: titles, cases } = titleSubjects(edits, company, type);
  const helpers = helpersAmong(added, changed);
  const isNamedIn = (some: readonly Edit[], name: string): boolean =>
    some.some(({ after }) => after.ownLines.some(({ text }) => text.includes(lastPart(name))));
  const isTested = (name: string): boolean => isNamedIn(company, name);
  // What a new helper returns to its own test is nothing that a user sees.
  const hasTestedHelper = helpers.some(({ name }) => isTested(name));
  const commands = titles.filter((subject) => !(hasTestedHelper && subject.startsWith('return ')));
  const tested = [...commands, ...named, ...cases];
  if (type === 'feat') {
    const newFiles = edits.filter(({ status }) => status === 'added').map(({ path }) => fileName(path));
    const isDocumented = (name: string): boolean =>
      isNamedIn(
        company.filter(({ kind }) => kind === 'docs'),
        name,
      );
    const documented = documentedSubjects(edits, company);
    // A new type alone seldom is the point.
    const isTypeOnly = newFiles.length === 0 && exported.every(({ declaration }) => declaration.kind === 'type');
    return [
      ...notes,
      ...entrySubjects(edits),
      ...(newFiles.length === 0 ? changed.flatMap(({ edit, declaration }) => optionSubjects(edit, declaration)) : []),
      ...(newFiles.length === 0 ? settingSubjects(edits, company, 'added') : []),
      ...(isTypeOnly && changed.length > 0
        ? exported.flatMap(({ edit, declaration }) => optionSubjects(edit, declaration))
        : []),
      ...(isTypeOnly ? [...documented, ...changed.flatMap(extensionSubjects)] : []),
      ...purposeSubjects(foremost(exported)),
      ...documented,
      // New symbols that no test names and that old code calls are helpers, and the tests know what they are for.
      ...(changed.length > 0 && !exported.some(({ name }) => isTested(name)) ? tested : []),
      ...(exported.every((one) => helpers.includes(one) && !isDocumented(one.name))
        ? helperSubjects(helpers, edits)
        : []),
      ...additions(exported),
      ...moves,
      ...folderSubjects(topic.folder, 'add'),
      ...vaguely(phrases(newFiles, (list) => `add ${list}`)),
      ...vaguely(
        lists(exported.flatMap(({ name }) => /^(.+)\./.exec(name)?.[1] ?? [])).map((list) => `extend ${list}`),
      ),
      ...changed.flatMap(extensionSubjects),
      ...tested,
      ...commentSubjects(edits),
      ...exact,
      ...cures,
      ...(changed.length > 0 ? vaguely(adoptionSubjects(topic, changed)) : adoptionSubjects(topic, changed)),
      ...vaguely(additions(added)),
      ...changes,
      ...importSubjects(edits),
    ];
  }
  const imports = importSubjects(edits);
  const comments = commentSubjects(edits);
  // The name of a Go test is a few words without grammar, so a cure that the lines show says it better.
  const situations = edits[0]?.path.endsWith('.go') ? [...cures, ...cases] : [...cases, ...cures];
  const renamed = new Set(refactorings.renames.values());
  const members = exported.filter(({ name }) => name.includes('.') && !renamed.has(name.replace(/\..*/, '')));
  if (type === 'fix')
    return [
      ...notes,
      ...commands,
      ...named,
      ...settingSubjects(edits, company, 'added'),
      ...settingSubjects(edits, company, 'removed'),
      ...vaguely(additions(members)),
      // That something was changed says less than the case that it was changed for.
      ...exact.filter((subject) => !/^change (what|the (return )?type) /.test(subject)),
      ...situations,
      ...comments,
      ...helperSubjects(helpers, edits),
      ...vaguely(reshuffleSubjects(topic)),
      ...changes,
      ...vaguely(additions(added)),
      ...vaguely([...moves, ...removals]),
      ...imports,
    ];
  if (type !== 'refactor') return [...notes, ...comments, ...changes, ...additions(added), ...removals, ...imports];
  const [successor] = added.filter(({ declaration }) => declaration.kind === removed[0]?.declaration.kind);
  const users = changed.filter(({ edit }) => edit.before.ownLines.length > 0);
  const parts = added.filter(({ declaration }) => declaration.kind === 'function' || !declaration.exported);
  const extractions = removed.length === 0 && users.length > 0 ? listed(parts) : [];
  return [
    ...notes,
    ...settingSubjects(edits, company, 'removed'),
    ...reshuffleSubjects(topic),
    ...moves,
    ...(successor ? listed(removed).map((list) => `replace ${list} with ${successor.name}`) : []),
    ...(successor && removed.length === 1
      ? [`replace ${lastPart(removed[0]?.name ?? '')} with ${lastPart(successor.name)}`]
      : []),
    ...removals,
    ...extractions.flatMap((list) => [
      ...(users.length === 1 ? [`extract ${list} from ${users[0]?.name}`] : []),
      `extract ${list}`,
    ]),
    ...changes,
    ...additions(added),
    ...imports,
  ];
}

/** The symbols that matter most come first: exported ones, then those with the most changed lines. */
function touched(edits: readonly Edit[], how: keyof Edit['symbols']): Touched[] {
  const all = edits.flatMap((edit) =>
    edit.symbols[how].flatMap((declaration) => {
      const lines = ownLinesIn(how === 'removed' ? edit.before : edit.after, declaration).length;
      const weight =
        lines * (declaration.exported ? 3 : 1) * (/^(type|constant|variable)$/.test(declaration.kind) ? 0.3 : 1);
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

/** Whether half the lines of a symbol that went are in one that came. A name such as `parse` proves nothing by itself. */
function isAlike(gone: Touched, come: Touched): boolean {
  const linesOf = (version: Version, { name }: Declaration): string[] => sourceOf(version, name).match(/\w.*/g) ?? [];
  const fresh = new Set(linesOf(come.edit.after, come.declaration));
  const [head = '', ...body] = linesOf(gone.edit.before, gone.declaration);
  const old = body.length > 0 ? body : [head];
  return 2 * old.filter((line) => fresh.has(line)).length >= old.length;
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
  const isMember = (name: string): boolean => name.includes('.') && moves.has(name.replace(/\..*/, ''));
  const moved = [...moves].filter(([name]) => involved.has(name) && !isMember(name));
  const homes = new Set(moved.map(([, path]) => fileName(path)));
  const home = homes.size === 1 ? ` to ${[...homes].join('')}` : '';
  return [
    ...(renamed.length === 1
      ? renamed.flatMap(([old, fresh]) => [old, lastPart(old)].map((name) => `rename ${name} to ${lastPart(fresh)}`))
      : []),
    ...lists(renamed.map(([old]) => old)).map((list) => `rename ${list}`),
    ...lists(moved.map(([name]) => name)).map((list) => `move ${list}${home}`),
  ];
}

/** One new symbol can be told with what its doc comment says of it. */
function purposeSubjects([only, ...others]: Touched[]): string[] {
  const purpose = only && others.length === 0 && purposeOf(only.edit, only.declaration);
  const subject = purpose && !/^(return|do not)\b/.test(purpose) && shortened(`add ${only.name} to ${purpose}`);
  return only &&
    subject &&
    subject.split(' ').length > 4 &&
    !subject.toLowerCase().endsWith(` ${only.name.toLowerCase()}`)
    ? [subject]
    : [];
}

function extensionSubjects({ edit, declaration, name }: Touched): string[] {
  return [
    ...lists(declaration.exported ? (parameterChange(edit, declaration)?.gained ?? []) : []).map(
      (list) => `let ${name} take ${list}`,
    ),
    ...lists(newMembers(edit, declaration)).map((list) => `add ${list} to ${name}`),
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
