import satisfies from 'semver/functions/satisfies.js';
import { ancestorsOf, childOf, folderOf, relativeTo } from '../../../../common/paths.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import type { Certainty, Cost, Problem } from '../../../graph/problem.ts';
import { LOCKFILES } from '../dialects.ts';
import type { Import, LockSummary, ManifestSummary } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { rangeOf, type Package } from '../resolve/workspaces.ts';

const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.-]*$/;

/** An import of a package that no manifest lists. It may be a bundler's alias, unless the commit itself removes it. */
export function dependencyProblem(
  linker: TypeScriptLinker,
  before: TypeScriptLinker,
  file: string,
  entry: Import,
  { name, lookedFor }: { name: string; lookedFor?: string[] },
): Problem {
  // Under `baseUrl`, a bare name may as well be a folder of the repository.
  const mayBeOwn = lookedFor !== undefined;
  const wasRemoved = !entry.doubtful && before.layout.workspaces.lookUp(folderOf(file), name).isDeclared;
  const message = wasRemoved
    ? `imports ${name}, which this commit removes from package.json`
    : PACKAGE_NAME.test(name) && !mayBeOwn
      ? `imports '${entry.specifier}', and no package.json in this commit lists ${name}`
      : `imports '${entry.specifier}', which no file or listed package of this commit provides`;
  return {
    rule: PACKAGE_NAME.test(name) ? 'missing-dependency' : 'missing-file',
    file,
    line: entry.line,
    symbol: name,
    message,
    identities: [`import ${entry.specifier}`],
    certainty: wasRemoved ? (mayStillBeInstalled(linker.view, file, name) ? 'likely' : 'certain') : 'doubtful',
    cost: 'build',
    lookedFor,
  };
}

/** Hoisting often keeps a package within reach, as long as anything else brings it. */
export function mayStillBeInstalled(view: LanguageView, file: string, name: string): boolean {
  const manifests = view.snapshot.named('package.json').map((path) => view.summary<ManifestSummary>(path));
  const lockfiles = ancestorsOf(folderOf(file)).flatMap((folder) =>
    [...LOCKFILES.keys()].map((lockfile) => childOf(folder, lockfile)),
  );
  return (
    manifests.some((manifest) => manifest?.name === name || rangeOf(manifest?.dependencies, name) !== undefined) ||
    lockfiles.some((path) => view.summary<LockSummary>(path)?.names.includes(` ${name} `))
  );
}

/** What an install with a frozen lockfile would reject in a package.json. */
export function manifestProblems(linker: TypeScriptLinker, before: TypeScriptLinker, file: string): Problem[] {
  const { workspaces } = linker.layout;
  const owner = workspaces.packageAt(folderOf(file));
  if (!owner) return [];
  const nearest = workspaces.workspaceOf(owner.folder);
  const workspace = nearest?.contains(owner.folder) ? nearest : undefined;
  const problems: Problem[] = [];
  const report = (
    rule: Problem['rule'],
    name: string,
    message: string,
    certainty: Certainty,
    cost: Cost = 'build',
  ): void => {
    const line = Object.hasOwn(owner.manifest.lines, name) ? owner.manifest.lines[name] : undefined;
    problems.push({
      rule,
      file,
      line: line ?? 1,
      symbol: name,
      message,
      identities: [message, `${rule} ${name}`],
      certainty,
      cost,
    });
  };

  const cataloged = new Map<string, { catalog: string; range: string }>();
  for (const [name, range] of Object.entries(owner.manifest.dependencies)) {
    if (range.startsWith('catalog:')) {
      const catalog = range.slice('catalog:'.length) || 'default';
      const listed = rangeOf(workspace?.catalogs[catalog], name);
      // Yarn keeps its catalogs in a file that is not read here.
      if (listed === undefined)
        report(
          'missing-dependency',
          name,
          `${name} is not in the ${catalog} catalog of this commit`,
          workspace?.isPnpm ? 'certain' : 'unknown',
          workspace?.isPnpm ? 'build' : 'slip',
        );
      else cataloged.set(name, { catalog, range: listed });
    } else if (range.startsWith('workspace:') && workspace && !workspaces.lookUp(owner.folder, name).target) {
      // A package that was never seen may be in a submodule, and one that was may have moved into one.
      const earlier = before.layout.workspaces.lookUp(owner.folder, name).target;
      const isGone = earlier !== undefined && !linker.view.snapshot.has('.gitmodules');
      report(
        'missing-dependency',
        name,
        `the workspace package ${name} is not in this commit`,
        isGone ? 'certain' : 'unknown',
      );
    }
  }

  for (const lockfile of LOCKFILES.keys()) {
    // Only pnpm installs a member by a lockfile of its own. The others pass over one that was left behind.
    const folder = (workspace?.isPnpm ? [owner.folder, workspace.folder] : [workspace?.folder, owner.folder]).find(
      (root) => root !== undefined && linker.view.snapshot.has(childOf(root, lockfile)),
    );
    const lock = folder === undefined ? undefined : linker.view.summary<LockSummary>(childOf(folder, lockfile));
    if (!lock || lock.syntaxError || folder === undefined) continue;
    const isOverridden = (name: string): boolean =>
      rangeOf(workspace?.overrides ?? owner.manifest.overrides, name) !== undefined;
    const isMember = (name: string): boolean => workspaces.lookUp(owner.folder, name).target !== undefined;
    const importer = relativeTo(folder, owner.folder);
    // `npm ci` reads members from their folders, so the range that it recorded for one does not matter.
    const isTolerated = (name: string): boolean =>
      LOCKFILES.get(lockfile) === 'npm-lock' &&
      isMember(name) &&
      rangeOf(lock.importers?.[importer], name) !== undefined;
    const stale = [
      ...unlocked(owner, lock, importer, isMember).filter((name) => !isTolerated(name)),
      ...[...cataloged]
        .filter(([name, { catalog, range }]) => (rangeOf(lock.catalogs?.[catalog], name) ?? range) !== range)
        .map(([name]) => name),
    ];
    for (const name of new Set(stale)) {
      if (!isOverridden(name) && (workspace || !isLinkedByLerna(linker.view, owner.folder, name)))
        report(
          'lockfile',
          name,
          `${childOf(folder, lockfile)} and this package.json disagree about ${name}`,
          'certain',
          npmAccepts(owner, lock, importer, name) ? 'harmless' : 'slip',
        );
    }
  }
  return problems;
}

/** `npm ci` minds neither a dependency that is gone, nor a new range that the locked version meets. */
function npmAccepts({ manifest }: Package, { versions }: LockSummary, importer: string, name: string): boolean {
  const range = rangeOf(manifest.dependencies, name);
  return versions !== undefined && (range === undefined || satisfies(rangeOf(versions[importer], name) ?? '', range));
}

/** Without workspaces, Lerna links the repository's own packages itself and keeps them out of lockfiles. */
function isLinkedByLerna(view: LanguageView, folder: string, name: string): boolean {
  return (
    ancestorsOf(folder).some((outer) => view.snapshot.has(childOf(outer, 'lerna.json'))) &&
    view.snapshot.named('package.json').some((path) => view.summary<ManifestSummary>(path)?.name === name)
  );
}

/** The dependencies that a lockfile records otherwise than the manifest has them. */
function unlocked(
  { manifest }: Package,
  lock: LockSummary,
  importer: string,
  isMember: (name: string) => boolean,
): string[] {
  const wanted = Object.entries(manifest.dependencies);
  const namesWhere = (differs: (name: string, range: string) => boolean): string[] =>
    wanted.filter(([name, range]) => differs(name, range)).map(([name]) => name);
  if (lock.importers) {
    const locked = lock.importers[importer];
    const dropped = Object.keys(locked ?? {}).filter(
      (name) => (rangeOf(manifest.dependencies, name) ?? rangeOf(manifest.peers, name)) === undefined,
    );
    return [...namesWhere((name, range) => rangeOf(locked, name) !== range), ...dropped];
  }
  if (!lock.descriptors) return namesWhere((name) => !isMember(name) && !lock.names.includes(` ${name} `));
  const { descriptors } = lock;
  return namesWhere(
    (name, range) => !isMember(name) && !range.includes(':') && !descriptors.includes(`${name}@${range}`),
  );
}
