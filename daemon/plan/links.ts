import { groupBy, remember } from '../../common/collections.ts';
import { folderOf, isInside, nameOf } from '../../common/paths.ts';
import { TOP_LEVEL, type Declaration, type SymbolRef } from '../graph/language.ts';
import type { View } from '../graph/view.ts';
import type { Edit, Version } from './edits.ts';
import { entriesOf } from './entries.ts';
import { findFixtureLinks } from './fixture-links.ts';
import type { ImportUse } from './import-pieces.ts';
import { WORD } from './refactorings.ts';
import { stemOf } from './stems.ts';
import { findTextLinks } from './text-links.ts';

/** Says that `later` belongs after `earlier`, or with it. */
export interface Link {
  later: Edit;
  earlier: Edit;
  /** `later` uses what `earlier` adds or changes, removes what `earlier` stops using, hands it a symbol, or uses a name that `earlier` imports into their file. */
  kind: 'added' | 'changed' | 'removed' | 'moved' | 'imported';
  /** Undefined where the whole file is meant. */
  symbol?: string;
}

/** The symbol graph between the edits, with one link at most from one to another. */
export function findLinks(edits: readonly Edit[], importUses: readonly ImportUse[], before: View, after: View): Link[] {
  const links = new Map<Edit, Map<Edit, Link>>();
  const add = (later: Edit, earlier: Edit, kind: Link['kind'], name?: string): void => {
    const own = remember(links, later, () => new Map<Edit, Link>());
    const known = own.get(earlier);
    const symbol = name === TOP_LEVEL || name === 'default' ? undefined : name;
    if (later !== earlier && (!known || (known.kind === 'changed' && kind !== 'changed')))
      own.set(earlier, { later, earlier, kind, symbol });
  };
  // The members of a class may lie in several edits.
  const ownersOf = (how: keyof Edit['symbols']): Map<string, { edit: Edit }[]> =>
    groupBy(
      edits.flatMap((edit) => edit.symbols[how].map(({ name }) => ({ edit, name }))),
      ({ edit, name }) => keyOf({ file: how === 'removed' ? edit.from : edit.path, symbol: name }),
    );
  const owners = { added: ownersOf('added'), changed: ownersOf('changed'), removed: ownersOf('removed') };
  for (const edit of edits) {
    const { added, changed, removed } = edit.symbols;
    for (const used of usesOf(after, edit, 'after', [...added, ...changed])) {
      for (const how of ['added', 'changed'] as const) {
        for (const other of owners[how].get(keyOf(used)) ?? []) add(edit, other.edit, how, used.symbol);
      }
    }
    for (const used of usesOf(before, edit, 'before', [...removed, ...changed])) {
      for (const other of owners.removed.get(keyOf(used)) ?? []) add(other.edit, edit, 'removed', used.symbol);
    }
  }
  const arrivals = new Map(
    edits.filter(({ status }) => /^(added|moved)$/.test(status)).map((edit) => [edit.path, edit]),
  );
  const departures = new Map(
    edits.filter(({ status }) => /^(removed|moved)$/.test(status)).map((edit) => [edit.from, edit]),
  );
  for (const [path, pieces] of groupBy(edits, (edit) => edit.path)) {
    for (const other of after.dependencies(path).flatMap((file) => arrivals.get(file) ?? []))
      for (const piece of naming(other.path, pieces, 'after')) add(piece, other, 'added');
    for (const other of before.dependencies(pieces[0]?.from ?? path).flatMap((file) => departures.get(file) ?? []))
      for (const piece of naming(other.from, pieces, 'before')) add(other, piece, 'removed');
  }
  for (const { later, earlier, kind, symbol } of [
    ...findTextLinks(edits, after),
    ...findFixtureLinks(edits, before.snapshot),
  ])
    add(later, earlier, kind, symbol);
  for (const { imports, name, users, isGained } of importUses)
    if (isGained) for (const user of users) add(user, imports, 'imported', name);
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
  return [...links.values()].flatMap((own) => [...own.values()]);
}

export function explainLink({ later, earlier, kind, symbol }: Link): string {
  const isAmbiguous = nameOf(later.path) === nameOf(earlier.path);
  const name = (path: string): string => (isAmbiguous ? path : nameOf(path));
  if (kind === 'imported') return `${name(later.path)} uses its new import of ${symbol}`;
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

/** The pieces of a file that refer to `path`. A file that is not cut does so as a whole. */
function naming(path: string, pieces: Edit[], side: 'before' | 'after'): Edit[] {
  const stem = stemOf(path);
  return pieces.filter((piece) => !piece.whole || piece[side].ownLines.some(({ text }) => text.includes(stem)));
}

/**
 * All loose statements of a file count as one declaration, and so do all members of a class. So a piece of them uses
 * only what its own lines name.
 */
function usesOf(view: View, edit: Edit, side: 'before' | 'after', declarations: Declaration[]): SymbolRef[] {
  return declarations.flatMap(({ name }) => {
    const uses = view.uses({ file: side === 'after' ? edit.path : edit.from, symbol: name });
    if (!edit.whole || (name !== TOP_LEVEL && name !== edit.hunk?.owner)) return uses;
    const words = new Set(edit[side].ownLines.flatMap(({ text }) => text.match(WORD) ?? []));
    return uses.filter(({ symbol }) => words.has(symbol));
  });
}

function keyOf({ file, symbol }: SymbolRef): string {
  return `${file}\0${symbol}`;
}
