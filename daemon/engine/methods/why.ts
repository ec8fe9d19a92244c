import { z } from 'zod';
import { checkParamsOf } from '../../../common/protocol/params.ts';
import type { WhyReport } from '../../../common/reports/why.ts';
import { displayName, isComponent } from '../../check/names.ts';
import { findTextRelations } from '../../check/text/relations.ts';
import { TOP_LEVEL } from '../../graph/language.ts';
import type { View } from '../../graph/view.ts';
import { explain, labelOf } from '../../graph/why.ts';
import { filesWithAny } from '../../repo/search.ts';
import type { Session } from '../session.ts';

const whyParams = z.object({ path: z.string(), symbol: z.string().optional() });

export async function run({ location, repository, checker }: Session, params: unknown): Promise<WhyReport> {
  const { path, symbol } = whyParams.parse(params);
  const { head, index, worktree } = await repository.state(checkParamsOf(params));
  await checker.graph.moveTo(head);
  // Of a file that was deleted, people want to know what needed it.
  const snapshot = [worktree, index, head].find((candidate) => candidate.has(path)) ?? worktree;
  const change = await checker.graph.changeTo(snapshot);
  const target = { file: path, symbol: symbolMeant(change.candidate, path, symbol) };
  const inText = await findTextRelations(change.candidate, target, {
    blobs: repository.blobs,
    search: (words) => filesWithAny(location, words),
  });
  const report = explain(change, target, { head, index, worktree }, inText);
  const names = namesIn(report, change.candidate);
  return Object.keys(names).length > 0 ? { ...report, names } : report;
}

/** A name that a report showed can be asked about. */
function symbolMeant(view: View, file: string, written: string | undefined): string | undefined {
  const isDeclared = view.declarations(file).some(({ name }) => name === written);
  return !isDeclared && written === displayName(view, { file, symbol: 'default' }) ? 'default' : written;
}

function namesIn({ needs, neededBy }: WhyReport, view: View): Record<string, string> {
  const names: Record<string, string> = {};
  for (const { file, symbol } of [...needs, ...neededBy]) {
    if (symbol !== 'default' && symbol !== TOP_LEVEL) continue;
    const name = displayName(view, { file, symbol });
    // Where the name only repeats the end of the path, the path alone says more.
    const isFile = file.endsWith(name) || (symbol === TOP_LEVEL && isComponent(view, file));
    names[labelOf({ file, symbol })] = isFile ? file : labelOf({ file, symbol: name });
  }
  return names;
}
