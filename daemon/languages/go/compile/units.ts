// What one run of the toolchain compiles, and the files of the snapshot that it needs for that.
import { createHash } from 'node:crypto';
import { groupBy, sortedUnique, unique } from '../../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf, joinPath, nameOf } from '../../../../common/paths.ts';
import { isForeignSource, isHeader, isSource } from '../dialects.ts';
import type { ModSummary } from '../facts/types.ts';
import { buildFor, holds, HOST, HOST_BUILD, type Build } from '../resolve/constraints.ts';
import type { SourceFile } from '../resolve/folder.ts';
import { localFolder, type Setting } from '../resolve/modules.ts';
import type { Packages } from '../resolve/packages.ts';

/** Each further build compiles the package once more. */
const MOST_ALTERNATIVES = 2;

export type Role = 'package' | 'test' | 'external test';

/** One folder's package, with as many of its tests as were asked about. */
export interface Unit {
  folder: string;
  asked: SourceFile[];
  tests: SourceFile[];
  /** The folders that it imports, directly or not. */
  imported: Set<string>;
  /** Equal keys mean equal input. */
  key: string;
}

export interface MissingImport {
  folder: string;
  /** A guess at the package's name, and what the file then calls it. */
  name: string;
  qualifier: string;
  line: number;
}

export interface Batch {
  packages: Packages;
  setting: Setting;
  build: Build;
  moduleFiles: string[];
  units: Unit[];
  /** Its files are judged in a plainer build as well. This one is the other side of a tag. */
  isAlternative?: boolean;
}

export function roleOf({ isTest, summary }: SourceFile): Role {
  return !isTest ? 'package' : summary.package.endsWith('_test') ? 'external test' : 'test';
}

export function isHostBuild({ os, arch, flipped }: Build): boolean {
  return os === HOST.os && arch === HOST.arch && flipped.length === 0;
}

export function isHostFile({ constraint }: SourceFile): boolean {
  return holds(constraint, HOST_BUILD);
}

/**
 * One batch for each module and build, this machine's first. Each file is judged in its own plainest build,
 * and code that both sides of a tag share is judged on the other side too.
 */
export function batchesOf(packages: Packages, files: readonly SourceFile[]): Batch[] {
  const placed = files.flatMap((file) => {
    const [setting, build] = [packages.settingOf(file.folder), buildFor(file.constraint)];
    if (!setting || !build) return [];
    const others = !file.isTest && isHostBuild(build) ? packages.folder(file.folder).alternativeBuilds : [];
    return [build, ...others.slice(0, MOST_ALTERNATIVES).filter((other) => holds(file.constraint, other))].map(
      (each) => ({ file, setting, build: each, isAlternative: each !== build }),
    );
  });
  const groups = groupBy(placed, ({ setting, build, isAlternative }) =>
    JSON.stringify([setting.main.file, build, isAlternative]),
  );
  const batches = [...groups.values()].flatMap((members): Batch[] => {
    const { setting, build, isAlternative } = members[0] ?? {};
    if (!setting || !build) return [];
    const moduleFiles = moduleFilesOf(packages, setting);
    const byFolder = groupBy(
      members.map(({ file }) => file),
      ({ folder }) => folder,
    );
    const units = Array.from(byFolder, ([folder, asked]) =>
      unitOf({ packages, setting, build, moduleFiles }, folder, asked),
    );
    return [{ packages, setting, build, moduleFiles, units, isAlternative }];
  });
  return batches.toSorted((a, b) => Number(isHostBuild(b.build)) - Number(isHostBuild(a.build)));
}

export function foldersOf(units: readonly Unit[]): string[] {
  return unique(units.flatMap(({ folder, imported }) => [folder, ...imported]));
}

/** The imports of the repository's own packages that the snapshot lacks, such as one that is generated and ignored. */
export function missingImports({ packages, setting }: Batch, file: SourceFile): MissingImport[] {
  return file.summary.imports.flatMap(({ path, alias, line }) => {
    const target = packages.target(setting, path);
    if (target.kind !== 'missing' || target.isVendored) return [];
    const name = nameOf(path.replace(/\/v\d+$/, '')).replace(/^\d|\W/g, '_');
    return [{ folder: target.folder, name, qualifier: alias ?? name, line }];
  });
}

/** Each go.mod that, if it is there, decides to which module one of `folders` belongs. */
export function boundariesOf(folders: readonly string[]): string[] {
  return sortedUnique(folders.flatMap(ancestorsOf)).map((folder) => childOf(folder, 'go.mod'));
}

/** What goes into a folder's package in any build, tests apart. */
export function sourcesIn(packages: Packages, folder: string): string[] {
  const { snapshot } = packages.view;
  const headers = packages
    .folder(folder)
    .importable.flatMap(({ summary }) => summary.includes?.map(([header]) => joinPath(folder, header)) ?? []);
  return unique([
    ...snapshot
      .filesIn(folder)
      .filter((path) => isForeignSource(path) || (isSource(path) && !path.endsWith('_test.go'))),
    ...headers.filter((path) => snapshot.has(path)),
  ]);
}

/** The headers of the whole snapshot, if C code in one of `folders` may include them. */
export function headersFor(packages: Packages, folders: readonly string[]): string[] {
  const usesCgo = folders.some((folder) => packages.folder(folder).files.some((file) => file.usesCgo));
  return usesCgo ? packages.view.snapshot.paths().filter(isHeader) : [];
}

export function unitOf(
  { packages, setting, build, moduleFiles }: Omit<Batch, 'units'>,
  folder: string,
  asked: SourceFile[],
): Unit {
  const roles = new Set(asked.map(roleOf));
  if (roles.has('external test')) roles.add('test');
  const { files, importable } = packages.folder(folder);
  const tests = files.filter((file) => file.isTest && roles.has(roleOf(file)));
  // Which of these the toolchain takes depends on its version and on cgo, which are not known here.
  const mayCount = ({ constraint }: SourceFile): boolean =>
    holds(constraint, build) || /\b(cgo|go1\.|goexperiment\.|amd64\.|arm(64)?\.)/.test(constraint);
  const imported = packages.importedBy(setting, [...importable, ...tests].filter(mayCount), mayCount);
  const paths = [
    ...moduleFiles,
    ...headersFor(packages, [folder, ...imported]).toSorted(),
    ...sortedUnique([folder, ...imported]).flatMap((each) => sourcesIn(packages, each)),
    ...tests.map(({ path }) => path),
    ...boundariesOf([folder, ...imported]),
  ];
  const input = [
    folder,
    setting.main.file,
    JSON.stringify(build),
    ...paths.map((path) => `${path} ${packages.view.snapshot.get(path)}`),
  ];
  return { folder, asked, tests, imported, key: createHash('sha1').update(input.join('\0')).digest('base64') };
}

/** The module files that the toolchain reads for a setting, whether or not the snapshot has them. */
export function moduleFilesOf({ view }: Packages, { members, workFile, vendor }: Setting): string[] {
  const manifests = [...members.map(({ file }) => file), ...(workFile ? [workFile] : [])];
  const replacements = manifests.flatMap((file) =>
    (view.summary<ModSummary>(file)?.replaces ?? []).flatMap(({ target, targetVersion }) =>
      targetVersion ? [] : (localFolder(file, target) ?? []),
    ),
  );
  return sortedUnique([
    ...manifests,
    ...members.map(({ file }) => childOf(folderOf(file), 'go.sum')),
    ...replacements.map((folder) => childOf(folder, 'go.mod')),
    ...(workFile ? [`${workFile}.sum`] : []),
    ...(vendor === undefined ? [] : [childOf(vendor, 'modules.txt')]),
  ]);
}
