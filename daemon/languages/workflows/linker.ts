import { childOf, folderOf, joinPath } from '../../../common/paths.ts';
import { isScriptPath } from '../../graph/pointers/commands.ts';
import { PointerLinker } from '../../graph/pointers/linker.ts';
import type { Pointer, Search } from '../../graph/pointers/pointer.ts';

/** `uses` and `run` start at the repository's root, and `own` at the folder of the action. */
export type WorkflowPointer = Pointer<'uses' | 'run' | 'own'>;

export class WorkflowLinker extends PointerLinker<WorkflowPointer> {
  protected search(file: string, { kind, target }: WorkflowPointer): Search | undefined {
    if (kind === 'uses') {
      const isWorkflow = /\.ya?ml$/.test(target);
      const paths = isWorkflow
        ? [target]
        : ['action.yml', 'action.yaml', 'Dockerfile'].map((name) => childOf(target, name));
      // No step runs before a workflow is called, so nothing can have made it.
      return { paths, verb: 'uses', cost: 'build', isSure: isWorkflow };
    }
    // The commands of a published action run in its user's repository.
    if (kind === 'run' && !file.startsWith('.')) return undefined;
    const path = kind === 'own' ? joinPath(folderOf(file), target) : target;
    const isComplete = isScriptPath(path);
    return {
      paths: isComplete ? [path] : [path, `${path}.js`, `${path}.ts`],
      verb: 'needs',
      cost: 'build',
      isOptional: kind === 'run',
      isSource: isComplete,
      acceptsFolder: !isComplete,
    };
  }
}
