import type { LanguageView } from '../../../graph/language-view.ts';
import type { Disk } from '../../../repo/disk.ts';
import { OutputMap } from './output.ts';
import { Projects } from './projects.ts';
import { ConfigLoader } from './tsconfig.ts';
import { Workspaces } from './workspaces.ts';

/** All that configuration files say. Snapshots that differ only in source share one. */
export class Layout {
  readonly workspaces: Workspaces;
  readonly configs: ConfigLoader;
  readonly projects: Projects;
  readonly output: OutputMap;

  constructor(
    view: LanguageView,
    readonly disk: Disk,
  ) {
    this.workspaces = new Workspaces(view);
    this.configs = new ConfigLoader(view, disk, this.workspaces);
    this.projects = new Projects(view, this.configs);
    this.output = new OutputMap(this.projects);
  }
}
