import type { Disk } from '../repo/disk.ts';
import type { NewProblem } from './policy.ts';

/** An import that nothing explains may be a bundler's alias. Once a package of its name is on the disk, it is that package. */
export function withInstalledPackage(problem: NewProblem, disk: Disk): NewProblem {
  const unlisted = problem.ifInstalled?.();
  if (!unlisted?.paths.some((path) => disk.isFile(path))) return problem;
  return { ...problem, message: unlisted.message, run: unlisted.run, certainty: 'likely', cost: 'build' };
}
