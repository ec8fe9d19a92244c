import ignore, { type Ignore } from 'ignore';
import { remember } from '../../common/collections.ts';
import { nameOf, leavesRepository, ancestorsOf, folderOf, relativeTo } from '../../common/paths.ts';
import type { Reader } from './language.ts';

export interface IgnoreSummary {
  rules: string;
}

/** Ignore files have facts like any other, so that an old commit knows what was generated in its day. */
export const gitignore: Reader = {
  name: 'gitignore',
  dialectOf: (path) => (path.endsWith('.gitignore') && nameOf(path) === '.gitignore' ? 'gitignore' : undefined),
  loadExtractor: () => Promise.resolve((rules) => ({ summary: { rules } satisfies IgnoreSummary, declarations: [] })),
};

const compiled = new WeakMap<IgnoreSummary, Ignore>();

/** Whether the .gitignore files in the folders above `path` cover it. */
export function isCovered(path: string, ignoreFileIn: (folder: string) => IgnoreSummary | undefined): boolean {
  if (!path || leavesRepository(path)) return false;
  for (const folder of ancestorsOf(folderOf(path))) {
    const summary = ignoreFileIn(folder);
    if (!summary) continue;
    const rules = remember(compiled, summary, () =>
      ignore({ ignorecase: false, allowRelativePaths: true }).add(summary.rules),
    );
    const { ignored, unignored } = rules.test(relativeTo(folder, path));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Whether an edit did no more than insert rules that ignore, so that all that was ignored still is. */
export function onlyIgnoresMore(before: IgnoreSummary | undefined, after: IgnoreSummary | undefined): boolean {
  const rulesOf = (summary: IgnoreSummary | undefined): string[] =>
    (summary?.rules ?? '').split(/\r?\n/).filter((line) => line !== '' && !line.startsWith('#'));
  const old = rulesOf(before);
  let kept = 0;
  for (const rule of rulesOf(after)) {
    if (rule === old[kept]) kept++;
    else if (rule.startsWith('!')) return false;
  }
  return kept === old.length;
}
