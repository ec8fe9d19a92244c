import { folderOf, isInside } from '../../../common/paths.ts';
import type { ProjectKnowledge } from '../../graph/project-knowledge.ts';
import type { Modules } from './modules.ts';
import type { Layout } from './resolve/layout.ts';

/** What other languages may know of aliases, packages and output folders. */
export function knowledgeOf(modules: Modules, { workspaces, output }: Layout): ProjectKnowledge {
  return {
    locate(from, specifier) {
      const target = modules.target(from, specifier);
      if (target.kind === 'file') return { file: target.path };
      const isOwn = target.kind === 'missing' && !target.isOutput && target.lookedFor.length > 0;
      return isOwn ? { lookedFor: target.lookedFor } : undefined;
    },
    usesPackage: (from, name) => workspaces.lookUp(folderOf(from), name).isDeclared,
    isOutput: (path) =>
      output.outputFolders(workspaces.around(folderOf(path))[0]?.folder ?? '').some((folder) => isInside(folder, path)),
  };
}
