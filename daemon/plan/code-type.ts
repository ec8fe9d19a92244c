// Whether a change of code is a feature, a fix, a speed-up or a refactoring. Nothing in the code says so for certain.
// Each sign gives points to some types, the habits of the repository add theirs, and the type with the most wins.
import { remember } from '../../common/collections.ts';
import { lastPart, TOP_LEVEL, type Declaration } from '../graph/language.ts';
import { codeLines, growthOf, isComment, newMembers, newNames, parameterChange } from './code-clues.ts';
import type { Edit } from './edits.ts';
import type { Habits } from './habits.ts';
import { changeOf, type Change } from './messages/rewrites.ts';
import { documentedSubjects, entrySubjects, optionSubjects, settingSubjects } from './messages/surfaces.ts';
import { tidyingOf } from './messages/tidying.ts';
import { altersTypesOnly } from './messages/values.ts';
import { isChangeset, noteIn, type Note } from './notes.ts';
import type { Refactorings } from './refactorings.ts';
import { speedUpIn } from './speed-ups.ts';

const TYPES = ['fix', 'feat', 'refactor', 'perf'] as const;
const HABIT_WEIGHT = 0.6;
const FEW_LINES = 4;
const MANY_LINES = 25;
const SPEED =
  /\b(perf\b|performance|faster|fast.path|allocat|hot path|overhead|quadratic|linear scan|optimi[sz](ation|ed):)/i;
const SLOWDOWN = /\b(hurts|at the (cost|expense) of) performance/i;
/** A comment that tells what would go wrong, and a test of what must not happen. Both mostly come with a fix. */
const WARNING = /\b(otherwise|would|must|avoid|prevent|workaround)\b/i;
const NEGATIVE_TITLE = /^(it|test)\(.*(\bnot|n't|\bnever)\b/m;

export interface CodeChange {
  code: readonly Edit[];
  /** The tests, docs and all else of the same topic. */
  others: readonly Edit[];
  habits: Habits;
  refactorings: Refactorings;
}

type Sign = [isSeen: boolean, points: Partial<Record<(typeof TYPES)[number], number>>];

export function typeOfCode(change: CodeChange): string {
  const note = noteIn(change.others, change.code);
  if (note?.type) return note.type;
  const signs = signsOf(change, note).filter(([isSeen]) => isSeen);
  const paths = change.code.map(({ path }) => path);
  const scores = TYPES.map((type) => {
    const habit = HABIT_WEIGHT * Math.log(change.habits.shareOf(type, paths));
    return { type, score: signs.reduce((sum, [, points]) => sum + (points[type] ?? 0), habit) };
  });
  return scores.toSorted((a, b) => b.score - a.score)[0]?.type ?? 'fix';
}

function signsOf({ code, others, refactorings }: CodeChange, note: Note | undefined): Sign[] {
  const own = (how: 'added' | 'removed'): Declaration[] =>
    code.flatMap(({ symbols }) => symbols[how]).filter((one) => one.name !== TOP_LEVEL && !refactorings.explains(one));
  const changed = code.flatMap((edit) => edit.symbols.changed.map((symbol) => ({ edit, symbol })));
  const published = changed.filter(({ symbol }) => symbol.exported);
  const offered = own('added').filter(({ exported }) => exported);
  const members = published.flatMap(({ edit, symbol }) => newMembers(edit, symbol));
  const signatures = published.flatMap(({ edit, symbol }) => parameterChange(edit, symbol) ?? []);
  const [old = [], fresh = []] = (['before', 'after'] as const).map((side) =>
    code.flatMap((edit) => codeLines(edit[side])).map(({ text }) => text),
  );
  const comments = linesOf(code, 'after').filter(isComment).join('\n');
  const tests = linesOf(
    others.filter(({ kind }) => kind === 'test'),
    'after',
  ).join('\n');
  const newWords = changed.flatMap(({ edit, symbol }) => newNames(edit, symbol, /(.*)/));
  const isNew = code.some(({ status }) => status === 'added');
  const isTested = (name: string): boolean => tests.includes(lastPart(name));
  const isMoved = ({ status, symbols }: Edit): boolean =>
    status === 'moved' || symbols.added.some((one) => refactorings.explains(one));
  const hasSymbols = code.some(({ before }) => before.declarations.length > 0);
  const gains = (pattern: RegExp): boolean => growthOf(pattern, old, fresh) > 0;
  const freshCode = fresh.join('\n');
  // A helper is named where it is declared and where it is called. What is named only once is for others to call.
  const isUnused = ({ name }: Declaration): boolean => freshCode.split(lastPart(name), 3).length < 3;
  const changes = new Map<Declaration, Change>();
  const onlyHas = (isKind: (change: Change) => boolean): boolean =>
    changed.length > 0 &&
    changed.every(({ edit, symbol }) => isKind(remember(changes, symbol, () => changeOf(edit, symbol))));
  const tellsOfSpeed = SPEED.test(comments) && !SLOWDOWN.test(comments);
  const hasNewOption =
    members.length === 0 && changed.some(({ edit, symbol }) => optionSubjects(edit, symbol).length > 0);
  const hasNewParameter = hasNewOption || signatures.some(({ gained }) => gained.length > 0);
  const surfaces = [
    ...entrySubjects(code),
    ...settingSubjects(code, others, 'added'),
    ...documentedSubjects(code, others),
  ];
  const isOnlyAdded = changed.length === 0 && (isNew || offered.length > 0 || old.length === 0);
  return [
    [true, { fix: 0.25, feat: -0.25 }],
    [tests !== '', { fix: 1.5, feat: 1, refactor: -0.25 }],
    [/#\d{3,}|issues\/\d/.test(tests + comments), { fix: 1 }],
    [isNew || offered.length > 0, { feat: 0.75 }],
    [members.length > 0, { feat: 1.5 }],
    [hasNewParameter, { feat: 1.5 }],
    [isOnlyAdded && (isNew || hasSymbols), { feat: 2.5 }],
    [surfaces.length > 0, { feat: 2 }],
    [[...offered.map(({ name }) => name), ...members].some(isTested), { fix: -0.25, feat: 0.25 }],
    [own('added').length > offered.length, { fix: -0.25 }],
    [gains(/^case /), { fix: -0.25, feat: 0.5 }],
    [gains(/\bif\b|&&|\|\|/), { feat: 0.25, refactor: -0.25 }],
    [/^\/?\*/m.test(comments), { feat: 0.5 }],
    [offered.length === 0 && /^\/\//m.test(comments), { fix: 0.25 }],
    [others.some((edit) => edit.kind === 'docs' && !isChangeset(edit)), { fix: -0.5, feat: 1.5 }],
    [note?.isPatch === true, { fix: 1.5, perf: 1, feat: -3 }],
    [fresh.length + old.length <= FEW_LINES && members.length === 0 && !hasNewParameter, { fix: 0.25, feat: -0.75 }],
    [fresh.length - old.length > MANY_LINES, { feat: 0.25 }],
    [fresh.length < old.length, { refactor: 1.25, feat: -0.75 }],
    [old.length > 2 * FEW_LINES && fresh.length < 1.5 * old.length, { fix: -0.25, refactor: 0.25 }],
    [own('removed').length > 0 || code.some(({ status }) => status === 'removed'), { fix: -0.5, refactor: 0.75 }],
    [code.some(isMoved), { refactor: 1.25 }],
    [changed.length === 0 && offered.length === 0 && hasSymbols, { refactor: 1 }],
    [signatures.some(({ gained, isRetyped }) => gained.length === 0 && !isRetyped), { refactor: 1 }],
    [newWords.some((name) => /cache|memoi[sz]|^memo$/i.test(name)), { perf: 1 }],
    [!hasNewParameter && WARNING.test(comments), { feat: -0.75, refactor: -0.5 }],
    [!hasNewParameter && NEGATIVE_TITLE.test(tests), { feat: -0.5 }],
    [offered.length > 0 && code.filter(addsExports).every(isInner), { feat: -0.5 }],
    [offered.some(isUnused), { feat: 0.75 }],
    // A change of behaviour would have come with a test.
    [tests === '' && tellsOfSpeed, { perf: 1.5 }],
    [tests === '' && !tellsOfSpeed && speedUpIn(old, fresh) !== undefined, { perf: 3.5 }],
    [tests === '' && onlyHas(altersTypesOnly), { refactor: 2 }],
    [!isNew && offered.length === 0 && onlyHas((change) => tidyingOf(change).length > 0), { refactor: 5 }],
    [tellsOfSpeed || /Benchmark|\bbench\(/.test(tests), { perf: 2.5 }],
  ];
}

function addsExports({ symbols }: Edit): boolean {
  return symbols.added.some(({ exported }) => exported);
}

/** What such a file exports is for the project's own code. */
function isInner({ path }: Edit): boolean {
  return /(^|\/)(internal|_?utils?|shared)[/.]/.test(path);
}

function linesOf(edits: readonly Edit[], side: 'before' | 'after'): string[] {
  return edits.flatMap((edit) => edit[side].ownLines).map(({ text }) => text);
}
