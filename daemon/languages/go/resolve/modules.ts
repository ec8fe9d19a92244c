// The modules and workspaces of a snapshot, and where they send an import path.
import { remember } from '../../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf, joinPath, leavesRepository } from '../../../../common/paths.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import type { ListSummary, ModSummary, Replacement, Requirement } from '../facts/types.ts';

export interface Module {
  folder: string;
  /** Its go.mod. */
  file: string;
  path: string;
  summary: ModSummary;
}

/** What the toolchain works with when it is started in a module. */
export interface Setting {
  main: Module;
  /** The go.work that uses the module. */
  workFile: string | undefined;
  /** The main module, and the others of its workspace. */
  members: Module[];
  /** The vendor folder, if builds use it. */
  vendor: string | undefined;
  /** Some of the workspace is not in the snapshot, so an import may come from there. */
  isIncomplete: boolean;
}

/** A module that may provide an import. */
export interface Provider {
  /** Where the package would be, if that is in the repository. */
  folder: string | undefined;
  /** The folder of the module, if it is the repository's own. */
  moduleFolder?: string;
  requirement?: Requirement;
}

export class Modules {
  private readonly byFolder = new Map<string, Module | undefined>();
  private readonly settings = new Map<Module, Setting>();
  private readonly providers = new Map<string, Provider[]>();
  private readonly lists = new Map<string, ReadonlySet<string>>();

  constructor(private readonly view: LanguageView) {}

  /** The module that a folder belongs to. */
  around(folder: string): Module | undefined {
    return remember(this.byFolder, folder, () => {
      const file = childOf(folder, 'go.mod');
      const isVendored = (): boolean =>
        ancestorsOf(folder).some((above) => /(^|\/)vendor$/.test(above) && this.has(childOf(above, 'modules.txt')));
      if (!this.has(file) || isVendored()) return folder ? this.around(folderOf(folder)) : undefined;
      const summary = this.view.summary<ModSummary>(file) ?? { requires: [], replaces: [], uses: [] };
      return { folder, file, path: summary.module ?? '', summary };
    });
  }

  at(folder: string): Module | undefined {
    const module = this.around(folder);
    return module?.folder === folder ? module : undefined;
  }

  settingOf(main: Module): Setting {
    return remember(this.settings, main, () => {
      const nearest = ancestorsOf(main.folder)
        .map((folder) => childOf(folder, 'go.work'))
        .find((file) => this.has(file));
      const uses = nearest ? (this.view.summary<ModSummary>(nearest)?.uses ?? []) : [];
      const used = uses.map(([folder]) => this.at(localFolder(nearest ?? '', folder) ?? '..'));
      // A module that its go.work leaves out can only be built alone.
      const workFile = used.includes(main) ? nearest : undefined;
      const vendor = childOf(folderOf(workFile ?? main.file), 'vendor');
      const isVendored = this.has(childOf(vendor, 'modules.txt')) && isAtLeast(main.summary.go, '1.14');
      return {
        main,
        workFile,
        members: workFile ? used.filter((module) => module !== undefined) : [main],
        vendor: isVendored ? vendor : undefined,
        isIncomplete: workFile !== undefined && used.includes(undefined),
      };
    });
  }

  /** The modules whose path is a prefix of the import's, longest first. */
  providersOf(setting: Setting, importPath: string): readonly Provider[] {
    return remember(this.providers, `${setting.main.file}\0${importPath}`, () =>
      ancestorsOf(importPath)
        .slice(0, -1)
        .flatMap((modulePath) => this.provider(setting, modulePath, importPath) ?? []),
    );
  }

  /** What stands in for a requirement, and the file that says so. */
  replacementOf(setting: Setting, { path, version }: Requirement): (Replacement & { file: string }) | undefined {
    for (const file of [setting.workFile ?? [], setting.members.map((member) => member.file)].flat()) {
      const own = this.view.summary<ModSummary>(file)?.replaces.filter((entry) => entry.path === path) ?? [];
      const found = own.find((entry) => entry.version === version) ?? own.find((entry) => !entry.version);
      if (found) return { ...found, file };
    }
    return undefined;
  }

  /** Whether go.sum has the checksum of a requirement's code or go.mod, or needs none. */
  hasChecksum(setting: Setting, requirement: Requirement, suffix: '' | '/go.mod'): boolean {
    const replacement = this.replacementOf(setting, requirement);
    if (setting.vendor !== undefined || (replacement && !replacement.targetVersion)) return true;
    if (setting.members.some(({ path }) => path === requirement.path)) return true;
    const entry = `${replacement?.target ?? requirement.path} ${replacement?.targetVersion ?? requirement.version}`;
    const files = setting.members.map(({ folder }) => childOf(folder, 'go.sum'));
    if (setting.workFile) files.push(`${setting.workFile}.sum`);
    return files.some((file) => this.listed(file).has(entry + suffix));
  }

  listed(file: string): ReadonlySet<string> {
    return remember(this.lists, file, () => new Set(this.view.summary<ListSummary>(file)?.entries));
  }

  private provider(setting: Setting, modulePath: string, importPath: string): Provider | undefined {
    const inside = (moduleFolder: string): string => joinPath(moduleFolder, `.${importPath.slice(modulePath.length)}`);
    const member = setting.members.find(({ path }) => path === modulePath);
    if (member) return { folder: inside(member.folder), moduleFolder: member.folder };
    const requirement = [setting.main, ...setting.members]
      .map(({ summary }) => summary.requires.find(({ path }) => path === modulePath))
      .find(Boolean);
    if (!requirement) return undefined;
    if (setting.vendor !== undefined) return { folder: childOf(setting.vendor, importPath), requirement };
    const replacement = this.replacementOf(setting, requirement);
    const moduleFolder =
      replacement && !replacement.targetVersion ? localFolder(replacement.file, replacement.target) : undefined;
    return { folder: moduleFolder === undefined ? undefined : inside(moduleFolder), moduleFolder, requirement };
  }

  private has(path: string): boolean {
    return this.view.snapshot.has(path);
  }
}

/** A folder that go.mod or go.work names, unless it is outside the repository. */
export function localFolder(file: string, target: string): string | undefined {
  if (/^([/\\]|\w:)/.test(target)) return undefined;
  const folder = joinPath(folderOf(file), target.replaceAll('\\', '/'));
  return leavesRepository(folder) ? undefined : folder;
}

/** Compares Go versions such as 1.21, 1.21.3 and 1.22rc1 by their numbers. */
export function isAtLeast(version: string | undefined, least: string): boolean {
  const rank = (text: string): number => {
    const [, major = 0, minor = 0, patch = 0] = /(\d+)\.(\d+)(?:\.(\d+))?/.exec(text) ?? [];
    return (Number(major) * 1000 + Number(minor)) * 1000 + Number(patch);
  };
  return rank(version ?? '') >= rank(least);
}
