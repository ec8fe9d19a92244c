// What the toolchain would reject in go.mod or go.work.
import { ancestorsOf, childOf, folderOf, nameOf } from '../../../../common/paths.ts';
import { commandIn } from '../../../../common/terminal-text.ts';
import { lessSure, type Problem } from '../../../graph/problem.ts';
import { isSource } from '../dialects.ts';
import type { ModSummary, Requirement } from '../facts/types.ts';
import type { GoLinker } from '../linker.ts';
import { isAtLeast, localFolder, type Setting } from '../resolve/modules.ts';

/** From this version on, go.mod may have directives that the reader does not know. */
const FIRST_UNKNOWN_GO = '1.27';

/** The folders of the repository that the file uses as modules. */
export function localModules(file: string, summary: ModSummary): { folder: string; line: number; isUse: boolean }[] {
  const isNeeded = (path: string): boolean => summary.requires.some((requirement) => requirement.path === path);
  const named = [
    ...summary.uses.map(([target, line]) => ({ target, line, isUse: true })),
    ...summary.replaces
      .filter(({ path, targetVersion }) => !targetVersion && isNeeded(path))
      .map(({ target, line }) => ({ target, line, isUse: false })),
  ];
  return named.flatMap(({ target, line, isUse }) => {
    const folder = localFolder(file, target);
    return folder === undefined ? [] : [{ folder, line, isUse }];
  });
}

export function moduleProblems(linker: GoLinker, before: GoLinker, file: string): Problem[] {
  const { view, packages } = linker;
  const summary = view.summary<ModSummary>(file);
  const isWork = nameOf(file) === 'go.work';
  const module = isWork ? undefined : packages.modules.at(folderOf(file));
  if (!summary || (!isWork && !module)) return [];
  const syntaxError = summary.syntaxError ?? unknownDirective(summary);
  if (syntaxError) {
    const { line, message } = syntaxError;
    return [
      {
        rule: 'syntax',
        file,
        line,
        message: `does not parse: ${message}`,
        identities: ['syntax'],
        certainty: 'certain',
        cost: 'build',
      },
    ];
  }
  const setting = module && packages.modules.settingOf(module);
  const absent = localModules(file, summary).filter(
    ({ folder }) =>
      setting?.vendor === undefined && !ancestorsOf(childOf(folder, 'go.mod')).some((path) => view.snapshot.has(path)),
  );
  return [
    ...absent.map(({ folder, line, isUse }): Problem => {
      const target = childOf(folder, 'go.mod');
      return {
        rule: 'config',
        file,
        line,
        message: `${isUse ? 'uses' : 'replaces a module by'} ${folder || '.'}, which has no go.mod in this commit`,
        identities: [`module in ${folder}`],
        certainty: view.isIgnored(target) ? 'unknown' : 'certain',
        cost: 'build',
        lookedFor: [target],
      };
    }),
    ...(setting
      ? [
          ...summary.requires.flatMap((requirement) => requirementProblems(linker, before, setting, requirement)),
          ...goLineProblems(linker, setting),
          ...toolProblems(linker, setting),
        ]
      : []),
  ];
}

function unknownDirective({ unknown, go }: ModSummary): ModSummary['syntaxError'] {
  // A project's template has lines such as `{% if x %}`.
  if (!unknown || unknown[0].startsWith('{') || isAtLeast(go, FIRST_UNKNOWN_GO)) return undefined;
  return { line: unknown[1], message: `${unknown[0]} is no directive` };
}

/** Since Go 1.21, a workspace must ask for a Go that is new enough for each of its modules. */
function goLineProblems({ view }: GoLinker, { main, workFile }: Setting): Problem[] {
  const { go, goLine = 1 } = main.summary;
  if (!workFile || !go || !isAtLeast(go, '1.21') || isAtLeast(view.summary<ModSummary>(workFile)?.go, go)) return [];
  return [
    {
      rule: 'config',
      file: main.file,
      line: goLine,
      message: `needs Go ${go}, and ${workFile} in this commit asks for an older one`,
      identities: ['go line'],
      certainty: 'certain',
      cost: 'build',
      run: commandIn(folderOf(workFile), 'go work use'),
    },
  ];
}

function toolProblems({ packages }: GoLinker, setting: Setting): Problem[] {
  return (setting.main.summary.tools ?? []).flatMap(([path, line]): Problem[] => {
    const target = packages.target(setting, path);
    if (target.kind !== 'missing' || target.isVendored) return [];
    return [
      {
        rule: 'missing-file',
        file: setting.main.file,
        line,
        message: `names the tool ${path}, and this commit has no package in ${target.folder || 'its root'}`,
        identities: [`tool ${path}`],
        certainty: packages.mayBeGenerated(target.folder) ? 'doubtful' : 'certain',
        cost: 'build',
        lookedIn: { folders: [target.folder], extension: '.go' },
      },
    ];
  });
}

export function vendorCommand({ main, workFile }: Setting): string {
  return workFile ? commandIn(folderOf(workFile), 'go work vendor') : commandIn(main.folder, 'go mod vendor');
}

function requirementProblems(
  linker: GoLinker,
  before: GoLinker,
  setting: Setting,
  requirement: Requirement,
): Problem[] {
  const { modules } = linker.packages;
  const { path, version, line } = requirement;
  const place = { file: setting.main.file, line };
  if (setting.vendor === undefined) {
    if (modules.hasChecksum(setting, requirement, '/go.mod')) return [];
    const problem = checksumProblem(linker, before, setting, requirement, place);
    // The toolchain reads only the modules that a build needs.
    return [isImported(linker, setting, requirement) ? problem : { ...lessSure(problem), cost: 'slip' }];
  }
  const list = childOf(setting.vendor, 'modules.txt');
  if (modules.listed(list).has(`${path} ${version}`)) return [];
  return [
    {
      rule: 'lockfile',
      ...place,
      symbol: path,
      message: `requires ${path} ${version}, which ${list} does not list in this commit`,
      run: vendorCommand(setting),
      identities: [`vendored ${path} ${version}`],
      // A workspace vendors only the highest version that its modules require.
      certainty: setting.workFile ? 'unknown' : 'certain',
      cost: setting.workFile ? 'slip' : 'build',
    },
  ];
}

export function checksumProblem(
  { view }: GoLinker,
  before: GoLinker,
  { main, workFile }: Setting,
  { path, version }: Requirement,
  place: Pick<Problem, 'file' | 'line'>,
): Problem {
  const sums = childOf(main.folder, 'go.sum');
  const isKept = view.snapshot.has(sums) || before.view.snapshot.has(sums);
  return {
    rule: 'lockfile',
    ...place,
    symbol: path,
    message: `needs ${path} ${version}, whose checksum is not in this commit's ${sums}`,
    run: commandIn(main.folder, 'go mod tidy'),
    identities: [`checksum ${path} ${version}`, `checksum ${path}`],
    // In a workspace another module may raise the version, and some projects keep no go.sum.
    certainty: isKept && !workFile ? 'certain' : 'likely',
    cost: workFile || (!isKept && view.isIgnored(sums)) ? 'slip' : 'build',
  };
}

function isImported({ view, packages }: GoLinker, setting: Setting, requirement: Requirement): boolean {
  return [...view.snapshot.filesUnder(setting.main.folder)].filter(isSource).some((path) => {
    const file = packages.file(path);
    if (!file || file.isStandalone || packages.isAside(file.folder) || packages.settingOf(file.folder) !== setting)
      return false;
    return file.summary.imports.some((entry) => {
      const target = packages.target(setting, entry.path);
      return target.kind === 'required' && target.requirement === requirement;
    });
  });
}
