import { z } from 'zod';
import { checkParamsOf } from '../../../common/protocol/params.ts';
import type { WhyReport } from '../../../common/reports/why.ts';
import { explain } from '../../graph/why.ts';
import type { Session } from '../session.ts';

const whyParams = z.object({ path: z.string(), symbol: z.string().optional() });

export async function run({ repository, checker }: Session, params: unknown): Promise<WhyReport> {
  const { path, symbol } = whyParams.parse(params);
  const { head, index, worktree } = await repository.state(checkParamsOf(params));
  await checker.graph.moveTo(head);
  // Of a file that was deleted, people want to know what needed it.
  const snapshot = [worktree, index, head].find((candidate) => candidate.has(path)) ?? worktree;
  return explain(await checker.graph.changeTo(snapshot), { file: path, symbol }, { head, index, worktree });
}
