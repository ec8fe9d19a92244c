import { isInstalled } from '../../graph/file-kinds.ts';
import type { Language } from '../../graph/language.ts';
import { WorkflowLinker } from './linker.ts';

const WORKFLOW = /^\.(github|gitea|forgejo)\/workflows\/[^/]+\.ya?ml$|(^|\/)action\.ya?ml$/;

/** The local actions, workflows and scripts that GitHub's workflows and actions use. */
export const language: Language = {
  name: 'workflows',
  dialectOf: (path) => (path.endsWith('ml') && WORKFLOW.test(path) && !isInstalled(path) ? 'workflow' : undefined),
  loadExtractor: async () => (await import('./facts.ts')).extract,
  loadsOnDemand: () => true,
  link: (view, context) => new WorkflowLinker(view, context),
};
