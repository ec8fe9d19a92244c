// Subjects for declarations that were edited, read from their changed lines alone.
import { groupBy, unique } from '../../../common/collections.ts';
import type { Declaration } from '../../graph/language.ts';
import { codeLines, holdsValue, lostNames, newNames, parameterChange, sourceOf } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { mainPartOf } from '../parts.ts';
import { speedUpIn } from '../speed-ups.ts';
import { stemOf } from '../stems.ts';
import { concernOf, conditionsOf, curesOf, detailsOf } from './details.ts';
import { checksOf, refusalsOf } from './guards.ts';
import { calleeOf, changeOf, type Change } from './rewrites.ts';
import { replacedValuesOf } from './values.ts';
import { smallEditsOf } from './small-edits.ts';
import { statementsOf } from './statements.ts';
import type { Topic } from './subject.ts';
import { fileName, lists, phrases, within, type Phrase } from './wording.ts';

export interface Touched {
  edit: Edit;
  declaration: Declaration;
  name: string;
}

type Named = Change & { name: string };

/** No subject could tell of more declarations, and reading them takes time. */
const MAX_READ = 12;
/** A detail may stand for the commit if the declarations that have it hold this share of the changed lines. */
const MAIN_SHARE = 0.5;
const MIN_BARE = 20;
/** A constant holds a function if its first line has an arrow or the keyword. */
const IS_FUNCTION = /^.*(=>|\bfunc)/;

/**
 * `exact` tell all that was done, `cures` the case that is now dealt with, `partial` one thing that was done, and `vague`
 * little more than where. Each list has its best first.
 */
export function changeSubjects(
  changed: readonly Touched[],
  added: readonly Touched[],
  { type, edits, company }: Topic,
): Record<'exact' | 'cures' | 'partial' | 'vague', string[]> {
  const read = changed.slice(0, MAX_READ).map(readChange);
  // A Go type changes whenever one of its fields does, and has no changed line of its own then.
  const changes = read.some((change) => sizeOf(change) > 0) ? read.filter((change) => sizeOf(change) > 0) : read;
  const growth = edits.reduce((sum, { before, after }) => sum + after.ownLines.length - before.ownLines.length, 0);
  const verb =
    { perf: 'speed up', refactor: growth < 0 ? 'simplify' : 'restructure', feat: 'extend' }[type] ?? 'correct';
  const resigned = (isRetyped: boolean): string[] =>
    changed
      .filter(
        ({ edit, declaration }) => declaration.exported && parameterChange(edit, declaration)?.isRetyped === isRetyped,
      )
      .map(({ name }) => name);
  const isPart = changed.length > MAX_READ;
  const isMostlyNew = added.filter(({ declaration }) => declaration.kind !== 'type').length > changed.length;
  const mayCure = !isPart && !isMostlyNew && /^(fix|feat)$/.test(type);
  return {
    exact: isPart || isMostlyNew ? [] : told(changes, smallEditsOf),
    cures: mayCure ? [refusalsOf, curesOf].flatMap((tell) => told(changes, tell)) : [],
    partial: [
      ...(type === 'perf' ? speedSubjects(changes) : []),
      ...(mayCure ? [conditionsOf, checksOf].flatMap((tell) => told(changes, tell)) : []),
      ...(isPart || isMostlyNew ? [] : told(changes, statementsOf)),
      ...lists(resigned(false)).map((list) => `change the parameters of ${list}`),
      ...sweepSubjects(changes),
      ...(isPart
        ? []
        : told(
            changes.filter(({ declaration }) => declaration.kind !== 'type'),
            detailsOf,
          )),
      ...lists(resigned(true)).map((list) => `retype the parameters of ${list}`),
    ],
    vague: outlines(
      changes,
      verb,
      company.some(({ kind }) => kind === 'test'),
    ),
  };
}

/** Short of a well-known way, what got faster tells more than the names that the new lines use. */
function speedSubjects(changes: readonly Named[]): string[] {
  const functions = changes.filter(({ declaration }) => declaration.kind !== 'type');
  return [
    ...told(changes, ({ old, fresh }) => [speedUpIn(old, fresh) ?? []].flat().map(within)),
    ...lists(functions.map(({ name }) => name)).map((list) => `speed up ${list}`),
  ];
}

function readChange({ edit, declaration, name }: Touched): Named {
  const part = name === declaration.name ? mainPartOf(edit, declaration) : undefined;
  if (!part) return { ...changeOf(edit, declaration), name };
  return { ...changeOf(part.edit, part.declaration), name: part.declaration.name.replace(/\.constructor$/, '') };
}

function sizeOf({ old, fresh }: Change): number {
  return old.length + fresh.length;
}

/** The phrases that are true of most of the change, each with the names of its places. */
function told(changes: readonly Named[], phrasesOf: (change: Change) => Phrase[]): string[] {
  const total = (some: readonly Named[]): number => some.reduce((sum, change) => sum + sizeOf(change), 0);
  const found = changes.flatMap((change) => phrasesOf(change).map((phrase) => ({ change, phrase })));
  return [...groupBy(found, ({ phrase }) => phrase('')).values()].flatMap((alike) => {
    const holders = unique(alike.map(({ change }) => change));
    const phrase = alike[0]?.phrase;
    if (!phrase || total(holders) < MAIN_SHARE * total(changes)) return [];
    // The scope gives a rough place, so a phrase that is whole without one may go without.
    const bare = phrase('');
    return [
      ...placesOf(holders).map(phrase),
      ...(phrase('x').startsWith(`${bare} in`) && bare.length > MIN_BARE ? [bare] : []),
    ];
  });
}

/** Ways to say where, fullest first: the declarations, their class, or their files. */
function placesOf(changes: readonly Named[]): string[] {
  const forms = [
    changes.map(({ name }) => name),
    // A member such as `get` or `match` says too little without its class.
    changes.map(({ name }) => name.replace(/^.*\.(?=.*[a-z][A-Z])/, '')),
    changes.map(({ name }) => name.replace(/\..*/, '')),
    changes.map(({ edit }) => fileName(edit.path)),
    changes.map(({ edit }) => stemOf(edit.path)),
  ].map((names) => unique(names));
  return unique(forms.flatMap((names) => (names.length <= 3 ? lists(names).slice(0, 1) : [])));
}

/** For the same edit in most of several symbols. */
function sweepSubjects(changes: readonly Named[]): string[] {
  const [fresh, old] = [newNames, lostNames].map((find) => {
    const names = changes.flatMap(({ edit, declaration, locals }) =>
      find(edit, declaration, /(.*)/).filter((name) => !locals.has(name) && /[a-z][A-Z]|_\w/.test(name)),
    );
    const [most = []] = [...groupBy(names, String).values()].toSorted((a, b) => b.length - a.length);
    return most.length >= 2 && most.length > changes.length / 2 ? most[0] : undefined;
  });
  if (fresh && old) return [`use ${fresh} instead of ${old}`];
  if (old) return [...placesOf(changes).map((place) => `stop using ${old} in ${place}`), `stop using ${old}`];
  return fresh ? placesOf(changes).map((place) => `use ${fresh} in ${place}`) : [];
}

/** Which part of the code changed, and what that part deals with. `verb` is such as "correct". */
function outlines(changes: readonly Named[], verb: string, isTested: boolean): string[] {
  const [main] = changes.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  if (!main) return [];
  const names = changes.map(({ name }) => name);
  const { name, declaration, fresh } = main;
  if (changes.every((change) => change.declaration.kind === 'type'))
    return lists(names).map((list) => `${verb} the type${list.includes(' ') ? 's' : ''} ${list}`);
  const source = sourceOf(main.edit.after, declaration.name);
  const isShort = source.trim().split('\n').length <= 2;
  const isValue = holdsValue(declaration) && isShort && fresh.length === 1;
  const matter = /^(correct|extend)$/.test(verb) ? concernOf(changes) : undefined;
  const concern = matter === name ? undefined : matter;
  // Without a test, nothing shows that the old way was wrong.
  const alter = verb === 'correct' && isTested ? verb : 'change';
  const holders = changes.filter((change) => concern && [...change.old, ...change.fresh].join().includes(concern));
  const callee = main.rewrites.map(({ left }) => calleeOf(left)).find((called) => called && !name.endsWith(called));
  const isAbsent = (side: 'before' | 'after'): boolean =>
    holders.every((change) => !sourceOf(change.edit[side], change.declaration.name).includes(concern ?? ''));
  const use = isAbsent('after') ? 'stop using' : isAbsent('before') && 'use';
  const isReordered = changes.every(({ edit }) => codeLines(edit.before).length + codeLines(edit.after).length === 0);
  const isTable = holdsValue(declaration) && !IS_FUNCTION.test(source);
  const isAlone = changes.length === 1 && verb === 'correct';
  return [
    ...(isAlone && isValue && !/=>|\bfunc/.test(fresh.join()) ? [`${verb} the value of ${name}`] : []),
    ...(verb === 'correct' && isReordered
      ? placesOf(changes).map((place) => `reorder the ${isTable ? 'entries' : 'steps'} of ${place}`)
      : []),
    ...(concern && use ? placesOf(holders).map((place) => `${use} ${withPackage(concern, holders)} in ${place}`) : []),
    ...(/^(correct|extend)$/.test(verb) ? told(changes, replacedValuesOf) : []),
    ...(holders.length === 1 ? [`${alter} how ${holders[0]?.name} handles ${concern}`] : []),
    ...(concern
      ? [
          ...placesOf(holders).map((place) => `${alter} ${concern} handling in ${place}`),
          // A variable's name means nothing without its place.
          ...(holders.some((change) => isVariable(concern, change)) ? [] : [`${alter} the handling of ${concern}`]),
        ]
      : []),
    ...(isAlone && fresh.length > 0 && fresh.every((text) => text.startsWith('return'))
      ? [`${verb} what ${name} returns`]
      : []),
    ...(isAlone && callee ? placesOf(changes).map((place) => `${alter} the call of ${callee} in ${place}`) : []),
    ...placesOf(changes).map((place) => `${verb} ${place}`),
    ...phrases(
      changes.map(({ edit }) => stemOf(edit.path)),
      (list) => `${verb} ${list}`,
    ),
  ];
}

function isVariable(name: string, { locals }: Change): boolean {
  return locals.has(name) || /^[a-z]/.test(name);
}

/** `time.Second` for `Second`, since a name from another Go package says little by itself. */
function withPackage(name: string, changes: readonly Change[]): string {
  const names = changes.flatMap(({ edit, old, fresh }) =>
    ([...old, ...fresh].join().match(/\w+\.\w+/g) ?? []).filter((full) => {
      const [owner, member] = full.split('.');
      return (
        member === name && [edit.before, edit.after].some(({ text }) => new RegExp(`["/]${owner}"$`, 'm').test(text))
      );
    }),
  );
  return names[0] ?? name;
}
