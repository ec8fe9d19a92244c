import { isBuiltin } from 'node:module';
import { remember } from '../../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf } from '../../../../common/paths.ts';
import type { Disk } from '../../../repo/disk.ts';
import { typesPackageOf } from '../resolve/specifiers.ts';
import type { Project } from '../resolve/tsconfig.ts';
import type { LinkTable } from './link-table.ts';

const NOT_INSTALLED = 'some packages are not installed';

/** Finds what the compiler cannot see. Whatever flows from that is `any`, and causes errors that are not real. */
export class BlindSpots {
  private readonly own = new Map<string, string | undefined>();
  private readonly installed = new Map<string, boolean>();

  constructor(
    private readonly table: LinkTable,
    private readonly disk: Disk,
  ) {}

  ofProject(project: Project | undefined, lacksTypes: boolean): string | undefined {
    if (project?.isIncomplete) return `a base of ${project.path} cannot be read`;
    const folder = folderOf(project?.path ?? '');
    const declared = this.table.linker.layout.workspaces
      .around(folder)
      .flatMap(({ manifest }) => Object.keys(manifest.dependencies));
    return lacksTypes || declared.some((name) => name.startsWith('@types/') && !this.isInstalled(folder, name))
      ? NOT_INSTALLED
      : undefined;
  }

  /** In the file, or in anything that it imports. */
  ofFile(file: string): string | undefined {
    const seen = new Set([file]);
    for (const path of seen) {
      const reason = remember(this.own, path, () => this.inImportsOf(path));
      if (reason) return reason;
      for (const [, target] of this.table.linksOf(path)) if (target) seen.add(target);
    }
    return undefined;
  }

  private inImportsOf(file: string): string | undefined {
    const { modules } = this.table.linker;
    const links = new Map(this.table.linksOf(file));
    for (const { specifier, names, star } of modules.script(file)?.imports ?? []) {
      const target = modules.target(file, specifier);
      if (names.length === 0 && !star) continue;
      if (target.kind === 'package' && !this.isInstalled(folderOf(file), target.name)) return NOT_INSTALLED;
      if (isBuiltin(specifier) && !this.isInstalled(folderOf(file), '@types/node')) return NOT_INSTALLED;
      const isComponent = target.kind === 'file' && /\.(vue|svelte|astro)$/.test(target.path);
      if ((target.kind === 'missing' || isComponent) && !links.get(specifier))
        return `the compiler cannot see ${isComponent ? 'into the components' : 'all the modules'} that it uses`;
    }
    return undefined;
  }

  private isInstalled(folder: string, name: string): boolean {
    // Asking only beside manifests keeps the number of paths that the disk must watch small.
    const owner = this.table.linker.layout.workspaces.around(folder)[0]?.folder ?? '';
    const names = [name, typesPackageOf(name)];
    return remember(this.installed, `${owner}\0${name}`, () =>
      ancestorsOf(owner).some((outer) => {
        const modules = childOf(outer, 'node_modules');
        return this.disk.exists(modules) && names.some((installed) => this.disk.exists(`${modules}/${installed}`));
      }),
    );
  }
}
