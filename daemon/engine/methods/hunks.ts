import { z } from 'zod';
import { IntactError } from '../../../common/errors.ts';
import { isSet } from '../../../common/protocol/params.ts';
import type { CutFile, HunkList } from '../../../common/reports/hunk-list.ts';
import { cutFiles, listHunks } from '../../plan/pending-hunks.ts';
import { readPending } from '../../plan/pending.ts';
import type { Session } from '../session.ts';

const cutParams = z.object({ paths: z.array(z.string()) });

export async function run(session: Session, params: unknown): Promise<HunkList> {
  const pending = await readPending(session.repository, params);
  const { headId, fingerprint, leftOut } = pending;
  const hunks = await listHunks(session, pending, isSet(params, 'whole') ? [] : undefined);
  return { schema: 1, hunks, leftOut, head: headId ?? null, fingerprint };
}

export const cut = {
  async run(session: Session, params: unknown): Promise<CutFile[]> {
    const paths = cutParams.safeParse(params).data?.paths;
    if (!paths) throw new IntactError('"paths" must be a list of paths');
    return cutFiles(session, await readPending(session.repository, params), paths);
  },
};
