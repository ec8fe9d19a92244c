import { IntactError } from '../../../common/errors.ts';
import { fingerprintOf } from '../../../common/git/fingerprint.ts';
import type { RepoLocation } from '../../../common/git/run.ts';
import { listOf } from '../../../common/messages/format.ts';
import type { OnProgress } from '../../../common/protocol/messages.ts';
import type { ParamsOf, ResultOf } from '../../../common/protocol/methods.ts';
import { History } from '../../audit/history.ts';
import { planMending } from '../../audit/mend/mending.ts';
import { refusePushed, seriesOf } from '../../audit/mend/series.ts';
import { readState } from '../../plan/pending.ts';
import { withHistoryTools } from '../session.ts';

const AGAIN = 'Nothing was changed. Run `intact mend` again.';

export function run(
  location: RepoLocation,
  { revisions, types, index }: ParamsOf<'mend'>,
  onProgress: OnProgress,
): Promise<ResultOf<'mend'>> {
  return withHistoryTools(location, types, async (tools) => {
    const state = await readState(tools.repository, { index });
    const isDefault = revisions.length === 0;
    const history = await History.read(location, { revisions, notRemotes: isDefault && state.headId !== undefined });
    const commits = await seriesOf(tools, history);
    if (commits.length > 0 && commits.at(-1)?.commit !== state.headId)
      throw new IntactError('HEAD has just moved', AGAIN);
    await refusePushed(tools, commits);
    const range = isDefault ? 'what no remote has' : history.description;
    const mending = await planMending(tools, { range, commits, types, state }, onProgress);

    // The fingerprint must be of the very content that was verified.
    const paths = mending.fromWorktree.map(({ path }) => path);
    const fingerprint = await fingerprintOf(location, paths);
    const { worktree } = paths.length > 0 ? await readState(tools.repository, { index }) : state;
    const edited = paths.filter((path) => worktree.get(path) !== state.worktree.get(path));
    if (edited.length > 0) throw new IntactError(`${listOf(edited, 5)} changed while the mend was worked out`, AGAIN);
    return { ...mending, fingerprint };
  });
}
