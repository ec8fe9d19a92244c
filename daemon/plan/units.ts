import { groupBy, remember, sortedUnique, unique } from '../../common/collections.ts';
import { ancestorsOf, childOf, folderOf } from '../../common/paths.ts';
import type { FileKinds } from '../graph/file-kinds.ts';
import { pathsOf, type Edit } from './edits.ts';
import { entriesOf } from './entries.ts';
import type { ImportUse } from './import-pieces.ts';
import type { Link } from './links.ts';
import { manifestsOf, vendorListings } from './vendored.ts';

/** Edits that are never committed apart, whatever the check would say. */
export interface Unit {
  edits: Edit[];
  paths: string[];
  /** Why, where there is more than one path. */
  ties: string[];
}

export function filesOf(units: Iterable<Unit>): string[] {
  return sortedUnique([...units].flatMap(({ paths }) => paths));
}

/** The sets that `pairs` connect, in the order of `items`. */
export function connected<T>(items: readonly T[], pairs: Iterable<readonly [T, T]>): T[][] {
  const sets = new Map<T, T[]>();
  const setOf = (item: T): T[] => remember(sets, item, () => [item]);
  for (const [a, b] of pairs) {
    const [small, large] = setOf(a).length < setOf(b).length ? [setOf(a), setOf(b)] : [setOf(b), setOf(a)];
    if (small === large) continue;
    for (const item of small) {
      large.push(item);
      sets.set(item, large);
    }
  }
  return [...groupBy(items, setOf).values()];
}

export function findUnits(
  edits: readonly Edit[],
  links: readonly Link[],
  importUses: readonly ImportUse[],
  kinds: FileKinds,
): Unit[] {
  const byPath = new Map(edits.flatMap((edit) => pathsOf(edit).map((path) => [path, edit] as const)));
  const pairs: [Edit, Edit][] = [];
  const reasons = new Map<Edit, string[]>();
  const tie = (edit: Edit, path: string, reason: string): boolean => {
    const other = byPath.get(path);
    if (!other) return false;
    pairs.push([edit, other]);
    remember(reasons, edit, () => []).push(reason);
    return true;
  };
  const hasNewDependencies = edits.some((edit) => edit.kind === 'manifest' && concernsLockfile(edit));
  const listingOf = vendorListings([...byPath.keys()]);
  for (const edit of edits) {
    const listing = listingOf(edit.path);
    if (listing)
      [...manifestsOf(listing), listing].some((path) =>
        tie(edit, path, `${folderOf(listing)}/ holds copies of the required modules`),
      );
    if (edit.status === 'moved') tie(edit, edit.from, `${edit.from} becomes ${edit.path}`);
    for (const folder of pathsOf(edit).flatMap((path) => ancestorsOf(folderOf(path))))
      tie(edit, folder, `${folder} is a file on one side and a folder on the other`);
    if (edit.isSubmodule && edit.status !== 'changed') tie(edit, '.gitmodules', '.gitmodules lists the submodules');
    // A test's project may be a member of the workspace, and so explain a change of the lockfile that nothing else does.
    if (edit.kind !== 'manifest' && (hasNewDependencies || kinds.lockfilesOf(edit.path).length === 0)) continue;
    // A lockfile further up also serves other manifests, and has nothing to do with this one's scripts.
    const folders = concernsLockfile(edit) ? ancestorsOf(folderOf(edit.path)) : [folderOf(edit.path)];
    const lockfiles = folders.flatMap((folder) => kinds.lockfilesOf(edit.path).map((name) => childOf(folder, name)));
    lockfiles.some((lockfile) => tie(edit, lockfile, `${lockfile} goes with what it locks`));
  }
  const drops = links.filter(({ kind, later }) => kind === 'removed' && later.kind === 'manifest');
  for (const { later: manifest, earlier: user, symbol } of drops) {
    const gain = links.find(({ later, earlier }) => later === user && earlier === manifest);
    if (gain) tie(manifest, user.path, `${user.path} switches from ${symbol} to ${gain.symbol}`);
  }
  // An import comes with its first user. One that is taken out waits for all of them, and Go wants it gone at once.
  for (const { imports, users, isGained } of importUses)
    for (const user of isGained ? users.slice(0, 1) : users) pairs.push([imports, user]);
  return connected(edits, pairs).map((members) => ({
    edits: members,
    paths: sortedUnique(members.flatMap(pathsOf)),
    ties: unique(members.flatMap((edit) => reasons.get(edit) ?? [])),
  }));
}

function concernsLockfile(edit: Edit): boolean {
  return edit.status !== 'changed' || entriesOf({ ...edit, kind: 'manifest' }).some(({ isDependency }) => isDependency);
}
