import { IntactError } from '../../../common/errors.ts';
import type { RepoLocation } from '../../../common/git/run.ts';
import type { OnProgress } from '../../../common/protocol/messages.ts';
import type { AuditQuery } from '../../../common/reports/audit.ts';
import type { Mending } from '../../../common/reports/mend.ts';
import { History } from '../../audit/history.ts';
import { planMending } from '../../audit/mend/mending.ts';
import { seriesOf } from '../../audit/mend/series.ts';
import { withHistoryTools } from '../session.ts';

/** The reasoning of `mend`, without the uncommitted work, which a rebase cannot reach. */
export function run(location: RepoLocation, query: AuditQuery, onProgress: OnProgress): Promise<Mending> {
  const { types = false } = query;
  return withHistoryTools(location, types, async (tools) => {
    const history = await History.read(location, query);
    const commits = await seriesOf(tools, history);
    if (commits.length === 0)
      throw new IntactError('cannot make a rebase list: the range is empty', 'Name commits, such as main..HEAD.');
    return planMending(tools, { range: history.description, commits, types }, onProgress);
  });
}
