import type { Unchecked } from '../../common/reports/check.ts';
import type { Change } from '../graph/change.ts';

/** Source that a build needs and that none of our languages reads. */
const OTHER_SOURCE = /\.(py|rb|rs|java|kts?|scala|cs|fs|c|cc|cpp|h|hpp|m|swift|php|dart|exs?|hs|lua|zig|elm|proto)$/;

/** The changed files that were not judged in full, for a reason that would hold for any commit of them. */
export function limitsOf({ candidate, paths }: Change, types: boolean): Unchecked[] {
  const reasonFor = (file: string): string | undefined => {
    if (OTHER_SOURCE.test(file)) return 'intact does not read its language';
    if (!candidate.snapshot.has(file)) return undefined;
    const isCompiled = candidate.languages
      .of(file)
      .some((language) => language.createCompiler !== undefined && language.files?.source?.test(file));
    if (!types) return isCompiled ? 'types: no compiler was asked' : undefined;
    const [reason] = candidate.linkersOf(file).flatMap(({ usage }) => usage?.whyUntyped(file) ?? []);
    return reason && `types: ${reason}`;
  };
  return paths.flatMap((file) => {
    const reason = reasonFor(file);
    return reason ? [{ file, reason }] : [];
  });
}
