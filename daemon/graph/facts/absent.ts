import { groupBy } from '../../../common/collections.ts';
import type { Unchecked } from '../../../common/reports/check.ts';

export const ABSENT_REASON = 'its content is not in this clone';
const LISTED_SINGLY = 100;

/** The entries of `unchecked` for files that a partial clone lacks. Many are summed up by their top folder. */
export function absentAsUnchecked(paths: readonly string[]): Unchecked[] {
  const groups = groupBy(paths, (path) => (paths.length > LISTED_SINGLY ? (path.split('/')[0] ?? path) : path));
  return Array.from(groups, ([folder, [first = folder, ...others]]) =>
    others.length === 0
      ? { file: first, reason: ABSENT_REASON, kind: 'absent' }
      : {
          file: folder,
          reason: `the content of ${others.length + 1} files in it is not in this clone`,
          kind: 'absent',
        },
  );
}
