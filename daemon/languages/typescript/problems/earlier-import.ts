// An import that worked in the base is evidence for a block. These say how far that evidence goes.
import { isDeepStrictEqual } from 'node:util';
import { folderOf } from '../../../../common/paths.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { ANY_CONDITION, exportTargets } from '../resolve/package-entries.ts';
import { isRelative, splitBare } from '../resolve/specifiers.ts';

export interface ImportAt {
  linker: TypeScriptLinker;
  before: TypeScriptLinker;
  file: string;
  specifier: string;
}

/**
 * The file to which an import led in the base. If that file is still there, only the configuration has changed. That says
 * nothing of an importer which the base lacks, or whose configuration cannot be read in full.
 */
export function earlierFileOf({ linker, before, file, specifier }: ImportAt): string | undefined {
  const earlier = before.modules.file(file, specifier);
  if (earlier === undefined || isRelative(specifier) || !linker.view.snapshot.has(earlier)) return earlier;
  if (!before.view.snapshot.has(file)) return undefined;
  const isFromManifest =
    specifier.startsWith('#') && before.layout.workspaces.around(folderOf(file))[0]?.manifest.imports;
  return isFromManifest || !linker.layout.projects.governing(file)?.mayHideAliases ? earlier : undefined;
}

/** Whether the source that a config names for this subpath is gone. A bundler may make a main entry from any file. */
export function lostItsSource({ linker, before, file, specifier }: ImportAt): boolean {
  const earlier = before.modules.target(file, specifier);
  const { subpath } = splitBare(specifier);
  if (earlier.kind !== 'file' || earlier.isGuess || linker.view.snapshot.has(earlier.path) || subpath === '')
    return false;
  // Where the subpath now names other output, a bundler may make that from any file too.
  const [then, now] = [before, linker].map(({ layout }) =>
    exportTargets(layout.workspaces.around(folderOf(earlier.path))[0]?.manifest.exports, subpath, ANY_CONDITION),
  );
  return isDeepStrictEqual(then, now);
}
