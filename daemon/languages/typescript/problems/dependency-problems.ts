import { ancestorsOf, childOf, folderOf } from '../../../../common/paths.ts';
import { SAMPLE_PATH } from '../../../graph/file-kinds.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import type { Certainty, Cost, Problem, Unlisted } from '../../../graph/problem.ts';
import { isTypeScript, LOCKFILES } from '../dialects.ts';
import type { LockSummary, ManagerSettings } from '../facts/install-types.ts';
import type { Import, ManifestSummary } from '../facts/types.ts';
import { catalogNameOf, isListed } from '../install/install.ts';
import { addCommand, installedManifests } from '../install/installed.ts';
import type { TypeScriptLinker } from '../linker.ts';
import { rangeOf } from '../resolve/workspaces.ts';

/** Such a package is made by the build, manifest and all. */
const INTO_OUTPUT = /^workspace:\..*\/(dist|out)\/?$/;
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
  const { isDeclared, hasOnlyTypes } = before.layout.workspaces.lookUp(folderOf(file), name);
  const wasRemoved = !entry.doubtful && isDeclared && (!hasOnlyTypes || isTypeScript(file));
  const message = wasRemoved
    ? `imports ${name}, which this commit removes from package.json`
    : PACKAGE_NAME.test(name) && !mayBeOwn
      ? `imports '${entry.specifier}', and no package.json in this commit lists ${name}`
      : `imports '${entry.specifier}', which no file or listed package of this commit provides`;
  const mayBeUnlisted = !wasRemoved && !entry.doubtful && PACKAGE_NAME.test(name) && !SAMPLE_PATH.test(file);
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
    ifInstalled: mayBeUnlisted ? () => unlistedPackage(linker, file, entry, name) : undefined,
  };
}

function unlistedPackage(
  linker: TypeScriptLinker,
  file: string,
  { specifier }: Import,
  name: string,
): Unlisted | undefined {
  if (isInAnyManifest(linker.view, name)) return undefined;
  return {
    paths: installedManifests(file, name),
    message: `imports '${specifier}', which is installed here, but no package.json in this commit lists ${name}`,
    run: addCommand(linker, file, name),
  };
}

function isInAnyManifest(view: LanguageView, name: string): boolean {
  return view.snapshot.named('package.json').some((path) => {
    const manifest = view.summary<ManifestSummary>(path);
    return manifest?.name === name || rangeOf(manifest?.dependencies, name) !== undefined;
  });
}

/** Hoisting often keeps a package within reach, as long as anything else brings it. */
export function mayStillBeInstalled(view: LanguageView, file: string, name: string): boolean {
  const lockfiles = ancestorsOf(folderOf(file)).flatMap((folder) =>
    [...LOCKFILES.keys()].map((lockfile) => childOf(folder, lockfile)),
  );
  return (
    isInAnyManifest(view, name) || lockfiles.some((path) => isListed(view.summary<LockSummary>(path)?.names, name))
  );
}

/** The catalog entries and workspace packages that a package.json names and the snapshot lacks. */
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

  for (const [name, range] of Object.entries(owner.manifest.dependencies)) {
    const catalog = catalogNameOf(range);
    if (catalog !== undefined) {
      const ofYarn = linker.view.summary<ManagerSettings>(childOf(workspace?.folder ?? owner.folder, '.yarnrc.yml'));
      // Before Yarn had catalogs of its own, plugins kept them in files that are not read here.
      const isKnown =
        workspace?.isPnpm || [workspace?.catalogs, ofYarn?.catalogs].some((catalogs) => catalogs?.[catalog]);
      if ((rangeOf(workspace?.catalogs[catalog], name) ?? rangeOf(ofYarn?.catalogs?.[catalog], name)) === undefined)
        report(
          'missing-dependency',
          name,
          `${name} is not in the ${catalog} catalog of this commit`,
          isKnown ? 'certain' : 'unknown',
          isKnown ? 'build' : 'slip',
        );
    } else if (
      range.startsWith('workspace:') &&
      !INTO_OUTPUT.test(range) &&
      workspace &&
      !workspaces.lookUp(owner.folder, name).target
    ) {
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
  return problems;
}
