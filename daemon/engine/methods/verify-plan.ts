import { z } from 'zod';
import { IntactError } from '../../../common/errors.ts';
import { readPending } from '../../plan/pending.ts';
import type { Verification } from '../../../common/reports/plan.ts';
import { verifySeries } from '../../plan/verify.ts';
import type { Session } from '../session.ts';

const verifyParams = z.object({ commits: z.array(z.array(z.string())) });

export async function run({ repository, checker }: Session, params: unknown): Promise<Verification> {
  const commits = verifyParams.safeParse(params).data?.commits;
  if (!commits) throw new IntactError('"commits" must be a list of lists of paths');
  const pending = await readPending(repository, params);
  const { headId, head, index, fingerprint, leftOut } = pending;
  const unchanged = commits.flat().filter((path) => !Object.hasOwn(fingerprint, path));
  return {
    ...(await verifySeries(checker, pending, unchanged.length > 0 ? [] : commits)),
    unchanged,
    untracked: Object.keys(fingerprint).filter((path) => !head.has(path) && !index.has(path)),
    leftOut,
    head: headId ?? null,
    fingerprint,
  };
}
