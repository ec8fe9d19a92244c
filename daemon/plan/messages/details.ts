// What stands out in a change that is too large to be told whole.
import { groupBy, unique } from '../../../common/collections.ts';
import { lastPart } from '../../graph/language.ts';
import { growthOf, KEYWORDS, newCases, sourceOf, STRING } from '../code-clues.ts';
import { flowCuresOf } from './flow.ts';
import type { Change } from './rewrites.ts';
import { isVerb } from './sentences.ts';
import { lists, within, type Phrase } from './wording.ts';

const CONDITION = /^(?:\} )?(?:else )?if\b|^(?:&&|\|\|)|(?:&&|\|\|)$/;
const IF = /^(?:\} else )?if (?:\((.*?)\)(?: \{| return.*| continue;?)?|(.*) \{)$/;
/** One line of a condition that has several. */
const TERM = /^([\w$.!]+(?: [<>=!]+ [\w$.-]+)?) (?:&&|\|\|)$/;
const CALL = /((?:[\w$]+\.)?[A-Za-z_$][\w$]*)(?:<[^()]*>)?\(/g;
const NULL_TEST = /([\w$.]+) [=!]==? (?:nil|null|undefined)\b/g;
const EMPTY_TEST = /len\(([\w.]+)\) (?:[=!]=|>) 0|([\w$.]+)\.length(?: (?:[=!]==?|>) 0|\)| &&)/g;
/** A value or a function of the project's own. A method that is called says little without its receiver. */
const CHECKED = /(?<![\w$.])([A-Za-z_$][\w$]*)(?![\w$.])|\.([A-Za-z_$][\w$]*)(?![\w$(])/g;
/** A label, or a member of an enum that something is compared with. */
const CASE = /^case (?:[A-Z]\w*\.)?([\w.]{4,}):|=== (?:\w+\.)?[A-Z]\w*\.([A-Z]\w{3,})\b/g;
const PROPERTY = /^([A-Za-z]\w{3,}): .*,$/g;
const HEADER = /\.[sS]et(?:Header)?\(['"]([A-Z][a-z]+(?:-[A-Z][a-z]+)+)['"]/g;
const LISTED_HEADER = /[hH]eaders?(?:\(\))?\.[sS]et\(['"]([A-Za-z-]+)['"]/g;
const ASSIGNMENT = /^[\w$.!]+\.([\w$]{4,}) = /g;
/** Every program calls these, so they tell nothing of this one. */
const COMMONPLACE = new Set(
  `append make len cap push pop map filter forEach some every find join split slice includes has get set add test keys
  values entries then toString String Sprintf Errorf Error New Join Split Contains HasPrefix HasSuffix startsWith endsWith
  indexOf charCodeAt isArray replace resolve call apply catch switch super else range bool int error byte nil ctx
  replaceAll trim __DEV__ static readonly private protected public override abstract constructor console`.split(/\s+/),
);
/** A variable or a field, but no type, no label, nothing that is called, and no package in front of a call. */
const VALUE = /(?<![\w$.])[a-z][\w$]{3,}(?![\w$(<]|\.[A-Z])|(?<=\.)[A-Za-z][\w$]{3,}(?![\w$(<{])/g;
const VAGUE =
  /^(delete|switch|yield|class|catch|finally|static|satisfies|globalThis|values?|results?|data|items?|options|opts|args|index|self|types?|name|node|unknown|never|extends|infer|keyof|private|public|readonly|default|defer|struct|interface|[cC]ontext|config)$/;
/** A guard or a call is the point of a change only if there is little else. */
export const FEW_LINES = 12;

/** Well-known kinds of cure that the changed lines show, most telling first. */
export function curesOf(change: Change): Phrase[] {
  const { edit, declaration, old, fresh } = change;
  if (fresh.length > FEW_LINES) return [];
  const starts = (pattern: RegExp): boolean => growthOf(pattern, old, fresh) > 0;
  const absent = edit.path.endsWith('.go') ? 'nil' : 'missing';
  const tested = (pattern: RegExp): string[] =>
    gainedIn(change, pattern, CONDITION)
      .map(shortName)
      .filter((name) => name.length > 3 && !KEYWORDS.has(name))
      // A test that was only spelled otherwise is not new.
      .filter((name) => !old.some((line) => CONDITION.test(line) && line.includes(name)));
  const cases = gainedIn(change, CASE).filter((name) => !old.join().includes(name));
  return [
    ...(starts(/\.R?Lock\(\)/) ? ['hold the lock'] : []),
    ...(starts(/\batomic\.(Load|Store|Add)/) ? ['use atomic access'] : []),
    ...(starts(/^(\} )?catch\b|\.catch\(/) ? ['catch errors'] : []),
    ...(starts(/^(\} )?finally\b/) ? ['clean up after errors'] : []),
    ...flowCuresOf(change),
    ...lists(gainedIn(change, /^defer ([\w.]+)\.Close\(\)/g)).map((list) => `close ${list} on return`),
    ...(starts(/\.replace(All\(|\(\/.*\/\w*g\w*,)/) && !starts(/\.replace(All)?\(/) ? ['replace every match'] : []),
    ...(starts(/\bthrow new /) && !starts(/\bthrow /) ? ['throw Error objects'] : []),
    ...lists([...newCases(edit, declaration), ...cases]).map((list) => `handle ${list}`),
    ...lists(droppedCases(change)).map((list) => `stop handling ${list}`),
    ...lists(falsyIn(change)).map((list) => `handle falsy ${list}`),
    ...lists(gainedIn(change, HEADER)).map((list) => `set ${list}`),
    ...gainedIn(change, LISTED_HEADER).map((name) => `set the ${name} header`),
    ...lists(tested(NULL_TEST)).map((list) => `handle ${absent} ${list}`),
    ...lists(tested(EMPTY_TEST)).map((list) => `handle empty ${list}`),
    ...(starts(/^(if|for)\b.*\b(\w{1,3} (<|>=) 0|\w ?\+ ?1 <=? (len\(|[\w.]+\.length))/) ? ['check bounds'] : []),
    ...lists(
      gainedIn(change, /\bawait (?:[\w$]+\.)*([\w$]+)\(/g).filter(
        (name) => old.join().includes(`${name}(`) && !COMMONPLACE.has(name),
      ),
    ).map((list) => `await ${list}`),
    ...(fresh.length <= 2 && starts(/\.(toLowerCase|ToLower|EqualFold)\(/) ? ['ignore case'] : []),
    ...(fresh.length <= 2 && starts(/\.(trim|TrimSpace)\(/) ? ['trim whitespace'] : []),
    ...(starts(/\bwarn\(/) ? ['add a warning'] : []),
  ].map(within);
}

/** The change with its old and new lines swapped, so that what it lost can be read as a gain. */
function reversed(change: Change): Change {
  const { edit, old, fresh } = change;
  return { ...change, edit: { ...edit, before: edit.after, after: edit.before }, old: fresh, fresh: old };
}

function droppedCases(change: Change): string[] {
  const isRemoval = change.fresh.length === 0 && change.old.some((line) => line.startsWith('case '));
  return isRemoval ? newCases(reversed(change).edit, change.declaration) : [];
}

/** The values that were tested for truth, and are now only tested for being there. */
function falsyIn({ rewrites }: Change): string[] {
  return rewrites
    .filter(({ gone, come }) => gone.length === 0 && /^!==? (null|undefined)$/.test(come.join(' ')))
    .flatMap(({ left }) => /(?:if \(|&&) ((?:[\w$]+ \. )*[\w$]+)$/.exec(left.slice(-9).join(' '))?.[1] ?? [])
    .map((tokens) => shortName(tokens.replaceAll(' ', '')));
}

/** The one condition that came or went, in its own words if they are few and plain. */
export function conditionsOf({ old, fresh, rewrites }: Change): Phrase[] {
  if (fresh.length > FEW_LINES) return [];
  const condition = [...old, ...fresh].some((line) => IF.test(line)) ? IF : TERM;
  const [lost = [], gained = []] = [old, fresh].map((lines) =>
    lines.flatMap(
      (line) =>
        condition
          .exec(line)
          ?.slice(1)
          .find(Boolean)
          ?.replace(/\b(this|[a-z])\??\.|!(?=\.)/g, '') ?? [],
    ),
  );
  const isPlain = (text: string): boolean =>
    /^[\w$.!]+( (?:[<>]=?|[=!]==?) [\w$.-]+)?$/.test(text) && /\w{3}/.test(text) && !/\b(err|ok|__DEV__)\b/.test(text);
  const checkOf = (text: string): string => (text.includes(' ') ? text : text.replace(/^!+/, ''));
  const termsOf = (conditions: string[]): string[] => conditions.flatMap((text) => text.split(/ (?:&&|\|\|) /));
  const [before, after] = [termsOf(lost), termsOf(gained)];
  const [come, gone] = [
    unique(after.filter((term) => !before.includes(term))),
    unique(before.filter((term) => !after.includes(term))),
  ];
  const [only = ''] = [...come, ...gone];
  if (come.length + gone.length !== 1 || !isPlain(only) || rewrites.length > 3) return [];
  return [within(`${come.length > 0 ? 'check' : 'stop checking'} ${only.includes(' ') ? 'for ' : ''}${checkOf(only)}`)];
}

/** What a declaration newly calls, checks or sets, or no longer does. */
export function detailsOf(change: Change): Phrase[] {
  const { old, fresh, locals } = change;
  const back = reversed(change);
  const telling = (names: string[]): string[] =>
    names
      .filter((name) => !locals.has(name) && !COMMONPLACE.has(lastPart(name)) && !KEYWORDS.has(name))
      .map((name) => (locals.has(name.replace(/\..*/, '')) ? lastPart(name) : shortName(name)))
      .filter((name) => /[a-z][A-Z]|_\w|\./.test(name) || name.length >= 7);
  const [[called, ...calledToo], [dropped, ...droppedToo]] = [
    telling(gainedIn(change, CALL)),
    telling(gainedIn(back, CALL)),
  ];
  const [checked, unchecked] = [change, back].map((side) => telling(gainedIn(side, CHECKED, CONDITION))[0]);
  const isSmall = fresh.length <= FEW_LINES;
  const swap =
    called &&
    dropped &&
    called !== dropped &&
    calledToo.length + droppedToo.length <= 1 &&
    `use ${called} instead of ${dropped}`;
  return [
    ...(swap ? [within(swap)] : []),
    ...[
      isSmall && checked && `check ${checked}`,
      isSmall && called && calledToo.length === 0 && actionOf(called),
      fresh.length <= FEW_LINES / 2 && called && calledToo.length <= 1 && `${dropped ? 'use' : 'call'} ${called}`,
      ...(isSmall
        ? lists([
            ...telling(gainedIn(change, ASSIGNMENT)),
            ...(fresh.length <= 3 ? gainedIn(change, PROPERTY) : []),
          ]).map((list) => `set ${list}`)
        : []),
      fresh.length <= old.length && dropped && !called && `stop calling ${dropped}`,
      fresh.length <= old.length && unchecked && !checked && `stop checking ${unchecked}`,
    ].flatMap((text) => (text ? [within(text)] : [])),
  ];
}

/** A function that is named for what it does says so itself: "escape quotes" for `escapeQuotes`. */
export function actionOf(name: string): string | undefined {
  const [verb = '', ...rest] = /^[a-z]+([A-Z][a-z]+)+$/.test(name) ? name.split(/(?=[A-Z])/) : [];
  return /^(use|handle|run|call|make)$/.test(verb) || !isVerb(verb) || /^(Any|All|None|One)$/.test(rest.join(''))
    ? undefined
    : [verb, ...rest].join(' ').toLowerCase();
}

/** The value that the changed lines are most about: one that many of them name, and that was there before. */
export function concernOf(changes: readonly Change[]): string | undefined {
  const mentions = changes.flatMap(({ edit, declaration, old, fresh, locals, rewrites }) => {
    const known = new Set(sourceOf(edit.before, declaration.name).match(/[\w$]+/g));
    const isMatter = (name: string): boolean =>
      (known.has(name) || !locals.has(name)) &&
      !KEYWORDS.has(name) &&
      !COMMONPLACE.has(name) &&
      !VAGUE.test(name) &&
      !declaration.name.toLowerCase().split('.').includes(name.toLowerCase());
    const names = [...old, ...fresh].flatMap((line) => unique(codeOf(line).match(VALUE) ?? []).filter(isMatter));
    // A name that was itself edited counts double.
    const edited = new Set(rewrites.flatMap(({ gone, come }) => [...gone, ...come]));
    return [...names, ...names.filter((name) => edited.has(name))];
  });
  // A longer name is more likely to be one of this project's own.
  const pointsOf = ([name, all]: [string, string[]]): number => all.length * Math.min(name.length, 10) ** 0.75;
  return [...groupBy(mentions, String)].toSorted((a, b) => pointsOf(b) - pointsOf(a))[0]?.[0];
}

function codeOf(line: string): string {
  // A quote that is left over opens a text that goes on in the next line, or is part of a pattern.
  return line
    .replace(/\\./g, '')
    .replace(STRING, '0')
    .replace(/(\/\/|['"`]).*/, '');
}

/** What `pattern` finds in new lines and nowhere in the old declaration. `where` picks the lines. */
function gainedIn({ edit, declaration, fresh }: Change, pattern: RegExp, where = /./): string[] {
  const found = (lines: string[]): string[] =>
    lines.flatMap((line) => {
      const code = pattern.source.includes('"') ? line : codeOf(line);
      return Array.from(code.matchAll(pattern), (match) => match.slice(1).find(Boolean) ?? '');
    });
  const source = sourceOf(edit.before, declaration.name).split('\n');
  const known = new Set(found(source.map((line) => line.trim().slice(0, 400))));
  return unique(found(fresh.filter((line) => where.test(line)))).filter((name) => !known.has(name));
}

/** Without `this` or a receiver of a letter or two. */
function shortName(path: string): string {
  return path
    .replace(/^(this|\w{1,2})\./, '')
    .split('.')
    .slice(-2)
    .join('.');
}
