import type { RepoLocation } from '../../../common/git/run.ts';
import type { ParamsOf } from '../../../common/protocol/methods.ts';
import type { Mending } from '../../../common/reports/rebase-list.ts';
import { planMending } from '../../audit/mend.ts';
import { withHistoryTools } from '../session.ts';

export function run(location: RepoLocation, { report, types }: ParamsOf<'rebase-list'>): Promise<Mending> {
  return withHistoryTools(location, types, (tools) => planMending(tools, report, types));
}
