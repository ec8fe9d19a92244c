// What people call a declaration. Its name in the graph may be `default` or `(top level)`, which tell them nothing.
import { folderOf, nameOf } from '../../common/paths.ts';
import { TOP_LEVEL, type SymbolRef } from '../graph/language.ts';
import type { View } from '../graph/view.ts';

/** File names that a framework gives to many files, so that only the folder tells them apart. */
const COMMON_STEM = /^([+[_]|(index|page|layout|route|main)$)/;

export function isComponent(view: View, file: string): boolean {
  return view.declarations(file).some(({ kind }) => kind === 'component');
}

export function displayName(view: View, { file, symbol }: SymbolRef, member?: string): string {
  if (isComponent(view, file)) return nameAfterFile(file);
  if (symbol === TOP_LEVEL) return nameOf(file);
  const name = symbol === 'default' ? nameAfterFile(file) : symbol;
  return member ? `${name}.${member}` : name;
}

function nameAfterFile(file: string): string {
  const stem = nameOf(file).replace(/\.\w+$/, '');
  const folder = nameOf(folderOf(file));
  return COMMON_STEM.test(stem) ? `${folder && `${folder}/`}${nameOf(file)}` : stem;
}
