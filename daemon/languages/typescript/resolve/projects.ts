import { reachable, remember, sortedUnique } from '../../../../common/collections.ts';
import { ancestorsOf, childOf, folderOf, nameOf } from '../../../../common/paths.ts';
import type { LanguageView } from '../../../graph/language-view.ts';
import { dialectOf } from '../dialects.ts';
import type { ConfigLoader, Project } from './tsconfig.ts';

const MAIN_CONFIGS = ['tsconfig.json', 'jsconfig.json'];
const MAY_BE_CONFIG = /[tj]sconfig[^/]*\.json$/;

interface ConfigFolder {
  folder: string;
  projects: Project[];
}

/** Finds the projects of a file as an editor does. */
export class Projects {
  private readonly byFolder = new Map<string, Project[]>();
  private readonly nearFolder = new Map<string, Project[]>();
  private readonly governors = new Map<string, Project | undefined>();
  private configFolders?: ConfigFolder[];

  constructor(
    private readonly view: LanguageView,
    private readonly loader: ConfigLoader,
  ) {}

  /** The projects that list the file, nearest first. Those of outer folders count only if no nearer one does. */
  listing(path: string): Project[] {
    for (const folder of ancestorsOf(folderOf(path))) {
      const projects = this.startingIn(folder).filter((project) => project.lists(path));
      if (projects.length > 0) return projects;
    }
    return this.besideMain(path).slice(0, 1);
  }

  /** The project whose options apply to the file, also when none lists it. */
  governing(path: string): Project | undefined {
    return remember(this.governors, path, () => {
      const near = this.near(folderOf(path));
      return near.length > 1 ? (this.listing(path)[0] ?? near[0]) : near[0];
    });
  }

  /** Every project that could govern a file in `folder`, nearest first. */
  near(folder: string): Project[] {
    return remember(this.nearFolder, folder, () => {
      const outer = folder ? this.near(folderOf(folder)) : [];
      const own = this.startingIn(folder);
      return own.length > 0 ? [...new Set([...own, ...outer])] : outer;
    });
  }

  /** All the configs of one folder, such as tsconfig.json and tsconfig.build.json, and those they refer to. */
  allIn(folder: string): Project[] {
    return remember(this.byFolder, `${folder}/*`, () => {
      const configs = this.view.snapshot.filesIn(folder).filter((path) => /^tsconfig\b.*\.json$/.test(nameOf(path)));
      return [...new Set([...this.startingIn(folder), ...configs.flatMap((path) => this.loader.project(path) ?? [])])];
    });
  }

  /** What `allIn` gives for each folder that has a config. */
  get everywhere(): readonly ConfigFolder[] {
    const isConfig = (path: string): boolean => dialectOf(path) === 'tsconfig';
    return (this.configFolders ??= sortedUnique(
      this.view.snapshot.matching(MAY_BE_CONFIG).filter(isConfig).map(folderOf),
    ).map((folder) => ({ folder, projects: this.allIn(folder) })));
  }

  /** A folder's main config, and the projects that it refers to. */
  private startingIn(folder: string): Project[] {
    return remember(this.byFolder, folder, () => {
      const main = MAIN_CONFIGS.map((name) => childOf(folder, name)).find((path) => this.view.snapshot.has(path));
      const paths = reachable(main ? [main] : [], (path) => this.loader.project(path)?.references ?? []);
      return [...paths].flatMap((path) => this.loader.project(path) ?? []);
    });
  }

  /** Configs that nothing refers to, such as tsconfig.test.json, when they name the file on purpose. */
  private besideMain(path: string): Project[] {
    const configs = ancestorsOf(folderOf(path)).flatMap((folder) => this.allIn(folder));
    return configs.filter((project) => project.namesItsFiles && project.lists(path));
  }
}
