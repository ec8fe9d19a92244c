import { isInstalled } from '../../graph/file-kinds.ts';
import type { Language } from '../../graph/language.ts';
import { DockerLinker } from './linker.ts';

const DOCKERFILE = /(^|\/)(Docker|Container)file([.-][\w.-]+)?$|\.[dD]ockerfile$/;
const ABOUT_A_DOCKERFILE = /\.(dockerignore|md|[jt]sx?|json|go|py|j2|tmpl|tpl|template|in)$/;

/** What a Dockerfile copies from its build context. */
export const language: Language = {
  name: 'docker',
  dialectOf: (path) =>
    path.includes('erfile') && DOCKERFILE.test(path) && !ABOUT_A_DOCKERFILE.test(path) && !isInstalled(path)
      ? 'dockerfile'
      : undefined,
  loadExtractor: async () => (await import('./facts.ts')).extract,
  loadsOnDemand: () => true,
  link: (view, context) => new DockerLinker(view, context),
};
