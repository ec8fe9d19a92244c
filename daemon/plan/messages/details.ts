import type { Declaration } from '../../graph/language.ts';
import { changedCode, lostNames, newArgument, newCases, newNames, replacementIn } from '../code-clues.ts';
import type { Edit } from '../edits.ts';
import { phrases } from './wording.ts';

const CONDITION = /^(?=(?:\} )?(?:else )?if\b|.*(?:&&|\|\|)$)(.*)/;
/** Short names are too common to tell anything. */
const CALL = /(?<![.\w$])([\w$]{6,})\(/;
const METHOD_CALL = /\.([\w$]{6,})\(/;
const ASSIGNMENT = /^[\w$.!]+\.([\w$]{4,}) = /;
const ANYWHERE = /(.*)/;
/** A plain word in a list. Other text in quotes may be a secret. */
const LIST_ITEM = /^(['"])[a-z][a-z/+.-]{1,24}\1,$/;

/** What a declaration's changed lines newly do or no longer do, most telling first. Each reads on with "in PLACE". */
export function detailsOf(edit: Edit, declaration: Declaration, isAlone: boolean): string[] {
  const [old, fresh] = (isAlone && replacementIn(edit, declaration)) || [];
  // Text in quotes may be a secret.
  const isPlain = old !== undefined && !/['"]/.test(`${old}${fresh}`);
  const gained = (where: RegExp): string[] => mostTelling(newNames(edit, declaration, where));
  const lost = (where: RegExp): string[] => mostTelling(lostNames(edit, declaration, where));
  const [argument, callee] = newArgument(edit, declaration) ?? [];
  const starts = (pattern: RegExp): boolean => {
    const count = (side: 'before' | 'after'): number =>
      changedCode(edit[side], declaration.name).filter((text) => pattern.test(text)).length;
    return count('after') > count('before');
  };
  return [
    ...(isPlain ? [`use ${fresh} instead of ${old}`, `use ${fresh}`] : []),
    ...(starts(/\bwarn\(/) ? ['add a warning'] : []),
    ...(starts(/\bthrow |\.error\(|errors\.New\(|Errorf\(/) ? ['report an error'] : []),
    ...phrases(newCases(edit, declaration), (list) => `handle ${list}`),
    ...(starts(/^(\} )?catch\b/) ? ['catch errors'] : []),
    ...gained(CONDITION).map((name) => `check ${name}`),
    ...gained(CALL).map((name) => `call ${name}`),
    ...(argument ? [`pass ${argument} to ${callee}`] : []),
    ...gained(METHOD_CALL).map((name) => `call ${name}`),
    ...gained(ASSIGNMENT).map((name) => `set ${name}`),
    ...lost(CALL).map((name) => `stop calling ${name}`),
    ...lost(CONDITION).map((name) => `stop checking ${name}`),
    ...(starts(/^(if \(.*\) )?return;?$/) ? ['return early'] : []),
    ...gained(ANYWHERE).map((name) => `use ${name}`),
    ...lost(ANYWHERE).map((name) => `stop using ${name}`),
  ];
}

/** What can be said where no name tells more: which part of a declaration changed. `verb` is such as "correct". */
export function outlinesOf(edit: Edit, declaration: Declaration, name: string, verb: string): string[] {
  const [old, fresh] = [changedCode(edit.before, declaration.name), changedCode(edit.after, declaration.name)];
  const all = (pattern: RegExp): boolean => fresh.length > 0 && fresh.every((text) => pattern.test(text));
  const items = old.length === 0 && all(LIST_ITEM) ? fresh.map((text) => text.slice(1, -2)) : [];
  const isValue = /^(constant|variable)$/.test(declaration.kind) && old.length <= 1 && fresh.length === 1;
  return [
    ...(isValue || items.length > 0 ? phrases(items, (list) => `add ${list} to ${name}`) : []),
    ...phrases(items, (list) => `add ${list}`),
    ...(isValue && all(/(= |^)\/.+\/[a-z]*;?$|regexp\./) ? [`${verb} what ${name} matches`] : []),
    ...(isValue && !all(/=>|\bfunc/) ? [`${verb} the value of ${name}`] : []),
    ...(all(/^return\b/) ? [`${verb} what ${name} returns`] : []),
    ...(all(CONDITION) ? [`${verb} a condition in ${name}`] : []),
    ...(old.length + fresh.length === 0 ? [`reorder the steps of ${name}`] : []),
    ...(old.length > 0 && fresh.length === 0 ? [`drop a step from ${name}`] : []),
    ...(fresh.some((text) => CONDITION.test(text)) ? [`handle another case in ${name}`] : []),
  ];
}

/** A short plain word is most likely a local variable, which means nothing to a reader of the log. */
function mostTelling(names: string[]): string[] {
  return names
    .filter((name) => /[a-z][A-Z]|_\w|^[A-Z]\w{3}/.test(name) || name.length >= 7)
    .toSorted((a, b) => b.length - a.length)
    .slice(0, 1);
}
