import { remember } from '../../../../common/collections.ts';
import { isInside } from '../../../../common/paths.ts';
import { SAMPLE_PATH } from '../../../graph/file-kinds.ts';
import { installedFrameworkOf, isTyped } from '../components.ts';
import type { TypeScriptLinker } from '../linker.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { takes, type LinkTable } from './link-table.ts';
import type { Assignment } from './programs.ts';

/** Whether a compiler could report anything in this file. JavaScript is checked only where that was asked for. */
export function isChecked(linker: TypeScriptLinker, path: string): boolean {
  const script = linker.modules.script(path);
  if (!script || (script.component && !installedFrameworkOf(linker.layout, path))) return false;
  if (isTyped(linker, path)) return true;
  const project = linker.layout.projects.governing(path);
  return project?.options.checkJs === true || (script.tsCheck === true && (!project || takes(project, linker, path)));
}

/** Sorts files by the projects that check them. A file may be in several, or in none. */
export function assign(table: LinkTable, files: readonly string[]): Assignment[] {
  const { projects } = table.linker.layout;
  const assignments = new Map<Project | undefined, Assignment>();
  const closures = new Map<Project, Set<string>>();
  const assignmentOf = (project: Project | undefined): Assignment =>
    remember(assignments, project, () => ({ project, files: [], loose: [] }));

  for (const file of files.filter((path) => isChecked(table.linker, path))) {
    const listing = projects.listing(file).filter((project) => takes(project, table.linker, file));
    const isWithTypes = isTyped(table.linker, file);
    for (const project of listing) assignmentOf(project).files.push(file);
    if (listing.length > 0) continue;

    const project = projects.governing(file);
    // Without `allowJs`, the compiler leaves out even the JavaScript that is imported.
    const isLoaded = isWithTypes || Boolean(project?.options.allowJs ?? project?.options.checkJs);
    const isImported =
      project && isLoaded && remember(closures, project, () => table.closure(table.rootsOf(project))).has(file);
    const isExcluded = isWithTypes && project?.roots.some((root) => isInside(root, file));
    if (isImported) assignmentOf(project).files.push(file);
    else if (!isExcluded && !SAMPLE_PATH.test(file)) {
      const assignment = assignmentOf(isWithTypes ? project : undefined);
      assignment.files.push(file);
      assignment.loose.push(file);
    }
  }
  return [...assignments.values()];
}
