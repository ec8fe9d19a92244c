// The keys that Go files watch, and which of them a change disturbs.
import { isDeepStrictEqual } from 'node:util';
import { isFile } from '../../../common/git/entry.ts';
import { ancestorsOf, folderOf } from '../../../common/paths.ts';
import type { LanguageView } from '../../graph/language-view.ts';
import { keysOfDependencyEdit } from './dependency-edits.ts';
import { dialectOf, isForeignSource, isHeader } from './dialects.ts';
import type { GoDeclaration, SourceSummary } from './facts/types.ts';

/** Watched by go.mod and go.work. */
export const MODULES_KEY = 'go modules';
/** Watched by the files that use cgo. Headers are not read, so any of them may include any other. */
export const HEADERS_KEY = 'go headers';
/** Watched by the files in the folder. */
export const siblingsKey = (folder: string): string => `go in ${folder}`;
/** Watched by the files that import the folder. */
export const importersKey = (folder: string): string => `go import ${folder}`;
/** Watched by the files that embed or include anything at or below the path. */
export const assetKey = (path: string): string => `go asset ${path}`;

export function keysOf(path: string): string[] {
  const folder = folderOf(path);
  const dialect = dialectOf(path);
  const own = dialect === 'go' ? [siblingsKey(folder), importersKey(folder)] : dialect ? [MODULES_KEY] : [];
  return [...own, ...ancestorsOf(path).map(assetKey)];
}

export function disturbedKeys(path: string, before: LanguageView, after: LanguageView): string[] | 'everything' {
  const [oldEntry, newEntry] = [before.snapshot.get(path), after.snapshot.get(path)];
  const dialect = dialectOf(path);
  const changesLink = isFile(oldEntry ?? '') !== isFile(newEntry ?? '');
  if (changesLink) return 'everything';
  if (dialect && dialect !== 'go') {
    const keys = keysOfDependencyEdit(path, before, after);
    return keys ? [MODULES_KEY, ...keys] : 'everything';
  }
  const ofForeign = [
    ...(isForeignSource(path) ? [siblingsKey(folderOf(path))] : []),
    ...(isHeader(path) ? [HEADERS_KEY] : []),
  ];
  if (!oldEntry || !newEntry) return [...keysOf(path), ...ofForeign];
  if (!dialect) return ofForeign;
  const [old, current] = [before, after].map((view) => view.summary<SourceSummary>(path));
  if (!isDeepStrictEqual(frameOf(old), frameOf(current))) return keysOf(path);
  if (old?.surface === current?.surface) return [];
  // A declaration that is only added cannot break another package.
  return alteredDeclarations(path, before, after).length > 0 ? keysOf(path) : [siblingsKey(folderOf(path))];
}

/** What decides whether and where a file's declarations count. */
export function frameOf(summary: SourceSummary | undefined): unknown {
  return summary && [summary.package, summary.constraint, summary.syntaxError?.words];
}

/** The declarations of `before` that are gone from the file in `after`, or look different from outside. */
export function alteredDeclarations(path: string, before: LanguageView, after: LanguageView): GoDeclaration[] {
  const declarationsIn = (view: LanguageView): readonly GoDeclaration[] =>
    view.declarations(path) as readonly GoDeclaration[];
  const surfaces = new Map(declarationsIn(after).map(({ name, surface }) => [name, surface]));
  return declarationsIn(before).filter(({ name, surface }) => surfaces.get(name) !== surface);
}
