import ignore, { type Ignore } from 'ignore';
import type { View } from './view.ts';
import { ancestorsOf, childOf, folderOf, leavesRepository, relativeTo } from '../../common/paths.ts';
import type { IgnoreSummary } from '../languages/gitignore/reader.ts';

const compiled = new WeakMap<IgnoreSummary, Ignore>();

/** Whether the snapshot's own .gitignore files cover `path`. */
export function isIgnored(view: View, path: string): boolean {
  if (!path || leavesRepository(path)) return false;
  for (const folder of ancestorsOf(folderOf(path))) {
    const summary = view.summary<IgnoreSummary>(childOf(folder, '.gitignore'));
    if (!summary) continue;
    const rules = compiled.get(summary) ?? ignore({ ignorecase: false, allowRelativePaths: true }).add(summary.rules);
    compiled.set(summary, rules);
    const { ignored, unignored } = rules.test(relativeTo(folder, path));
    if (ignored || unignored) return ignored;
  }
  return false;
}
