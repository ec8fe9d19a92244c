import type { View } from '../graph/view.ts';
import type { Disk } from '../repo/disk.ts';
import type { NewProblem } from './policy.ts';

/**
 * The author's own tree has a problem that nothing cures, and presumably works, so we may be the ones who are wrong.
 * Before such a problem blocks, the language may ask its own tools. If they disagree with us, it is only `unchecked`.
 */
export async function withSecondOpinion(problem: NewProblem, view: View, disk: Disk): Promise<NewProblem> {
  if (problem.certainty !== 'certain' || problem.workedBefore || problem.specifier === undefined) return problem;
  for (const language of view.languages.of(problem.file)) {
    const doubt = await language.secondOpinion?.(view.linker(language), problem, disk);
    if (doubt !== undefined) return { ...problem, certainty: 'unknown', whyUnchecked: doubt };
  }
  return problem;
}
