import picomatch from 'picomatch';
import { folderOf, isInside } from '../../common/paths.ts';
import type { Artifact } from './artifact.ts';

const MAX_GLOB_LENGTH = 1000;

/** The folder that a guide speaks for. */
export function homeOf(path: string): string {
  return folderOf(path).replace(/(^|\/)\.(github|claude|gemini)$/, '');
}

export function isRepositoryWide(artifact: Artifact): boolean {
  return artifact.kind === 'guide' ? homeOf(artifact.path) === '' : appliesToEverything(artifact);
}

export function appliesToEverything(artifact: Artifact): boolean {
  return artifact.kind === 'scoped' && (artifact.list('applyTo') ?? []).some((glob) => /^\*\*(\/\*\*?)?$/.test(glob));
}

/** VS Code lets a glob match at any depth, and takes parentheses, as in `app/(shop)`, as they are. */
export function applyToMatcher(glob: string): (path: string) => boolean {
  if (glob.length > MAX_GLOB_LENGTH) return () => false;
  const relative = glob.replace(/^\.?\//, '').replace(/(?<!\\)[()|]/g, '\\$&') || '**';
  return picomatch([relative, `**/${relative}`], { dot: true });
}

/** Whether a runtime attaches the artifact to work on a path, with nobody asking for it. */
export function governs(artifact: Artifact): (path: string) => boolean {
  if (artifact.kind === 'guide') {
    const home = homeOf(artifact.path);
    return (path) => isInside(home, path);
  }
  const matchers = artifact.kind === 'scoped' ? (artifact.list('applyTo') ?? []).map(applyToMatcher) : [];
  return (path) => matchers.some((matches) => matches(path));
}
