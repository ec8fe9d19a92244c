import { pathMatcher } from '../../common/path-matcher.ts';
import type { Settings } from '../../common/settings/schema.ts';
import { isDoubtful, type Problem } from '../graph/problem.ts';
import type { View } from '../graph/view.ts';
import type { Snapshot } from '../repo/snapshot.ts';

interface Boundary {
  holds: (path: string) => boolean;
  forbidsFile: (path: string) => boolean;
  forbidsPackage: (specifier: string) => boolean;
  message: string;
}

/** The import boundaries that the settings declare. */
export class Boundaries {
  private readonly boundaries: Boundary[];

  constructor(declared: Settings['boundaries']) {
    this.boundaries = declared.map(({ from, forbid = [], forbidPackages = [], message }) => ({
      holds: pathMatcher(from),
      forbidsFile: pathMatcher(forbid),
      forbidsPackage: pathMatcher(forbidPackages),
      message,
    }));
  }

  /** `compared` is the snapshot whose violations these will be matched with. */
  violations(view: View, file: string, compared: Snapshot): Problem[] {
    return this.boundaries.flatMap(({ holds, forbidsFile, forbidsPackage, message }, index) => {
      if (!holds(file)) return [];
      const violation = (target: string, line: number, mayHaveMoved = false): Problem => ({
        rule: 'boundary',
        file,
        line,
        message: `may not import ${target}: ${message}`,
        // A target that only one side has may be the other's under a new name.
        identities: [`boundary ${index} ${target}`, ...(mayHaveMoved ? [`boundary ${index} moved`] : [])],
        certainty: 'certain',
        cost: 'build',
      });
      return [
        ...view
          .ownImports(file)
          .filter(({ files }) => files.some(forbidsFile))
          .map(({ target, line }) => violation(target, line, !compared.has(target) && !compared.hasFolder(target))),
        ...view
          .packageImports(file)
          .filter(({ specifier }) => forbidsPackage(specifier))
          .map(({ name, line }) => violation(name, line)),
      ];
    });
  }
}

/** A violation is not mended by trading it for another, nor by an import that no longer leads anywhere. */
export function staysViolated(problem: Problem, remaining: readonly Problem[]): boolean {
  const replaces = (other: Problem): boolean =>
    other.rule === 'boundary' || (other.rule === 'missing-file' && !isDoubtful(other));
  return problem.rule === 'boundary' && remaining.some(replaces);
}
