import { folderOf, isInside, nameOf } from '../../common/paths.ts';
import { TOP_LEVEL, type Declaration, type SymbolRef } from '../graph/language.ts';
import type { View } from '../graph/view.ts';
import type { Edit, Version } from './edits.ts';
import { entriesOf } from './entries.ts';

/** Says that `later` belongs after `earlier`, or with it. */
export interface Link {
  later: Edit;
  earlier: Edit;
  /** `later` uses what `earlier` adds or changes, removes what `earlier` stops using, or hands it a symbol. */
  kind: 'added' | 'changed' | 'removed' | 'moved';
  /** Undefined where the whole file is meant. */
  symbol?: string;
}

/** The symbol graph between the edits, with one link at most from one to another. */
export function findLinks(edits: readonly Edit[], before: View, after: View): Link[] {
  const byPath = new Map(edits.map((edit) => [edit.path, edit]));
  const byOldPath = new Map(edits.map((edit) => [edit.from, edit]));
  const links = new Map<string, Link>();
  const add = (later: Edit, earlier: Edit, kind: Link['kind'], name?: string): void => {
    const key = `${later.path}\0${earlier.path}`;
    const known = links.get(key);
    const symbol = name === TOP_LEVEL || name === 'default' ? undefined : name;
    if (later !== earlier && (!known || (known.kind === 'changed' && kind !== 'changed')))
      links.set(key, { later, earlier, kind, symbol });
  };
  const among = (declarations: Declaration[], symbol: string): boolean =>
    declarations.some(({ name }) => name === symbol);

  for (const edit of edits) {
    const { added, changed, removed } = edit.symbols;
    for (const { file, symbol } of usesOf(after, edit.path, [...added, ...changed])) {
      const other = byPath.get(file);
      if (other && among(other.symbols.added, symbol)) add(edit, other, 'added', symbol);
      else if (other && among(other.symbols.changed, symbol)) add(edit, other, 'changed', symbol);
    }
    for (const file of after.dependencies(edit.path)) {
      const other = byPath.get(file);
      if (other?.status === 'added' || other?.status === 'moved') add(edit, other, 'added');
    }
    for (const { file, symbol } of usesOf(before, edit.from, [...removed, ...changed])) {
      const other = byOldPath.get(file);
      if (other && among(other.symbols.removed, symbol)) add(other, edit, 'removed', symbol);
    }
    for (const file of before.dependencies(edit.from)) {
      const other = byOldPath.get(file);
      if (other?.status === 'removed' || other?.status === 'moved') add(other, edit, 'removed');
    }
  }
  for (const manifest of edits.filter(({ kind }) => kind === 'manifest')) {
    const users = edits.filter(
      ({ kind, path }) => /^(code|test)$/.test(kind) && isInside(folderOf(manifest.path), path),
    );
    for (const entry of entriesOf(manifest).filter(({ isDependency }) => isDependency)) {
      const gains = (user: Edit): boolean => mentions(user.after, entry.key) && !mentions(user.before, entry.key);
      const loses = (user: Edit): boolean => mentions(user.before, entry.key) && !mentions(user.after, entry.key);
      if (entry.before === undefined) for (const user of users.filter(gains)) add(user, manifest, 'added', entry.key);
      if (entry.after === undefined) for (const user of users.filter(loses)) add(manifest, user, 'removed', entry.key);
    }
  }
  const identityOf = ({ name, hash }: Declaration): string => `${name} ${hash}`;
  const homes = new Map(
    edits.flatMap((edit) => edit.symbols.added.map((symbol) => [identityOf(symbol), edit] as const)),
  );
  for (const edit of edits) {
    for (const symbol of edit.symbols.removed) {
      const home = homes.get(identityOf(symbol));
      if (home) add(edit, home, 'moved', symbol.name);
    }
  }
  return [...links.values()];
}

export function explainLink({ later, earlier, kind, symbol }: Link): string {
  const isAmbiguous = nameOf(later.path) === nameOf(earlier.path);
  const name = (path: string): string => (isAmbiguous ? path : nameOf(path));
  if (kind === 'moved') return `${symbol ?? 'code'} moves from ${name(later.from)} to ${name(earlier.path)}`;
  if (kind === 'removed')
    return `${name(earlier.path)} stops using ${symbol ? `${symbol}, which leaves ` : ''}${name(later.from)}`;
  const age = kind === 'added' ? 'new' : 'changed';
  return `${name(later.path)} uses the ${age} ${symbol ? `${symbol} of ` : ''}${name(earlier.path)}`;
}

/** Whether a changed line has a package's name in quotes, as an import does. */
function mentions({ ownLines }: Version, name: string): boolean {
  const forms = [`"${name}"`, `"${name}/`, `'${name}'`, `'${name}/`];
  return ownLines.some(({ text }) => text.includes(name) && forms.some((form) => text.includes(form)));
}

function usesOf(view: View, file: string, declarations: Declaration[]): SymbolRef[] {
  return declarations.flatMap(({ name }) => view.uses({ file, symbol: name }));
}
