import { folderOf } from '../../../../common/paths.ts';
import { catalogNameOf } from '../install/install.ts';
import type { Layout } from './layout.ts';
import type { Project } from './tsconfig.ts';
import { rangeOf } from './workspaces.ts';

/** Where no manifest names a version, the last one with the lenient defaults is assumed. */
const USUAL_VERSION = 5.9;

/** The lowest TypeScript that the project's manifest allows, as major.minor. */
export function typeScriptVersionOf(project: Project | undefined, { workspaces }: Layout): number {
  const folder = folderOf(project?.path ?? '');
  for (const { manifest } of workspaces.around(folder)) {
    const range = rangeOf(manifest.dependencies, 'typescript');
    if (range === undefined) continue;
    const catalog = catalogNameOf(range);
    const listed = catalog && rangeOf(workspaces.workspaceOf(folder)?.catalogs[catalog], 'typescript');
    const version = /(?:^|[@^~=>\s])(\d+(?:\.\d)?)(?:\.|$)/.exec(listed ?? range)?.[1];
    return version === undefined ? USUAL_VERSION : Number(version);
  }
  return USUAL_VERSION;
}
