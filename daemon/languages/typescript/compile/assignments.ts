import { remember } from '../../../../common/collections.ts';
import { isInside } from '../../../../common/paths.ts';
import { SAMPLE_PATH } from '../../../graph/file-kinds.ts';
import { isTypeScript } from '../dialects.ts';
import type { TypeScriptLinker } from '../linker.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { isCompilable, type LinkTable } from './link-table.ts';
import type { Assignment } from './programs.ts';

/** Whether a compiler could report anything in this file. JavaScript is checked only where that was asked for. */
export function isChecked({ layout, modules }: TypeScriptLinker, path: string): boolean {
  const script = isCompilable(path) ? modules.script(path) : undefined;
  return (
    script !== undefined &&
    (isTypeScript(path) || script.tsCheck === true || layout.projects.governing(path)?.options.checkJs === true)
  );
}

/** Sorts files by the projects that check them. A file may be in several, or in none. */
export function assign(table: LinkTable, files: readonly string[]): Assignment[] {
  const { projects } = table.linker.layout;
  const assignments = new Map<Project | undefined, Assignment>();
  const closures = new Map<Project, Set<string>>();
  const assignmentOf = (project: Project | undefined): Assignment =>
    remember(assignments, project, () => ({ project, files: [], loose: [] }));

  for (const file of files.filter((path) => isChecked(table.linker, path))) {
    const listing = projects.listing(file);
    for (const project of listing) assignmentOf(project).files.push(file);
    if (listing.length > 0) continue;

    const project = projects.governing(file);
    const isImported = project && remember(closures, project, () => table.closure(table.rootsOf(project))).has(file);
    const isExcluded = isTypeScript(file) && project?.roots.some((root) => isInside(root, file));
    if (isImported) assignmentOf(project).files.push(file);
    else if (!isExcluded && !SAMPLE_PATH.test(file)) {
      const assignment = assignmentOf(isTypeScript(file) ? project : undefined);
      assignment.files.push(file);
      assignment.loose.push(file);
    }
  }
  return [...assignments.values()];
}
