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

/** What a declaration's changed lines newly do or no longer do, most telling first. Each reads on with "in PLACE". */
export function detailsOf(edit: Edit, declaration: Declaration, isAlone: boolean): string[] {
  const [old, fresh] = (isAlone && replacementIn(edit, declaration)) || [];
  // Text in quotes may be a secret.
  const isPlain = old !== undefined && !/['"]/.test(`${old}${fresh}`);
  const gained = (where: RegExp): string[] => longest(newNames(edit, declaration, where));
  const lost = (where: RegExp): string[] => longest(lostNames(edit, declaration, where));
  const [argument, callee] = newArgument(edit, declaration) ?? [];
  const starts = (pattern: RegExp): boolean => {
    const count = (side: 'before' | 'after'): number =>
      changedCode(edit[side], declaration.name).filter((text) => pattern.test(text)).length;
    return count('after') > count('before');
  };
  return [
    ...(isPlain ? [`use ${fresh} instead of ${old}`, `use ${fresh}`] : []),
    ...(starts(/\bwarn\(/) ? ['add a warning'] : []),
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

function longest(names: string[]): string[] {
  return names.toSorted((a, b) => b.length - a.length).slice(0, 1);
}
