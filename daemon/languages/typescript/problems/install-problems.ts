// The patches and archives that a manifest names, and an install reads.
import { folderOf, joinPath, leavesRepository, nameOf } from '../../../../common/paths.ts';
import type { Reference } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { ManifestSummary } from '../facts/types.ts';
import type { TypeScriptLinker } from '../linker.ts';

export function installInputsOf({ view, layout }: TypeScriptLinker, file: string): Reference[] {
  if (!/^(package\.json|pnpm-workspace\.yaml)$/.test(nameOf(file))) return [];
  const folder = folderOf(file);
  return (view.summary<Pick<ManifestSummary, 'installs'>>(file)?.installs ?? []).map(([path, line]) => ({
    // Yarn writes ~ for the root of the workspace.
    file: path.startsWith('~/')
      ? joinPath(layout.workspaces.workspaceOf(folder)?.folder ?? folder, path.slice(2))
      : joinPath(folder, path),
    line,
  }));
}

export function installProblems(linker: TypeScriptLinker, before: TypeScriptLinker, file: string): Problem[] {
  const { view } = linker;
  return installInputsOf(linker, file)
    .filter(({ file: path }) => !view.snapshot.has(path) && !leavesRepository(path))
    .map(({ file: path, line }) => {
      // An archive is often packed just before the install.
      const generated = !path.endsWith('.patch');
      const doubtful = !before.view.snapshot.has(path) || view.isIgnored(path);
      return {
        rule: 'missing-file',
        file,
        line,
        message: `an install needs ${path}, which is not in this commit`,
        identities: [`file ${path}`],
        certainty: doubtful ? 'doubtful' : 'certain',
        cost: 'build',
        lookedFor: [path],
        lacksGeneratedFile: generated,
      };
    });
}
