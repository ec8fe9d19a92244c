import { childOf, nameOf } from '../../../../common/paths.ts';
import { commandIn } from '../../../../common/terminal-text.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { Import } from '../facts/types.ts';
import type { GoLinker } from '../linker.ts';
import { buildFor, holds } from '../resolve/constraints.ts';
import type { SourceFile } from '../resolve/folder.ts';
import { isAtLeast, type Setting } from '../resolve/modules.ts';
import type { Target } from '../resolve/packages.ts';
import { checksumProblem, vendorCommand } from './module-problems.ts';

export function importProblems(linker: GoLinker, before: GoLinker, file: SourceFile): Problem[] {
  const setting = linker.packages.settingOf(file.folder);
  const scope = linker.names.in(file);
  const problems = new ImportProblems(linker, before, file);
  return scope.imports.flatMap(({ entry, target, names, isSure }) => {
    const isNamed = entry.alias !== '_' && entry.alias !== '.' && entry.path !== 'C';
    const isUnused = isNamed && isSure && !file.summary.syntaxError && !names.some((name) => scope.selectsFrom(name));
    const problem = setting && problems.of(entry, target, setting);
    return problem ?? (isUnused ? problems.unused(entry, names) : []);
  });
}

class ImportProblems {
  constructor(
    private readonly linker: GoLinker,
    private readonly before: GoLinker,
    private readonly file: SourceFile,
  ) {}

  of(entry: Import, target: Target, setting: Setting): Problem | undefined {
    const { modules } = this.linker.packages;
    switch (target.kind) {
      case 'missing':
        return this.missing(entry, target, setting);
      case 'unprovided':
        return this.unprovided(entry, setting);
      case 'own':
        return this.unlisted(entry, target.folder.path, setting) ?? this.cycle(entry, setting);
      case 'standard':
        // A module whose path has no dot looks like the standard library once it is gone.
        return this.earlierTarget(entry).kind === 'own' ? this.unprovided(entry, setting) : undefined;
      case 'required': {
        const { requirement } = target;
        // Where both checksums are missing, go.mod has the finding, once for all importers.
        if (modules.hasChecksum(setting, requirement, '') || !modules.hasChecksum(setting, requirement, '/go.mod'))
          return undefined;
        return checksumProblem(this.linker, this.before, setting, requirement, this.placeOf(entry));
      }
      default:
        return undefined;
    }
  }

  unused(entry: Import, names: string[]): Problem {
    return {
      rule: 'compiler',
      ...this.placeOf(entry),
      message: `imports "${entry.path}", but never uses ${names[0]}`,
      identities: [`unused ${entry.path}`],
      certainty: 'certain',
      cost: 'build',
    };
  }

  private missing(
    entry: Import,
    { folder, isVendored }: Extract<Target, { kind: 'missing' }>,
    setting: Setting,
  ): Problem {
    const { packages, view } = this.linker;
    const sample = childOf(folder, `${nameOf(folder)}.go`);
    const wasThere = this.earlierTarget(entry).kind === 'own';
    const isGenerated = view.isIgnored(sample) || (!wasThere && packages.mayBeGenerated(folder));
    return {
      rule: isVendored ? 'missing-dependency' : 'missing-file',
      ...this.placeOf(entry),
      message: `imports "${entry.path}", and this commit has no package in ${folder || 'its root'}`,
      identities: [`import ${entry.path}`],
      certainty: isGenerated ? 'doubtful' : 'certain',
      cost: 'build',
      whyUnchecked: `"${entry.path}" is not in this commit, and seems to be generated`,
      lookedFor: [sample],
      lookedIn: { folders: [folder], extension: '.go' },
      lacksGeneratedFile: isGenerated,
      run: isVendored ? vendorCommand(setting) : undefined,
    };
  }

  /** Since Go 1.23, a vendored package counts only if modules.txt names it. */
  private unlisted(entry: Import, folder: string, setting: Setting): Problem | undefined {
    const { vendor, main } = setting;
    if (vendor === undefined || folder !== childOf(vendor, entry.path) || !isAtLeast(main.summary.go, '1.23'))
      return undefined;
    const list = childOf(vendor, 'modules.txt');
    if (this.linker.packages.modules.listed(list).has(entry.path)) return undefined;
    return {
      rule: 'lockfile',
      ...this.placeOf(entry),
      symbol: entry.path,
      message: `imports "${entry.path}", which ${list} does not list in this commit`,
      identities: [`import ${entry.path}`],
      certainty: 'certain',
      cost: 'build',
      run: vendorCommand(setting),
    };
  }

  private unprovided(entry: Import, { main, workFile }: Setting): Problem {
    // Before Go 1.17, and in a workspace, a module can come in through another without being listed.
    const mayBeIndirect =
      (workFile !== undefined || !isAtLeast(main.summary.go, '1.17')) &&
      (main.summary.requires.length > 0 || workFile !== undefined) &&
      this.earlierTarget(entry).kind !== 'own';
    const isOptional = (buildFor(this.file.constraint)?.flipped.length ?? 0) > 0;
    return {
      rule: 'missing-dependency',
      ...this.placeOf(entry),
      symbol: entry.path,
      message: `imports "${entry.path}", and ${main.file} in this commit requires no module that provides it`,
      identities: [`import ${entry.path}`],
      certainty:
        mayBeIndirect && this.earlierTarget(entry).kind !== 'required'
          ? 'doubtful'
          : mayBeIndirect || isOptional
            ? 'unknown'
            : 'certain',
      cost: 'build',
      whyUnchecked: `${main.file} does not say which module provides "${entry.path}"`,
      run: commandIn(main.folder, 'go mod tidy'),
    };
  }

  /** Every new cycle has a new import in it, so the old ones need no search. */
  private cycle(entry: Import, setting: Setting): Problem | undefined {
    const { file } = this;
    const { packages } = this.linker;
    const build = buildFor(file.constraint);
    const isOld = this.before.packages.file(file.path)?.summary.imports.some(({ path }) => path === entry.path);
    const isInPackage = packages.folder(file.folder).packageNames.includes(file.summary.package);
    if (isOld || !build || !isInPackage || file.isStandalone) return undefined;
    const importer = { ...file, summary: { ...file.summary, imports: [entry] } };
    if (!packages.importedBy(setting, [importer], ({ constraint }) => holds(constraint, build)).has(file.folder))
      return undefined;
    return {
      rule: 'compiler',
      ...this.placeOf(entry),
      message: `imports "${entry.path}", which leads back to this package in this commit: an import cycle`,
      identities: [`cycle ${entry.path}`],
      certainty: 'certain',
      cost: 'build',
    };
  }

  private earlierTarget({ path }: Import): Target {
    const { packages } = this.before;
    return packages.target(packages.settingOf(this.file.folder), path);
  }

  private placeOf({ line }: Import): Pick<Problem, 'file' | 'line'> {
    return { file: this.file.path, line };
  }
}
